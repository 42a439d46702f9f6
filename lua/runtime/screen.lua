--- Messages that fit a turtle's 39 x 13 screen, and reach the host too.

local MOST_LISTED = 6
local POLL_SECONDS = 2

local typed

local Screen = {}
Screen.__index = Screen

function Screen.new(host)
    return setmetatable({ host = host }, Screen)
end

--- A block's or an item's name as short as it can be without doubt.
function Screen.short(name)
    return (name:gsub("^minecraft:", ""))
end

--- Make way for a line that stays.
function Screen:clear_gauge()
    local _, row = term.getCursorPos()
    if self.percent then
        term.clearLine()
        term.setCursorPos(1, row)
    end
    self.percent = nil
end

--- Show how far the build is, on a line that the next message replaces.
function Screen:gauge(done, total)
    local percent = math.floor(100 * done / math.max(total, 1))
    if percent == self.percent then return end
    self:clear_gauge()
    term.write(("Building: %d%%. Hold Ctrl+T to pause."):format(percent))
    self.percent = percent
end

--- Print a sentence, and under it as much of a list as fits.
function Screen:say(text, list)
    self:clear_gauge()
    print(text)
    local width = term.getSize()
    for index, entry in ipairs(list or {}) do
        if index == MOST_LISTED and #list > MOST_LISTED then
            print((" and %d more kinds"):format(#list - index + 1))
            return
        end
        print((" " .. entry):sub(1, width - 1))
    end
end

--- Say something once, on both screens.
function Screen:notice(text)
    self:say(text)
    self.host.notice(text)
end

--- Say on both screens what the turtle is waiting for, unless they show that already.
-- @tparam[opt] string choice What the player can press, for the turtle's own screen.
function Screen:ask(text, list, choice)
    local request = list and #list > 0 and text .. " " .. table.concat(list, ", ") or text
    if request == self.request then return end
    self.request, typed = request, nil
    self:say(text, list)
    if choice then print(choice) end
    self.host.status(request)
end

--- Note each letter that the player types. This never returns, so run it beside the work.
function Screen.listen()
    while true do
        local event, letter = os.pullEventRaw("char")
        if event == "char" then typed = letter:lower() end
    end
end

--- Let some seconds pass, after calling `on_pause` if that is set.
-- @treturn string|nil The letter that the player has typed in answer to the last request.
function Screen:pause(seconds)
    if self.on_pause then self.on_pause() end
    sleep(seconds)
    local letter = self.request and typed
    typed = nil
    return letter
end

--- Ask, and leave a little time for it to be done. Returns as `pause` does.
function Screen:wait(text, list, choice)
    self:ask(text, list, choice)
    return self:pause(POLL_SECONDS)
end

--- Take back what `ask` said.
function Screen:carry_on()
    if not self.request then return end
    self.request = nil
    self:say("Going on.")
    self.host.status(nil)
end

return Screen
