--- Moves a turtle that has several guesses at its pose, and scores them by what it sees.
--
-- `at`, and every `relative` cell, is as seen from where the search began. Of `all` the guesses,
-- `guesses` are those still in the running, and `fewest` is the least number of strikes.

local Evidence = require("runtime.evidence")
local depot = require("runtime.depot")
local fuel = require("runtime.fuel")
local inventory = require("runtime.inventory")
local path = require("runtime.path")
local pose = require("runtime.pose")
local sight = require("runtime.sight")

local MOST_POSES, FEWEST_POSES = 20000, 200
-- Checking that a move is safe under more guesses than these takes longer than turning round.
local MOST_GUESSES_TO_BACK = 8

local Search = {}
Search.__index = Search

--- Begin a search.
-- @tparam table changing The cells that the command in hand may have changed already.
function Search.new(job, guesses, changing)
    local self = setmetatable({ job = job, all = guesses, at = pose.HOME, blocked = {}, aside = {} }, Search)
    for _, guess in ipairs(guesses) do guess.start = guess.pose end
    self.evidence = Evidence.new(job, changing)
    self:sense_depot()
    self:shortlist()
    return self
end

--- Put the guesses that are still in the running into the progress.
function Search:shortlist()
    local fewest, running = math.huge, {}
    for _, guess in ipairs(self.all) do fewest = math.min(fewest, guess.strikes) end
    for _, guess in ipairs(self.all) do
        guess.pose = pose.seen_from(guess.start, self.at)
        if guess.strikes < fewest + Evidence.DECISIVE then running[#running + 1] = guess end
    end
    self.guesses, self.fewest, self.job.progress.guesses = running, fewest, running
end

--- The guesses with the fewest strikes, or those of them that need no crash.
function Search:favourites()
    local best, current = {}, {}
    for _, guess in ipairs(self.guesses) do
        best[#best + 1] = guess.strikes == self.fewest and guess or nil
        current[#current + 1] = guess.strikes == self.fewest and guess.origin == "current" and guess or nil
    end
    return #current > 1 and current or best
end

function Search:look(side)
    -- Otherwise a power cut during the look would leave the last motion in doubt.
    self.job.progress:save()
    local block = sight.look(side)
    self.evidence:weigh(self.all, pose.after(self.at, side), block)
    return block
end

function Search:may_be_beside_depot()
    for _, guess in ipairs(self.guesses) do
        local at = pose.seen_from(guess.start, self.at)
        if at.y == 0 and pose.distance(at, pose.new(-1, 0, self.job.crew and at.z or 0)) == 1 then return true end
    end
    return false
end

--- A chest shows up as a peripheral on any side, with no need to turn.
function Search:sense_depot()
    for heading = 0, 3 do
        local found = depot.open(heading)
        local cell = pose.seen_from(self.at, pose.relative_to(pose.facing(pose.HOME, heading), pose.CHEST))
        if found and depot.is_kind(self.job, found.kind) then
            local name = found.modem and "computercraft:wired_modem_full" or found.kind
            self.evidence:weigh(self.all, cell, { name = name })
        elseif not found then
            self.evidence:weigh_no_depot(self.all, cell)
        end
    end
end

--- Whether a cell is free whichever guess is right.
function Search:is_safe(relative, guesses)
    if self.blocked[pose.key(relative)] then return false end
    for _, guess in ipairs(guesses or self.guesses) do
        if not self.job.pilot:is_passable(pose.seen_from(guess.start, relative), guess.least) then return false end
    end
    return true
end

--- The turtle can neither look nor dig behind it.
function Search:may_back_into(relative)
    return self.job.progress.cleared == 0 and #self.guesses <= MOST_GUESSES_TO_BACK and self:is_safe(relative)
end

--- With `clear`, a turtle may have walled itself into a hill. It digs on through cells that are
-- free under every guess, unless it may have been carried off and has seen no block of its own yet.
function Search:dig_on(side)
    local job, block = self.job, self:look(side)
    if not (job.plan.clear and sight.is_solid(block) and sight.is_natural(block) and inventory.find(nil)) then
        return false
    end
    for _, other in ipairs(sight.SIDES) do self:look(other) end
    for _, guess in ipairs(self.guesses) do
        local is_on_site = guess.hits > 0 or guess.origin == "current" and job.progress.doubt ~= "unsure"
        if is_on_site and guess.strikes == 0 and not job.crew then return job.obstacles:dig(side, block) end
    end
    return false
end

--- Try a motion. A cell that may lie outside the work area is entered only if it holds air or water.
function Search:attempt(motion)
    local to = pose.after(self.at, motion)
    local is_safe, has_moved = pose.is_turn(motion) or self:is_safe(to), false
    if is_safe then
        repeat has_moved = self.job.pilot:insist(motion) until has_moved or motion == "back" or not self:dig_on(motion)
    elseif motion ~= "back" then
        local block = self:look(motion)
        has_moved = (not block or block.name == "minecraft:water") and self.job.pilot:insist(motion)
    end
    if has_moved then self.at = to else self.blocked[pose.key(to)] = true end
    if has_moved and not pose.is_turn(motion) and self:may_be_beside_depot() then
        -- The mod notices a new neighbour a tick after a move.
        self:look("down")
        self:sense_depot()
    end
    return has_moved
end

--- Make motions until one is blocked or a guess drops out. Returns whether all were made.
function Search:follow(motions)
    local running = #self.guesses
    for index, motion in ipairs(motions) do
        if not self:attempt(motion) then return false end
        self:shortlist()
        if #self.guesses < running and index < #motions then return false end
    end
    return true
end

--- Motions to a pose from which a look tells some guesses apart, or nil.
-- @tparam[opt] table leader The one guess that they have to be safe under. By default, all of those.
function Search:way_to_evidence(guesses, leader)
    -- At home the tank may not have been filled yet, and turning finds the chest.
    local may_move = true
    for _, guess in ipairs(fuel.level() == 0 and guesses or {}) do
        may_move = may_move and pose.distance(guess.pose, self.job.home) > 0
    end
    local function is_open(relative, motion)
        if motion == "back" then return may_move and self:may_back_into(relative) end
        if may_move and self:is_safe(relative, leader and { leader } or guesses) then return true end
        -- Other turtles may hide the ends of a crew's row, but not from above its modems.
        local below = leader and self.job.crew and pose.after(pose.seen_from(leader.start, relative), "down")
        return may_move and below and depot.is_cell(self.job, below) and not self.blocked[pose.key(relative)]
    end
    local function is_goal(relative) return self.evidence:telling_side(guesses, relative) ~= nil end
    local function to_home(relative) return pose.distance(pose.seen_from(guesses[1].start, relative), self.job.home) end
    local most = math.max(MOST_POSES / #guesses, FEWEST_POSES)
    return path.search(self.at, is_open, is_goal, nil, most)
        or #guesses <= 2 and path.search(self.at, is_open, is_goal, to_home, most) or nil
end

--- Follow a way to evidence, and look at it.
function Search:gather(guesses, motions)
    local side = self:follow(motions) and self.evidence:telling_side(guesses, self.at)
    if side then self:look(side) end
    self:shortlist()
end

--- The guess to try next: the one with the fewest strikes, then the most trusted, then the nearest home.
function Search:leader()
    local best, least
    for _, guess in ipairs(self.guesses) do
        local doubt = 2 * guess.strikes + (guess.origin == "current" and 0 or 1)
        local cost = doubt * 1e6 + pose.distance(guess.pose, self.job.home)
        if not least or cost < least then best, least = guess, cost end
    end
    return best
end

--- The motions that would lead home if a guess were right, or nil.
function Search:way_home(guess)
    local job = self.job
    local terrain, size = job.terrain, job.terrain.size
    -- Flying by a wrong guess may have taken the turtle off the map, and it has to come back.
    local may_stray = not terrain:is_free(guess.pose, guess.least)
    local function is_open(cell, motion)
        local relative = pose.relative_to(guess.start, cell)
        if self.blocked[pose.key(relative)] then return false end
        if motion == "back" then return self:may_back_into(relative) end
        if job.pilot:is_passable(cell, guess.least) then return true end
        local is_nearby = pose.distance(cell, job.home) < 2 * (size[1] + size[2] + size[3])
        local is_built = type(terrain:get(cell, guess.least)) == "table"
        return may_stray and is_nearby and not is_built and not depot.is_cell(job, cell)
    end
    local home = job.home
    -- Another member may stand in this one's home, and any modem of the row will do.
    for _, member in ipairs(job.crew and job.plan.members or {}) do
        if not is_open(home) then home = member.home end
    end
    local goal = pose.facing(home, pose.TOWARDS_DEPOT)
    return path.between(guess.pose, goal, is_open, may_stray and MOST_POSES or nil)
end

--- Stop flying by a guess. It still counts if another's way happens to prove it.
function Search:set_aside(guess)
    for index, other in ipairs(self.all) do
        if other == guess then self.aside[#self.aside + 1] = table.remove(self.all, index) end
    end
end

return Search
