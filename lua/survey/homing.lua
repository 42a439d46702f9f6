--- Flies home and proves that it is home, which is what confirms the turtle's pose.
--
-- The turtle may be anywhere, so it enters only what it has just seen to be air or water. The proof has
-- two parts: the chest is behind it, and the charted block nearest home is where the chart has it.

local Guesses = require("survey.guesses")
local fuel = require("runtime.fuel")
local path = require("runtime.path")
local pose = require("runtime.pose")
local sight = require("runtime.sight")

local MOST_FLIGHTS, MOST_POSES = 60, 3000
-- How long to wait for what cannot be seen, such as an animal.
local TRIES, PAUSE_SECONDS = 10, 1
-- The heading of a turtle at home that has its chest on this side.
local HEADINGS = { back = 0, right = 1, front = 2, left = 3 }

local Homing = {}
Homing.__index = Homing

local function is_passable(block)
    return not block or block.name == "minecraft:water"
end

--- A cell of the chart as seen from where the turtle set out, if a guess is right.
local function relative_to(guess, cell)
    local offset = pose.new(cell.x - guess.x, cell.y - guess.y, cell.z - guess.z)
    return pose.seen_from(pose.new(0, 0, 0, -guess.heading % 4), offset)
end

--- Look all round. Returns false if something that was not seen before contradicts a guess.
function Homing:look_round(guess)
    local is_as_charted = true
    for _, side in ipairs(sight.SIDES) do
        local cell, block = pose.after(self.at, side), sight.look(side)
        if self.is_free[pose.key(cell)] == nil then
            self.guesses:note(cell, block)
            if guess and self.chart:agrees(pose.seen_from(guess, cell), block) == false then is_as_charted = false end
        end
        self.is_free[pose.key(cell)] = is_passable(block)
    end
    return is_as_charted
end

function Homing:attempt(motion)
    local to = pose.after(self.at, motion)
    for _ = 1, TRIES do
        if not pose.is_turn(motion) and not self.is_free[pose.key(to)] then return false end
        if self.job.tracker:attempt(motion) then
            self.at = to
            return true
        end
        self:look_round()
        sleep(PAUSE_SECONDS)
    end
    self.is_free[pose.key(to)] = false
    return false
end

--- The motions that would lead to a pose if a guess were right, or nil.
function Homing:way_to(guess, goal)
    local chart, here = self.chart, pose.seen_from(guess, self.at)
    local may_stray = not chart:is_open(here)
    local function is_open(relative, motion)
        local cell, is_free = pose.seen_from(guess, relative), self.is_free[pose.key(relative)]
        if motion == "back" and not is_free or is_free == false then return false end
        return chart:is_open(cell) or may_stray and (is_free or cell.y >= 0 and not chart:is_blocked(cell))
    end
    local function distance(relative) return pose.distance(pose.seen_from(guess, relative), goal) end
    local function is_goal(relative)
        return distance(relative) == 0 and (guess.heading + relative.heading) % 4 == goal.heading
    end
    return path.search(self.at, is_open, is_goal, distance, may_stray and MOST_POSES or nil)
end

--- Make motions until one is blocked or shows something that contradicts a guess. Returns whether none did.
function Homing:follow(guess, motions)
    for _, motion in ipairs(motions) do
        if not (self:attempt(motion) and self:look_round(guess)) then return false end
    end
    return true
end

