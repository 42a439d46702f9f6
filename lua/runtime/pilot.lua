--- Moves the real turtle, and writes each motion down before making it.
--
-- It turns only when it has to, so the real heading may lag behind the program's.

local fuel = require("runtime.fuel")
local path = require("runtime.path")
local pose = require("runtime.pose")
local sight = require("runtime.sight")

local SIDES = { "forward", "back", "up", "down" }
-- A creature that cannot be seen is given this many tries, half a second apart, to get out of the way.
local TRIES = 5
local MOST_DETOURS = 12

local Pilot = {}
Pilot.__index = Pilot

--- Make a pilot for a job. By `pose.key`, `barred` has the cells that turned out to be blocked.
function Pilot.new(job)
    local self = setmetatable({ job = job, progress = job.progress, barred = {}, avoided = {} }, Pilot)
    for cell in pose.each_cell(job.plan.avoided or "") do self.avoided[pose.key(cell)] = true end
    function self.is_free(cell) return job.terrain:is_free(cell) end
    function self.is_open(cell) return self:is_passable(cell) end
    return self
end

function Pilot:pose()
    return self.progress.guesses[1].pose
end

--- Whether the turtle may pass through a cell on a way of its own, now or when so many commands were done.
function Pilot:is_passable(cell, done)
    local key, terrain = pose.key(cell), self.job.terrain
    if self.barred[key] or not terrain:is_free(cell, done) then return false end
    -- A turtle above a field spoils it, and one before an observer sets it off.
    return not self.avoided[key] or pose.distance(cell, self.job.here) == 0
end

function Pilot:wait_for_fuel()
    self.progress:save()
    while true do
        fuel.fill({ least = 1, spared = self.job.materials })
        if fuel.level() > 0 then return self.job.screen:carry_on() end
        self.job.screen:wait("Out of fuel at " .. pose.describe(self:pose()) .. ". Put coal in my inventory.")
    end
end

--- Try one motion, and return what the turtle API does.
function Pilot:attempt(motion)
    if fuel.level() == 0 and not pose.is_turn(motion) then self:wait_for_fuel() end
    self.progress:save(motion)
    local moved, problem = turtle[motion]()
    if moved then
        for _, guess in ipairs(self.progress.guesses) do guess.pose = pose.after(guess.pose, motion) end
    end
    self.progress.motion = nil
    return moved, problem
end

--- Make a motion, unless a block is in the way or a creature stays there. Returns whether it did.
function Pilot:insist(motion)
    for _ = 1, TRIES do
        if self:attempt(motion) then return true end
        if motion == "back" or sight.is_solid(sight.look(motion)) then return false end
        sleep(0.5)
    end
    return false
end

function Pilot:face(heading)
    while self:pose().heading ~= heading do
        self:attempt((heading - self:pose().heading) % 4 == 3 and "turnLeft" or "turnRight")
    end
end

function Pilot:side_of(cell)
    for _, side in ipairs(SIDES) do
        if pose.distance(pose.after(self:pose(), side), cell) == 0 then return side end
    end
end

--- Move into a neighbouring cell, dealing with whatever is in it.
-- @tparam table to A pose. Its heading is taken if the turtle has to turn.
-- @tparam[opt] boolean may_give_up Whether to return false rather than insist.
function Pilot:step(to, may_give_up)
    local obstruction
    while true do
        if not self:side_of(to) then self:face(to.heading) end
        local side = self:side_of(to)
        local moved, problem = self:attempt(side)
        if moved then break end
        obstruction = obstruction or self.job.obstacles:meet(to, may_give_up)
        -- A turtle cannot look behind it, but most obstructions pass without being looked at.
        if side == "back" and (obstruction.waited > 0 or self.job.plan.clear) then
            self:face((self:pose().heading + 2) % 4)
            side = "forward"
        end
        if not obstruction:go_on(side, side ~= "back" and sight.look(side) or nil, problem) then
            self.barred[pose.key(to)] = true
            return false
        end
    end
    if obstruction then self.job.screen:carry_on() end
    return true
end

--- Follow motions as far as they can be made. Returns whether that was all of them.
function Pilot:follow(motions, may_give_up)
    local at = self:pose()
    for _, motion in ipairs(motions) do
        at = pose.after(at, motion)
        if not pose.is_turn(motion) and not self:step(at, may_give_up) then return false end
    end
    self:face(at.heading)
    return true
end

--- Take the ways that a function finds, until one is not blocked. Returns whether there was one.
function Pilot:find_way(search, most_detours)
    for _ = 0, most_detours do
        local motions = search()
        if not motions then return false end
        if self:follow(motions, true) then return true end
    end
    return false
end

--- Go to a pose by the quickest way, round whatever turns out to be in it.
-- @treturn boolean False if the build itself leaves no way.
function Pilot:travel(goal)
    local function search() return path.between(self:pose(), goal, self.is_open) end
    while not self:find_way(search, math.huge) do
        if self.job.crew then return false end
        -- With no way round, what is in the way has to go.
        self.barred = {}
        local motions = search() or path.between(self:pose(), goal, self.is_free)
        if not motions then return false end
        if self:follow(motions) then break end
        sleep(2)
    end
    return true
end

--- Be in a pose's cell if that is easily done. Returns whether the turtle is there.
function Pilot:try_to_reach(goal)
    return pose.distance(self:pose(), goal) == 0
        or self:find_way(function() return path.between(self:pose(), goal, self.is_open) end, MOST_DETOURS)
end

--- Go to where a cell can be looked at. Returns the side that it is then on, or nil.
function Pilot:approach(cell)
    local is_there = self:find_way(function() return path.to_view(self:pose(), cell, self.is_open) end, MOST_DETOURS)
    return is_there and self:side_of(cell) or nil
end

--- How many more moves the way to a pose takes than it would with nothing built.
function Pilot:detour_to(goal)
    local moves = 0
    for _, motion in ipairs(path.between(self:pose(), goal, self.is_free) or {}) do
        if not pose.is_turn(motion) then moves = moves + 1 end
    end
    return math.max(moves - pose.distance(self:pose(), goal), 0)
end

--- Be in a pose's cell, where the turtle has been before or the program is about to go.
function Pilot:return_to(goal)
    if pose.distance(self:pose(), goal) > 0 and not self:travel(goal) then
        error("I find no way back to " .. pose.describe(goal) .. ".", 0)
    end
end

--- Be in the program's cell. Returns false if blocks that outlived a rollback have taken or sealed it.
function Pilot:rejoin()
    if self.job.is_retracing() and not self.job.crew then return self:try_to_reach(self.job.here) end
    self:return_to(self.job.here)
    return true
end

--- Make one of the program's moves.
function Pilot:advance(to)
    -- After a rollback the turtle does not retrace a route that it has left: it goes straight to the next block.
    local may_skip = self.job.is_retracing() and not self.job.crew and not self.job.plan.clear
    if may_skip and pose.distance(self:pose(), self.job.here) > 0 then return end
    if self:rejoin() then self:step(to) end
end

return Pilot
