--- Moves the real turtle, and writes each motion down before making it.
--
-- It turns only when it has to, so the real heading may lag behind the program's.

local fuel = require("runtime.fuel")
local path = require("runtime.path")
local pose = require("runtime.pose")
local sight = require("runtime.sight")

local SIDES = { "forward", "back", "up", "down" }

local Pilot = {}
Pilot.__index = Pilot

--- Make a pilot for a job, whose `progress`, `terrain`, `screen` and `obstacles` it uses.
function Pilot.new(job)
    local function is_free(cell) return job.terrain:is_free(cell) end
    return setmetatable({ job = job, progress = job.progress, is_free = is_free, barred = {} }, Pilot)
end

function Pilot:pose()
    return self.progress.guesses[1].pose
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
    local struggle
    while true do
        if not self:side_of(to) then self:face(to.heading) end
        local side = self:side_of(to)
        local moved, problem = self:attempt(side)
        if moved then break end
        struggle = struggle or self.job.obstacles:meet(to, may_give_up)
        -- A turtle cannot look behind it, but most obstructions pass without being looked at.
        if side == "back" and struggle.waited > 0 then
            self:face((self:pose().heading + 2) % 4)
            side = "forward"
        end
        if not struggle:go_on(side, side ~= "back" and sight.look(side) or nil, problem) then return false end
    end
    if struggle then self.job.screen:carry_on() end
    return true
end

--- Follow motions as far as they can be made. Returns whether that was all of them.
function Pilot:follow(motions, may_give_up)
    local at = self:pose()
    for _, motion in ipairs(motions) do
        at = pose.after(at, motion)
        if not pose.is_turn(motion) and not self:step(at, may_give_up) then
            self.barred[pose.key(at)] = true
            return false
        end
    end
    self:face(at.heading)
    return true
end

--- Go to a pose by the quickest way, round whatever turns out to be in it.
-- @treturn boolean False if the build itself leaves no way.
function Pilot:travel(goal)
    local function is_open(cell) return self.is_free(cell) and not self.barred[pose.key(cell)] end
    while true do
        local motions = path.between(self:pose(), goal, is_open)
        if not motions then
            self.barred = {}
            motions = path.between(self:pose(), goal, self.is_free)
            return motions ~= nil and self:follow(motions)
        end
        if self:follow(motions, true) then return true end
    end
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

return Pilot
