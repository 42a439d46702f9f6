--- Waiting for events, printing, and running files.

local globals, kit = ...

function os.pullEventRaw(filter) return coroutine.yield(filter) end

local function unless_terminated(name, ...)
    if name == "terminate" then error("Terminated", 0) end
    return name, ...
end

function os.pullEvent(filter) return unless_terminated(os.pullEventRaw(filter)) end
function os.version() return "CraftOS 1.9" end

function os.sleep(seconds)
    local timer = os.startTimer(kit.expect(1, seconds, "number", "nil") or 0)
    repeat local _, fired = os.pullEvent("timer") until fired == timer
end
globals.sleep = os.sleep

local function new_line()
    local _, height = term.getSize()
    local _, row = term.getCursorPos()
    if row >= height then term.scroll(1) end
    term.setCursorPos(1, math.min(row + 1, height))
end

--- Write text, wrapping between words. Returns the number of lines begun.
function globals.write(text)
    local width, lines = term.getSize(), 0
    local function wrap()
        new_line()
        lines = lines + 1
    end
    for spaces, word, ending in tostring(text):gmatch("([ \t]*)([^ \t\n]*)(\n?)") do
        term.write(spaces)
        if #word <= width and word ~= "" and term.getCursorPos() + #word - 1 > width then wrap() end
        while word ~= "" do
            if term.getCursorPos() > width then wrap() end
            local room = width - term.getCursorPos() + 1
            term.write(word:sub(1, room))
            word = word:sub(room + 1)
        end
        if ending ~= "" then wrap() end
    end
    return lines
end

function globals.print(...)
    local words = table.pack(...)
    for index = 1, words.n do words[index] = tostring(words[index]) end
    return write(table.concat(words, "\t") .. "\n")
end

function globals.printError(...) print(...) end

globals.keys = {}
local key_names = {}
for name, code in pairs(kit.native.table(kit.native.keys())) do keys[name], key_names[code] = code, name end
function keys.getName(code) return key_names[code] end

--- A typed line. A pasted one needs no Enter.
function globals.read()
    local line = ""
    while true do
        local event, value = os.pullEvent()
        if event == "paste" then return line .. value end
        if event == "char" then line = line .. value end
        if event == "key" and value == keys.backspace then line = line:sub(1, -2) end
        if event == "key" and value == keys.enter then return line end
    end
end

function globals.loadfile(path, mode, environment)
    local file = fs.open(path, "r")
    if not file then return nil, "File not found" end
    local source = file.readAll()
    file.close()
    return load(source, "@/" .. fs.combine(path), mode, environment)
end

function globals.dofile(path) return assert(loadfile(path))() end

globals.colours, globals.colors = {}, {}
local names = "white orange magenta lightBlue yellow lime pink grey lightGrey cyan purple blue brown green red black"
local value = 1
for name in names:gmatch("%S+") do
    colours[name], colors[(name:gsub("rey", "ray"))] = value, value
    value = value * 2
end
