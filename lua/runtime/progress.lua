--- How far a build has come, and the states on its way there. docs/runtime.md describes the files.
--
-- Each save appends one line, and the last whole line says how far the build has come. The earlier
-- lines are the states that a server crash may take the world back to. Two files take turns, so
-- that the newest line is never in a file that is being emptied.

local breathe = require("runtime.breathe")
local inventory = require("runtime.inventory")
local pose = require("runtime.pose")
local tool = require("runtime.tool")

local FORMAT, VERSION = "turtlegp-progress", 2
local WORDS = { motion = true, doubt = true, chest = true, snow = true, strayed = true, arms = true, half = true }
local FIELDS = {
    "serial done loaded placing fuel margin skipped cleared motion doubt chest snow",
    "serial done loaded placing fuel margin skipped cleared motion doubt chest snow"
        .. " carried contents horizon stock strayed round arms half",
}
local ABSENT = "-"
-- A file holds about ten minutes of work, unless the disk is short of room.
local MOST_BYTES, LEAST_BYTES, SPARE_BYTES = 120000, 4000, 24000

local Progress = { DISK_BYTES = 3 * LEAST_BYTES }
Progress.__index = Progress

--- A pose that the turtle may have.
-- @tparam[opt] string origin Why: "current" if it follows from the last line, "rollback" if the world
-- would have gone back, and "player" if somebody would have moved the turtle.
-- @tparam[opt] number done The commands done, if the world would have gone back.
function Progress.guess(at, origin, done)
    return { pose = at, strikes = 0, hits = 0, origin = origin or "current", done = done }
end

--- The progress of a build that has not begun.
-- @tparam string folder Where to keep it.
-- @tparam string id What tells this build from others.
function Progress.new(folder, id, home)
    return setmetatable({
        folder = folder, id = id, file_number = 2, serial = 0, done = 0, loaded = 0, margin = 0,
        skipped = 0, cleared = 0, skipped_items = {}, waived_items = {}, guesses = { Progress.guess(home) },
    }, Progress)
end

local function file_path(folder, number)
    return fs.combine(folder, "progress-" .. number)
end

local function number_set(text)
    local set = {}
    for number in text:gmatch("%d+") do set[tonumber(number)] = true end
    return set
end

--- A line as a table of its fields, or nil if it is damaged.
local function parse(line, version)
    local fields, guesses, skipped, waived = line:match("^([^|]*)|([^|]*)|([^|]*)|?([^|]*)$")
    if not fields then return nil end
    local state = { guesses = {}, skipped_items = number_set(skipped), waived_items = number_set(waived) }
    local next_field = fields:gmatch("%S+")
    for name in FIELDS[version]:gmatch("%S+") do
        local word = next_field()
        if WORDS[name] then state[name] = word ~= ABSENT and word or nil else state[name] = tonumber(word or "") end
    end
    local pattern = "(-?%d+) (-?%d+) (-?%d+) ([0-3]) (%d+) (%d+),?(%a*)(%d*)%-?(%d*)"
    for x, y, z, heading, strikes, hits, origin, done, least in guesses:gmatch(pattern) do
        local at = pose.new(tonumber(x), tonumber(y), tonumber(z), tonumber(heading))
        local guess = Progress.guess(at, origin ~= "" and origin or nil, tonumber(done))
        guess.strikes, guess.hits, guess.least = tonumber(strikes), tonumber(hits), tonumber(least)
        table.insert(state.guesses, guess)
    end
    local has_counts = state.serial and state.done and state.loaded and state.margin and state.skipped and state.cleared
    return has_counts and state.guesses[1] and state or nil
end

