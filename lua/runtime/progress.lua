--- How far the build has come, on disk. docs/runtime.md describes the format.
--
-- Each save appends one line, and the last whole line counts. Two files take turns, so that the
-- newest line is never in a file that is being emptied.

local pose = require("runtime.pose")

local FORMAT, VERSION = "turtlegp-progress", "1"
local FILE_BYTES = 4000
local NUMBERS = { "serial", "done", "loaded", "placing", "fuel", "margin", "skipped", "cleared" }
local WORDS = { "motion", "doubt", "chest", "snow" }
local ABSENT = "-"

local Progress = { DISK_BYTES = 3 * FILE_BYTES }
Progress.__index = Progress

--- The progress of a build that has not begun.
--
-- `done` counts the program's commands before the one in hand, and `loaded` the loads taken.
-- `guesses` are the poses that the turtle may have: one, except while it finds its bearings.
-- `motion` may or may not have followed. If a place may have, `placing` counts the item before it.
-- @tparam string folder Where to keep it.
-- @tparam string id What tells this build from others.
function Progress.new(folder, id)
    return setmetatable({
        folder = folder, id = id, file_number = 2, serial = 0, done = 0, loaded = 0, margin = 0,
        skipped = 0, cleared = 0, skipped_items = {}, guesses = { { pose = pose.HOME, strikes = 0, hits = 0 } },
    }, Progress)
end

local function file_path(folder, number)
    return fs.combine(folder, "progress-" .. number)
end

local function parse(self, line)
    local fields, guesses, items = line:match("^(.*)|(.*)|(.*)$")
    if not fields then return nil end
    local next_field = fields:gmatch("%S+")
    for _, name in ipairs(NUMBERS) do self[name] = tonumber(next_field() or ABSENT) end
    for _, name in ipairs(WORDS) do
        local word = next_field()
        self[name] = word ~= ABSENT and word or nil
    end
    self.guesses = {}
    for x, y, z, heading, strikes, hits in guesses:gmatch("(-?%d+) (-?%d+) (-?%d+) ([0-3]) (%d+) (%d+)") do
        local at = pose.new(tonumber(x), tonumber(y), tonumber(z), tonumber(heading))
        table.insert(self.guesses, { pose = at, strikes = tonumber(strikes), hits = tonumber(hits) })
    end
    for number in items:gmatch("%d+") do self.skipped_items[tonumber(number)] = true end
    local has_counts = self.serial and self.done and self.loaded and self.margin and self.skipped and self.cleared
    return has_counts and self.guesses[1] and self
end

local function read(folder, number)
    local file = fs.exists(file_path(folder, number)) and fs.open(file_path(folder, number), "r")
    if not file then return nil end
    local text = file.readAll() or ""
    file.close()
    local last
    for line in text:gmatch("([^\n]*)\n") do last = line end
    if not text:find("\n.*\n") then return nil end

    local format, version, id = text:match("^(%S+) (%S+) (%S+)")
    if format == FORMAT and version ~= VERSION then return nil, "comes from another turtlegp release" end
    local progress = format == FORMAT and parse(Progress.new(folder, id), last)
    if not progress then return nil, "is damaged" end
    progress.file_number = number
    return progress
end

--- The saved progress, or nil if there is none.
-- @treturn string|nil What is wrong with it, if it cannot be read.
function Progress.load(folder)
    local first, first_problem = read(folder, 1)
    local second, second_problem = read(folder, 2)
    if first_problem or second_problem then return nil, first_problem or second_problem end
    return first and not (second and second.serial > first.serial) and first or second
end

function Progress:line()
    local words = {}
    for _, name in ipairs(NUMBERS) do words[#words + 1] = self[name] and ("%d"):format(self[name]) or ABSENT end
    for _, name in ipairs(WORDS) do words[#words + 1] = self[name] or ABSENT end
    words[#words + 1] = "|"
    for _, guess in ipairs(self.guesses) do
        local at = guess.pose
        words[#words + 1] = ("%d %d %d %d %d %d"):format(at.x, at.y, at.z, at.heading, guess.strikes, guess.hits)
    end
    words[#words + 1] = "|"
    for number in pairs(self.skipped_items) do words[#words + 1] = number end
    return table.concat(words, " ") .. "\n"
end

function Progress:close()
    if self.file then self.file.close() end
    self.file = nil
end

function Progress:write()
    self.serial = self.serial + 1
    local text = self:line()
    if not self.file or self.written > FILE_BYTES then
        self:close()
        local file, problem = fs.open(file_path(self.folder, 3 - self.file_number), "w")
        if not file then error("I cannot save my progress: " .. tostring(problem), 0) end
        self.file, self.file_number, self.written = file, 3 - self.file_number, 0
        text = ("%s %s %s\n%s"):format(FORMAT, VERSION, self.id, text)
    end
    self.file.write(text)
    self.file.flush()
    self.written = self.written + #text
end

--- Write everything down.
-- @tparam[opt] string motion The motion that the turtle is about to make.
function Progress:save(motion)
    self.motion, self.fuel = motion, tonumber(turtle.getFuelLevel())
    self:write()
end

--- Note that the build stops here, after which the player may well move the turtle.
function Progress:interrupt()
    self.doubt = self.doubt or "unsure"
    self:write()
end

return Progress
