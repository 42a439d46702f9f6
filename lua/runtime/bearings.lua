--- Finds out where the turtle is after a power cut.
--
-- The motion in flight leaves two poses, and a further cut may leave more. The turtle makes only
-- motions that are safe in all of them, and looks where they expect different things. A guess gets
-- a strike only for a sight that cannot be if it is right, so unknown terrain misleads nobody.

local Chest = require("runtime.chest")
local Terrain = require("runtime.terrain")
local fuel = require("runtime.fuel")
local inventory = require("runtime.inventory")
local path = require("runtime.path")
local pose = require("runtime.pose")
local sight = require("runtime.sight")

-- One strike may come from a block that somebody took, so it takes two to drop a guess.
local DECISIVE, HOPELESS = 2, 4
local CHEST, GROUND = "chest", "ground"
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
    if not is_explained or inventory.is_empty() or #guesses ~= 1 or progress.doubt then progress.doubt = "unsure" end
    if progress.doubt and Chest.open("back") then add(guesses, guess_at(pose.HOME)) end
    progress.guesses = guesses
end

local Search = {}
Search.__index = Search

--- What must be in a cell: an item, `CHEST`, `GROUND`, `Terrain.STANDING`, `Terrain.OPEN`, or nil.
function Search:expected(cell)
    if cell.y == -1 then return GROUND end
    if pose.distance(cell, pose.CHEST) == 0 then return self.progress.chest and CHEST end
    local content = not self.changing[pose.key(cell)] and self.terrain:get(cell)
    if type(content) == "table" then
        return not content.is_frail and not self.progress.skipped_items[content.number] and content or nil
    end
    return (content == Terrain.OPEN or content == Terrain.STANDING) and content or nil
end

local function is_landmark(expected)
    return expected ~= nil and expected ~= Terrain.OPEN
end

--- Whether a look at a cell, given as seen from the turtle, may tell something new.
function Search:is_telling(relative)
    local guesses, landmarks, kinds, last = self.progress.guesses, 0, 0, false
    for _, guess in ipairs(guesses) do
        local cell = pose.seen_from(guess.pose, relative)
        if guess.seen[pose.key(cell)] then return false end
        local expected = self:expected(cell)
        if is_landmark(expected) then landmarks = landmarks + 1 end
        if expected ~= last then kinds, last = kinds + 1, expected end
    end
    if #guesses == 1 then return landmarks > 0 and last ~= GROUND end
    return landmarks > 0 and kinds > 1
end

function Search:telling_side(relative)
    for _, side in ipairs(sight.SIDES) do
        if self:is_telling(pose.after(relative, side)) then return side end
    end
end

function Search:is_safe(relative)
    for _, guess in ipairs(self.progress.guesses) do
        local cell = pose.seen_from(guess.pose, relative)
        local key = pose.key(cell)
        if not self.terrain:is_free(cell) or guess.barred[key] then return false end
    end
    return true
end

local function strikes_for(expected, block, is_chest, is_recognised)
    local is_solid = sight.is_solid(block)
    if expected == CHEST then return is_chest and 0 or DECISIVE end
    if expected == Terrain.OPEN then return is_solid and (is_recognised and DECISIVE or 1) or 0 end
    if expected == GROUND or expected == Terrain.STANDING then return block and 0 or 1 end
    if not expected then return 0 end
    -- Dirt grows grass and copper weathers, so another name counts only if some guess expects it.
    return (not is_solid or is_recognised and block.name ~= expected.name) and 1 or 0
end

local function is_hit(expected, block, is_chest)
    if expected == Terrain.STANDING then return sight.is_solid(block) end
    return expected == CHEST and is_chest or type(expected) == "table" and block and block.name == expected.name
end

--- Look to one side, and drop the guesses that have fallen behind.
function Search:look(side)
    local block, guesses = sight.look(side), self.progress.guesses
    local is_chest, is_recognised, fewest = Chest.open(side) ~= nil, false, math.huge
    for _, guess in ipairs(guesses) do
        local cell = pose.after(guess.pose, side)
        guess.seen[pose.key(cell)], guess.expected = true, self:expected(cell)
        if is_hit(guess.expected, block, is_chest) then guess.hits, is_recognised = guess.hits + 1, true end
    end
    for _, guess in ipairs(guesses) do
        guess.strikes = guess.strikes + strikes_for(guess.expected, block, is_chest, is_recognised)
        fewest = math.min(fewest, guess.strikes)
    end
    for index = #guesses, 1, -1 do
        if guesses[index].strikes >= math.min(fewest + DECISIVE, HOPELESS) and #guesses > 1 then
            table.remove(guesses, index)
        end
    end
    self.progress:save()
end

--- Go to the nearest telling look and take it. Returns false if none is left.
function Search:advance()
    local function is_goal(relative) return self:telling_side(relative) ~= nil end
    local motions = path.search(pose.HOME, function(cell) return fuel.level() > 0 and self:is_safe(cell) end, is_goal)
    if not motions then return false end
    for _, motion in ipairs(motions) do
        if not self.pilot:attempt(motion) then
            for _, guess in ipairs(self.progress.guesses) do
                guess.barred[pose.key(pose.after(guess.pose, motion))] = true
            end
            return true
        end
    end
    self:look(self:telling_side(pose.HOME))
    return true
end

--- The right guess, or nil if none can be trusted.
function Search:run()
    local guesses = self.progress.guesses
    for _, guess in ipairs(guesses) do guess.seen, guess.barred = {}, {} end
    repeat
        if guesses[1].strikes >= HOPELESS and #guesses == 1 then return nil end
        if guesses[1].hits > 0 and #guesses == 1 then return guesses[1] end
    until not self:advance()

    -- There is nothing more to look at, as at the very start of a build.
    local flawless = {}
    for _, guess in ipairs(guesses) do flawless[#flawless + 1] = guess.strikes == 0 and guess or nil end
    return #flawless == 1 and flawless[1] or nil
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
    if not progress.doubt then return end

    local search = { progress = progress, terrain = job.terrain, pilot = job.pilot, changing = {} }
    for _, cell in ipairs(changing) do search.changing[pose.key(cell)] = true end
    local found = setmetatable(search, Search):run()
    progress.guesses, progress.doubt = { guess_at(found and found.pose or pose.HOME) }, not found and "lost" or nil
    progress:save()
    if not found then error(LOST, 0) end
end
