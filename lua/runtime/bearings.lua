--- Finds out where the turtle is after a power cut.
--
-- The motion in flight leaves two poses, and a further cut may leave more. The turtle makes only
-- motions that are safe in all of them, and looks where they expect different things.

local Chest = require("runtime.chest")
local Evidence = require("runtime.evidence")
local fuel = require("runtime.fuel")
local inventory = require("runtime.inventory")
local path = require("runtime.path")
local pose = require("runtime.pose")
local sight = require("runtime.sight")

local HOPELESS = 2 * Evidence.DECISIVE
local MOST_POSES = 20000
local LOST = "I cannot tell where I am. Put me back at my start, with the chest behind me, and run me again."

local function guess_at(at)
    return { pose = at, strikes = 0, hits = 0 }
end

local function add(guesses, new)
    for _, guess in ipairs(guesses) do
        if pose.distance(guess.pose, new.pose) == 0 and guess.pose.heading == new.pose.heading then
            guess.strikes = math.min(guess.strikes, new.strikes)
            return
        end
    end
    guesses[#guesses + 1] = new
end

--- Allow for the motion in flight, and for a player having moved the turtle.
local function widen(progress)
    local motion, level = progress.motion, tonumber(turtle.getFuelLevel())
    local is_move = motion and not pose.is_turn(motion)
    local has_moved = is_move and level and progress.fuel == level + 1
    local is_explained = has_moved or progress.fuel == level
    local has_stayed = not motion or is_move and level and progress.fuel == level

    local guesses = {}
    for _, guess in ipairs(progress.guesses) do
        if not has_moved and not has_stayed then guess.hits = 0 end
        if not has_moved then add(guesses, guess) end
        if not has_stayed then
            add(guesses, { pose = pose.after(guess.pose, motion), strikes = guess.strikes, hits = guess.hits })
        end
    end
    if progress.doubt == "lost" then
        if not Chest.open("back") then error(LOST, 0) end
        guesses, progress.chest = {}, "chest"
    end
    -- A turtle that is picked up drops what it carries.
    local is_emptied = inventory.is_empty() and progress.placing ~= 1
    if not is_explained or is_emptied or #guesses ~= 1 or progress.doubt then progress.doubt = "unsure" end
    if progress.doubt and Chest.open("back") then add(guesses, guess_at(pose.HOME)) end
    progress.guesses = guesses
end

local Search = {}
Search.__index = Search

--- Whether a cell lies outside the work area, as far as a wrong heading could take the turtle.
function Search:is_nearby(cell)
    local size = self.terrain.size
    if cell.y < 0 or cell.y >= size[2] or math.abs(cell.x) + math.abs(cell.z) > 2 * (size[1] + size[3]) then
        return false
    end
    return not self.terrain:contains(cell) and pose.distance(cell, pose.CHEST) > 0
end

--- Whether a cell, given as seen from the turtle, is free whichever guess is right.
-- @tparam boolean may_stray Whether a cell outside the work area will do.
function Search:is_free(relative, may_stray)
    for _, guess in ipairs(self.guesses) do
        local cell = pose.seen_from(guess.pose, relative)
        local is_free = self.terrain:is_free(cell) or may_stray and self:is_nearby(cell)
        if not is_free or guess.barred[pose.key(cell)] then return false end
    end
    return true
end

--- Motions to a goal that are safe whichever guess is right, or nil.
function Search:way_to(is_goal, may_stray)
    -- At home the tank may not have been filled yet, and turning finds the chest.
    local may_move = fuel.level() > 0 or pose.distance(self.guesses[1].pose, pose.HOME) > 0
    local function is_open(relative, motion)
        -- The turtle can neither look nor dig behind it.
        if motion == "back" and self.job.progress.cleared > 0 then return false end
        return may_move and self:is_free(relative, may_stray and motion ~= "back")
    end
    local function to_nearest_home(relative)
        local least = math.huge
        for _, guess in ipairs(self.guesses) do
            least = math.min(least, pose.distance(pose.seen_from(guess.pose, relative), pose.HOME))
        end
        return least
    end
    return path.search(pose.HOME, is_open, is_goal, nil, MOST_POSES)
        or path.search(pose.HOME, is_open, is_goal, to_nearest_home, MOST_POSES)
end

--- Try a motion. Outside the work area, even grass is in the way.
function Search:attempt(motion)
    local job = self.job
    if not pose.is_turn(motion) and not self:is_free(pose.after(pose.HOME, motion)) then
        local block = sight.look(motion)
        return not sight.is_solid(block) and not sight.is_soft(block) and job.pilot:attempt(motion)
    end
    while not job.pilot:attempt(motion) do
        if motion == "back" or not job.obstacles:clear_at_once(motion) then return false end
    end
    return true
end

--- Make motions until one is blocked. Returns whether none was.
function Search:follow(motions)
    for _, motion in ipairs(motions) do
        if not self:attempt(motion) then
            for _, guess in ipairs(self.guesses) do guess.barred[pose.key(pose.after(guess.pose, motion))] = true end
            return false
        end
    end
    return true
end

function Search:flawless()
    local found = {}
    for _, guess in ipairs(self.guesses) do found[#found + 1] = guess.strikes == 0 and guess or nil end
    return found
end

--- Look until one guess is left and has been borne out. Returns it, or nil.
function Search:identify(evidence)
    local guesses = self.guesses
    local function is_goal(relative) return evidence:telling_side(relative) ~= nil end
    while #guesses > 1 or guesses[1].hits == 0 do
        local motions = self:way_to(is_goal)
        if not motions then
            local flawless = self:flawless()
            if #flawless == 1 then return flawless[1] end
            -- Far from any block, the way to one under this guess leads out of the area under that.
            motions = #guesses > 1 and self:way_to(is_goal, true)
            if not motions then return nil end
        end
        if self:follow(motions) and evidence:look(evidence:telling_side(pose.HOME)) >= HOPELESS then return nil end
        self.job.progress:save()
    end
    return guesses[1]
end

--- Come back into the work area. Returns whether there was a way.
function Search:return_inside(guess)
    local function is_inside(relative) return self.terrain:is_free(pose.seen_from(guess.pose, relative)) end
    while not self.terrain:contains(guess.pose) do
        local motions = self:way_to(is_inside, true)
        if not motions then return false end
        self:follow(motions)
    end
    return true
end

--- Leave the job's progress with the one true pose.
-- @tparam table changing The cells that the command in hand may have changed already.
-- @throws If the world does not tell.
return function(job, changing)
    local progress = job.progress
    -- A command that was queued before the cut still runs, and this one waits for it.
    sight.look("down")
    widen(progress)
    progress:save()
    for _, cell in ipairs(progress.placing and changing or {}) do job.pilot.barred[pose.key(cell)] = true end
    if not progress.doubt then return end

    local search = setmetatable({ guesses = progress.guesses, terrain = job.terrain, job = job }, Search)
    for _, guess in ipairs(search.guesses) do guess.barred = setmetatable({}, { __index = job.pilot.barred }) end
    local found = search:identify(Evidence.new(job, changing))
    if found then
        progress.guesses = { found }
        search.guesses = progress.guesses
    end
    local is_found = found and search:return_inside(found)
    progress.guesses = { guess_at(is_found and found.pose or pose.HOME) }
    progress.doubt = not is_found and "lost" or nil
    progress:save()
    if not is_found then error(LOST, 0) end
end
