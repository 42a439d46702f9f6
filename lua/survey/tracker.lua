--- Makes the turtle's motions, and keeps on disk the pose that they should have led to.
--
-- Each line of the file has the fuel, the motion that is about to follow, and the poses. The last whole line counts.

local files = require("client.files")
local fuel = require("runtime.fuel")
local pose = require("runtime.pose")

local FILE_BYTES = 4000
local ABSENT = "-"

local Tracker = {}
Tracker.__index = Tracker

--- Add the poses that one of a line's poses allows for. There are none if the fuel does not fit the line.
local function explain(poses, at, saved_fuel, motion)
    local level, is_move = tonumber(turtle.getFuelLevel()), motion ~= ABSENT and not pose.is_turn(motion)
    local burnt = level and saved_fuel and saved_fuel - level
    local function add(new)
        for _, known in ipairs(poses) do
            if pose.distance(known, new) == 0 and known.heading == new.heading then return end
        end
        poses[#poses + 1] = new
    end
    if not burnt or burnt == 0 then add(at) end
    if motion ~= ABSENT and (not burnt or burnt == (is_move and 1 or 0)) then add(pose.after(at, motion)) end
end

--- Go on from the file in a job's folder, or begin at home.
--
-- `poses` are those that the turtle may have if nobody moved it and the world did not go back. After a
-- restart there may be several, or none. `at` is the first.
function Tracker.open(job)
    local self = setmetatable({ job = job, path = fs.combine(job.host.folder, "pose") }, Tracker)
    local last
    for line in (files.read(self.path) or ""):gmatch("([^\n]*)\n") do last = line end
    self.is_resuming = last ~= nil
    local poses, level, motion = { not last and pose.HOME or nil }, (last or ""):match("^(%S+) (%S+)")
    for x, y, z, heading in (last or ""):gmatch("|(%S+) (%S+) (%S+) (%d)") do
        explain(poses, pose.new(tonumber(x), tonumber(y), tonumber(z), tonumber(heading)), tonumber(level), motion)
    end
    self:believe(poses)
    return self
end

function Tracker:believe(poses)
    self.poses, self.at = poses, poses[1] or pose.HOME
end

function Tracker:close()
    if self.file then self.file.close() end
    self.file = nil
end

--- Write the pose down.
-- @tparam[opt] string motion The motion that the turtle is about to make.
-- @tparam[opt] boolean is_refuelling Whether the fuel is about to change by an amount not yet known.
function Tracker:save(motion, is_refuelling)
    local level = not is_refuelling and tonumber(turtle.getFuelLevel())
    local line = (level and ("%d"):format(level) or ABSENT) .. " " .. (motion or ABSENT)
    for _, at in ipairs(self.poses) do line = line .. (" |%d %d %d %d"):format(at.x, at.y, at.z, at.heading) end
    line = line .. "\n"
    if self.file and self.written < FILE_BYTES then
        self.file.write(line)
        self.file.flush()
        self.written = self.written + #line
    else
        self:close()
        files.write(self.path, line)
        self.file, self.written = assert(fs.open(self.path, "a")), #line
    end
end

--- Try one motion, and return whether it was made.
function Tracker:attempt(motion)
    if fuel.level() == 0 and not pose.is_turn(motion) then self.job.supplies:wait_for_fuel() end
    self:save(motion)
    local moved = turtle[motion]()
    for index, at in ipairs(moved and self.poses or {}) do self.poses[index] = pose.after(at, motion) end
    self:believe(self.poses)
    return moved
end

return Tracker