--- One file's whole lines, and the state in the last of them.
-- @treturn table|nil, string|nil The file, or what is wrong with it.
local function read(folder, number)
    -- Before release 1.109 of the mod, text mode drops the last line feed.
    local handle = fs.exists(file_path(folder, number)) and fs.open(file_path(folder, number), "rb")
    if not handle then return nil end
    local text = handle.readAll() or ""
    handle.close()
    local file = { number = number, lines = {}, bytes = #text, is_whole = text:sub(-1) == "\n" }
    for line in text:gmatch("([^\n]*)\n") do file.lines[#file.lines + 1] = line end
    if #file.lines < 2 then return nil end

    local format, version, id = table.remove(file.lines, 1):match("^(%S+) (%d+) (%S+)")
    file.version, file.id = tonumber(version), id
    if format == FORMAT and not FIELDS[file.version] then return nil, "comes from another turtlegp release" end
    file.last = format == FORMAT and parse(file.lines[#file.lines], file.version)
    if not file.last then return nil, "is damaged" end
    return file
end

--- Both files, the newer first.
local function read_both(folder)
    local first, first_problem = read(folder, 1)
    local second, second_problem = read(folder, 2)
    if first_problem or second_problem then return nil, first_problem or second_problem end
    if not first or second and second.last.serial > first.last.serial then return { second, first } end
    return { first, second }
end

--- The saved progress, or nil if there is none.
-- @treturn string|nil What is wrong with it, if it cannot be read.
function Progress.load(folder)
    local files, problem = read_both(folder)
    local file = files and files[1]
    if not file then return nil, problem end
    local self = setmetatable(file.last, Progress)
    self.folder, self.id, self.file_number = folder, file.id, file.number
    tool.recall(self.arms)
    self.written = file.is_whole and file.version == VERSION and file.bytes or nil
    return self
end

--- Every saved state, the newest first.
function Progress:history()
    local states = {}
    for _, file in ipairs(read_both(self.folder) or {}) do
        for index = #file.lines, 1, -1 do
            states[#states + 1] = parse(file.lines[index], file.version)
            breathe()
        end
    end
    return states
end

local NAMES = {}
for name in FIELDS[VERSION]:gmatch("%S+") do NAMES[#NAMES + 1] = name end

--- The state as a line, without its serial number.
function Progress:line()
    local words = {}
    for index = 2, #NAMES do
        local value = self[NAMES[index]]
        words[index - 1] = type(value) == "number" and ("%d"):format(value) or value or ABSENT
    end
    words[#words + 1] = "|"
    for _, guess in ipairs(self.guesses) do
        local at = guess.pose
        local origin = guess.origin == "current" and ""
            or (",%s%d-%d"):format(guess.origin, guess.done, guess.least or guess.done)
        words[#words + 1] = ("%d %d %d %d %d %d"):format(at.x, at.y, at.z, at.heading, guess.strikes, guess.hits)
            .. origin
    end
    for _, set in ipairs({ self.skipped_items, self.waived_items }) do
        words[#words + 1] = "|"
        for number in pairs(set) do words[#words + 1] = number end
    end
    return table.concat(words, " ")
end

function Progress:close()
    if self.file then self.file.close() end
    self.file = nil
end

function Progress:is_file_full()
    if not self.written or self.written > MOST_BYTES then return true end
    return self.written > LEAST_BYTES and (tonumber(fs.getFreeSpace("/")) or math.huge) < SPARE_BYTES
end

function Progress:open(number, mode)
    self:close()
    local file, problem = fs.open(file_path(self.folder, number), mode)
    if not file then error("I cannot save my progress: " .. tostring(problem), 0) end
    self.file, self.file_number = file, number
end

function Progress:write()
    local line = self:line()
    -- A long wait must not push the history out.
    if line == self.last_line then return end
    self.serial = self.serial + 1
    local text = ("%d %s\n"):format(self.serial, line)
    if self:is_file_full() then
        self:open(3 - self.file_number, "w")
        self.written, text = 0, ("%s %d %s\n%s"):format(FORMAT, VERSION, self.id, text)
    elseif not self.file then
        self:open(self.file_number, "a")
    end
    self.file.write(text)
    self.file.flush()
    self.written, self.last_line = self.written + #text, line
end

--- Write everything down.
-- @tparam[opt] string motion What the turtle is about to do: a move, a turn, "dig", or "load" for
-- any other change to its inventory. A place is told by `placing`.
function Progress:save(motion)
    self.motion, self.fuel = motion, tonumber(turtle.getFuelLevel())
    self.carried, self.contents = inventory.checksum()
    self.arms = tool.describe()
    self:write()
end

--- Note that the build stops here, after which the player may well move the turtle.
function Progress:interrupt()
    self.doubt = self.doubt or "unsure"
    self:write()
end

return Progress