--- The poses from which the landmark is seen on each side that faces home.
-- A turtle that is one cell off either misses the block, or finds it in the way.
function Homing:viewpoints(landmark)
    local x, y, z, poses = landmark.x, landmark.y, landmark.z, {}
    local sides = { pose.new(x - 1, y, z, 0), pose.new(x, y + (y < 0 and 1 or -1), z, 0), pose.new(x, y, z - 1, 1) }
    for _, viewpoint in ipairs(sides) do
        if self.chart:is_open(viewpoint) then poses[#poses + 1] = viewpoint end
    end
    return poses
end

--- Whether the place that a guess has led to is home. If so, the turtle is back there.
function Homing:is_proven(guess)
    local job, landmark = self.job, self.landmark
    if job.site.supply and peripheral.getType("back") ~= job.site.supply then return false end
    if job.site.has_ground and not sight.look("down") then return false end
    if not landmark then return true end
    job.supplies:fill_tank(2 * pose.distance(landmark, pose.HOME) + 8, function(turn) self:attempt(turn) end)
    local visits = self:viewpoints(landmark)
    visits[#visits + 1] = pose.HOME
    local function is_free(cell) return self.is_free[pose.key(relative_to(guess, cell))] end
    for _, goal in ipairs(visits) do
        local motions
        repeat
            if is_free(goal) == false or is_free(landmark) or self.guesses:is_ruled_out(guess) then return false end
            motions = self:way_to(guess, goal)
        until not motions or self:follow(guess, motions)
        if not motions and goal == pose.HOME then return false end
    end
    return not is_free(landmark)
end

function Homing:search()
    self:look_round()
    for _ = 1, MOST_FLIGHTS do
        local guess = self.guesses:best()
        if not guess then return nil end
        local motions = self:way_to(guess, pose.HOME)
        -- Stranded by a mere guess, the turtle could not say where to bring fuel.
        if motions and self.guesses.others and #motions > fuel.level() then return nil end
        local has_arrived = motions and self:follow(guess, motions)
        if has_arrived and self:is_proven(guess) then return guess end
        if has_arrived or not motions then self.guesses:rule_out(guess) end
    end
end

--- With no chest to go by, a guess counts only if nothing contradicts it, and every other fits worse.
function Homing:is_only_one(found, believed)
    local score = self.guesses:score(found)
    for _, guess in ipairs(believed) do
        if guess ~= found and self.guesses:score(guess).penalty <= score.penalty then return false end
    end
    return #score.contradictions == 0 and (self.landmark ~= nil or not self.job.may_have_gone_back)
end

--- Fly home.
-- @tparam boolean is_restart Whether the program has just been started again.
-- @tparam boolean may_have_strayed Whether an earlier flight home was cut off, perhaps outside the work area.
-- @treturn boolean|nil Whether it had one of its tracker's poses, or nil if it has not found home.
-- @treturn table The cells that it saw to differ from the chart.
return function(job, is_restart, may_have_strayed)
    local believed, likely, landmark, supply = {}, {}, job.chart:landmark(), job.site.supply
    for index, at in ipairs(job.tracker.poses) do believed[index], likely[index] = at, at end
    -- From outside the work area a wrong guess may lead to another side of the chest, which only a landmark shows.
    if may_have_strayed and not landmark and #believed ~= 1 then return nil end
    -- With no chest, it takes the fuel to tell whether a move was made.
    if not supply and (may_have_strayed or is_restart and fuel.level() == math.huge) then return nil end
    local may_guess = supply and (landmark or is_restart and not may_have_strayed)
    for side, heading in pairs(may_guess and HEADINGS or {}) do
        -- The player may have put it at home. But with no landmark, a chest in the build would pass for its own.
        if peripheral.getType(side) == supply then
            table.insert(likely, landmark and 1 or #likely + 1, pose.new(0, 0, 0, heading))
        end
    end
    local homing = setmetatable({
        job = job, chart = job.chart, landmark = landmark, guesses = Guesses.new(job.chart, likely, may_guess),
        at = pose.HOME, is_free = { [pose.key(pose.HOME)] = true },
    }, Homing)
    local found = homing:search()
    if not found or not (supply or homing:is_only_one(found, believed)) then return nil end
    local is_as_believed = false
    for _, guess in ipairs(believed) do
        is_as_believed = is_as_believed or pose.distance(guess, found) == 0 and guess.heading == found.heading
    end
    return is_as_believed, homing.guesses:score(found).contradictions
end
