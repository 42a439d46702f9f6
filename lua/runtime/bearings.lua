--- Finds out which of its guesses is the turtle's true pose. It places nothing meanwhile.
--
-- First it makes only motions that are safe under every guess, and looks where they expect different
-- things. If that leaves a doubt, it flies home by the best guess, and by the next if its chest is
-- not there. All poses here are as seen from where the turtle began to search.

local Evidence = require("runtime.evidence")
local depot = require("runtime.depot")
local fuel = require("runtime.fuel")
local inventory = require("runtime.inventory")
local path = require("runtime.path")
local pose = require("runtime.pose")
local sight = require("runtime.sight")

local HOPELESS = 2 * Evidence.DECISIVE
local MOST_POSES, FEWEST_POSES = 20000, 200
-- With no chest to go by, this many blocks of the build have to bear a guess out.
local CONVINCING_HITS = 3
-- Trips to a block of the best guess, and trips home by it, that are not safe under the others.
local MOST_VENTURES, MOST_FLIGHTS = 6, 2000
-- Each power cut during a search doubles the guesses. With more than these, the player is quicker.
local MOST_CURRENT_GUESSES = 128
-- Checking that a move is safe under more guesses than these takes longer than turning round.
local MOST_GUESSES_TO_BACK = 8

--- The one of some guesses that nothing has spoken against, or nil.
-- @tparam[opt] string origin To consider only those with this origin.
local function flawless(guesses, origin)
    local found
    for _, guess in ipairs(guesses) do
        local is_flawless = guess.strikes == 0 and guess.origin == (origin or guess.origin)
        if is_flawless and found then return nil end
        found = is_flawless and guess or found
    end
    return found
end
local FLIGHTS_PER_STRIKE = 12

local Search = {}
Search.__index = Search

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

--- Look round until one guess is left and has been borne out, or until no safe look tells any more.
function Search:narrow(relies_on_home)
    local function lacks_hits(guess)
        return guess.hits < (guess.origin == "current" and 1 or relies_on_home and 0 or CONVINCING_HITS)
    end
    local ventures = 0
    while (#self.guesses > 1 or lacks_hits(self.guesses[1])) and self.fewest < HOPELESS do
        -- Fewer guesses leave more moves that are safe, so the likelier ones come first.
        local guesses = self:favourites()
        local motions = #guesses > 1 and #guesses < #self.guesses and self:way_to_evidence(guesses)
        if not motions then guesses, motions = self.guesses, self:way_to_evidence(self.guesses) end
        if not motions and #self.guesses > 1 and ventures < MOST_VENTURES then
            motions, ventures = self:way_to_evidence(guesses, self:leader()), ventures + 1
        end
        if not motions then return end
        self:gather(guesses, motions)
    end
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
    local goal = pose.facing(job.home, pose.TOWARDS_DEPOT)
    return path.between(guess.pose, goal, is_open, may_stray and MOST_POSES or nil)
end

--- Stop flying by a guess. It still counts if another's way happens to prove it.
function Search:set_aside(guess)
    for index, other in ipairs(self.all) do
        if other == guess then self.aside[#self.aside + 1] = table.remove(self.all, index) end
    end
end

--- Of the guesses that have the depot ahead, the true one or nil. A chest looks the same from every side.
function Search:choose_at_depot()
    local facing = {}
    while self.aside[1] do table.insert(self.all, table.remove(self.aside)) end
    for _, guess in ipairs(self.all) do
        local ahead = pose.after(pose.seen_from(guess.start, self.at), "forward")
        facing[#facing + 1] = depot.is_cell(self.job, ahead) and guess or nil
    end
    self.all = facing
    self:shortlist()
    while #self.guesses > 1 do
        -- No move is safe under such guesses, so one that is safe under the leader has to do.
        local motions = self:way_to_evidence(self.guesses, self:leader())
        -- Until a block stands, nothing else tells. A power cut is far more common than a crash.
        if not motions then return flawless(self.guesses) or flawless(self.guesses, "current") end
        self:gather(self.guesses, motions)
    end
    return self.guesses[1]
end

--- Fly home by one guess after another. Returns the one under which the chest was there, or nil.
function Search:find_home()
    for _ = 1, MOST_FLIGHTS do
        local guess = self:leader()
        local motions = guess.strikes < 2 * HOPELESS and self:way_home(guess)
        if motions and self:follow(motions) then
            if depot.is_block(self.job, self:look("forward")) and depot.open(pose.TOWARDS_DEPOT) then
                local found = self:choose_at_depot()
                if not found or self.job.terrain:is_free(found.pose, found.done) then return found end
            else
                motions = nil
            end
        end
        -- Under a wrong guess home may lie inside a hill, whose whole surface the turtle would try.
        guess.flights = (guess.flights or 0) + 1
        if guess.flights % FLIGHTS_PER_STRIKE == 0 then guess.strikes = guess.strikes + 1 end
        if not motions then self:set_aside(guess) end
        if #self.all == 0 then return nil end
        self:shortlist()
    end
end

function Search:identify()
    local job = self.job
    local current = 0
    for _, guess in ipairs(self.guesses) do current = current + (guess.origin == "current" and 1 or 0) end
    if current > MOST_CURRENT_GUESSES then return nil end
    -- Other turtles may stand in the way home, so a member of a crew goes there only if it must.
    local relies_on_home = job.progress.chest and not job.crew
    self:narrow(relies_on_home)
    local best = #self.guesses == 1 and self.guesses[1] or flawless(self.guesses)
    if best and best.strikes < HOPELESS then
        -- The fuel level and the items together are evidence too.
        local is_matched = job.crew and fuel.level() < math.huge and #(best.times or {}) > 0
        local is_borne_out = (best.hits >= CONVINCING_HITS or is_matched) and best.strikes == 0 and not relies_on_home
        local is_unchallenged = best.origin == "current" and (best.hits > 0 or best.strikes == 0)
        local is_inside = job.terrain:is_free(best.pose, best.done)
        if (is_borne_out or is_unchallenged) and (is_inside or not job.progress.chest) then return best end
    end
    local found = job.progress.chest and self:find_home()
    if not (found and job.crew) then return found or nil end
    -- Every modem of the row looks like its own.
    self.all, found.hits = { found }, 0
    self:shortlist()
    self:narrow(false)
    return found.strikes < Evidence.DECISIVE and found or nil
end

--- The true one among some guesses, or nil if the world does not tell. It is the progress's only one.
-- @tparam table changing The cells that the command in hand may have changed already.
return function(job, guesses, changing)
    local search = setmetatable({ job = job, all = guesses, at = pose.HOME, blocked = {}, aside = {} }, Search)
    for _, guess in ipairs(guesses) do guess.start = guess.pose end
    search.evidence = Evidence.new(job, changing)
    search:sense_depot()
    search:shortlist()
    local found = search:identify()
    if found then found.pose, job.progress.guesses = pose.seen_from(found.start, search.at), { found } end
    return found
end
