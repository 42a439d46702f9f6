--- The native `os` and `term`.

local globals, kit = ...
local native, expect, whole = kit.native, kit.expect, kit.whole

local TICKS_PER_SECOND, TICKS_PER_DAY = 20, 24000
local booted_at, label = native.ticks(), nil

local function power_off(reboot)
    native.power_off(reboot)
    kit.checked(nil)
end

globals.os = {
    queueEvent = function(name, ...) native.queue_event(expect(1, name, "string"), ...) end,
    startTimer = function(seconds)
        return native.start_timer(math.floor(expect(1, seconds, "number") * TICKS_PER_SECOND + 0.5))
    end,
    cancelTimer = function(timer) native.cancel_timer(expect(1, timer, "number")) end,
    clock = function() return (native.ticks() - booted_at) / TICKS_PER_SECOND end,
    time = function() return (native.ticks() + 6000) % TICKS_PER_DAY / 1000 end,
    day = function() return math.floor((native.ticks() + 6000) / TICKS_PER_DAY) + 1 end,
    epoch = function(locale)
        if locale == "utc" or locale == "local" then return math.floor(native.real_time() * 1000) end
        return (native.ticks() + 6000 + TICKS_PER_DAY) * 3600
    end,
    getComputerID = function() return native.computer_id end,
    getComputerLabel = function() return label end,
    setComputerLabel = function(text) label = text end,
    shutdown = function() power_off(false) end,
    reboot = function() power_off(true) end,
}
os.computerID, os.computerLabel = os.getComputerID, os.getComputerLabel

local function write(text) native.write_text(tostring(text)) end

globals.term = {
    write = write,
    blit = write,
    scroll = function(count) native.scroll(whole(1, count)) end,
    setCursorPos = function(column, row) native.move_cursor(whole(1, column), whole(2, row)) end,
    getCursorPos = function() return native.cursor() end,
    getSize = function() return native.screen_size() end,
    clear = function() native.clear() end,
    clearLine = function() native.clear_line() end,
}

--- Give the terminal a setting that it remembers but does not show.
local function remember(name, value)
    term["get" .. name] = function() return value end
    term["set" .. name] = function(new) value = expect(1, new, type(value)) end
end

remember("CursorBlink", false)
remember("TextColour", 1)
remember("BackgroundColour", 2 ^ 15)
function term.isColour() return false end

for _, name in ipairs({ "getTextColo", "setTextColo", "getBackgroundColo", "setBackgroundColo", "isColo" }) do
    term[name .. "r"] = term[name .. "ur"]
end
