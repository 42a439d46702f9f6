--- What the world should look like from each pose that the turtle may have, and how it compares.
--
-- A guess earns a hit for a block of the build in its right place, and strikes for a sight that
-- should not be if the guess is right. Nothing is expected of the terrain outside the work area.

local Chest = require("runtime.chest")
local Terrain = require("runtime.terrain")
local pose = require("runtime.pose")
local sight = require("runtime.sight")

local CHEST, GROUND, UNBUILT = "chest", "ground", "unbuilt"
-- One strike may come from a block that somebody took, so it takes two to drop a guess.
local DECISIVE = 2

local Evidence = { DECISIVE = DECISIVE }
Evidence.__index = Evidence

--- Begin to weigh the guesses in a job's progress.
-- @tparam table changing The cells that the command in hand may have changed already.
function Evidence.new(job, changing)
    local self = setmetatable({ job = job, guesses = job.progress.guesses, changing = {} }, Evidence)
    for _, cell in ipairs(changing) do self.changing[pose.key(cell)] = true end
    for _, guess in ipairs(self.guesses) do guess.seen = {} end
    return self
end

--- What should be in a cell: an item, one of the words above or of `Terrain`, or nil for anything.
function Evidence:expected(cell)
    local terrain, progress = self.job.terrain, self.job.progress
    if cell.y == -1 then return terrain:contains(pose.after(cell, "up")) and GROUND or nil end
    if pose.distance(cell, pose.CHEST) == 0 then return progress.chest and CHEST end
    if self.changing[pose.key(cell)] then return nil end
    local content = terrain:get(cell)
    if type(content) == "table" then
        return not content.is_frail and not progress.skipped_items[content.number] and content or nil
    end
    if content == Terrain.OPEN or content == Terrain.STANDING then return content end
    return terrain:is_free(cell) and UNBUILT or nil
end

local function is_landmark(expected)
    return expected == CHEST or expected == Terrain.STANDING or type(expected) == "table"
end

--- Whether it is worth seeing if what one guess expects is there, given what another expects.
function Evidence:is_test(guess, expected, other)
    if expected == other then return false end
    if expected == GROUND then return other ~= nil end
    -- In a hill, the tunnel that the turtle has dug is a landmark too.
    if expected == Terrain.OPEN then return self.job.progress.cleared > 0 end
    return is_landmark(expected) and (other ~= nil or guess.hits == 0)
end

--- Whether a look at a cell, given as seen from the turtle, may tell something new.
function Evidence:is_telling(relative)
    local guesses, expected = self.guesses, {}
    for index, guess in ipairs(guesses) do
        local cell = pose.seen_from(guess.pose, relative)
        if guess.seen[pose.key(cell)] then return false end
        expected[index] = self:expected(cell)
    end
    if #guesses == 1 then return is_landmark(expected[1]) end
    for index, guess in ipairs(guesses) do
        for other = 1, #guesses do
            if self:is_test(guess, expected[index], expected[other]) then return true end
        end
    end
    return false
end

--- The side to look to from a pose that is given as seen from the turtle, or nil.
function Evidence:telling_side(relative)
    for _, side in ipairs(sight.SIDES) do
        if self:is_telling(pose.after(relative, side)) then return side end
    end
end

local function is_hit(expected, block, is_chest)
    if expected == Terrain.STANDING then return sight.is_solid(block) end
    return expected == CHEST and is_chest or type(expected) == "table" and block and block.name == expected.name
end

--- The strikes for a guess that did not hit. `is_known` says that another did.
function Evidence:strikes(expected, block, is_chest, is_known)
    local is_solid = sight.is_solid(block)
    if expected == CHEST then return DECISIVE end
    if expected == Terrain.OPEN then
        return is_known and DECISIVE or is_solid and not sight.can_fall(block) and 1 or 0
    end
    if expected == GROUND or expected == Terrain.STANDING then return block and 0 or 1 end
    if is_chest and is_known then return expected == UNBUILT and DECISIVE or 1 end
    -- With `clear`, the work area may be full of the very stone that the build is made of.
    if expected == UNBUILT then return is_known and not self.job.plan.clear and 1 or 0 end
    -- Dirt grows grass and copper weathers, so another name counts only if another guess expects it.
    return expected and (is_known or not is_solid) and 1 or 0
end

--- Look to one side, and drop the guesses that have fallen behind.
function Evidence:look(side)
    local block, guesses, expected = sight.look(side), self.guesses, {}
    local is_chest, is_known, fewest = Chest.open(side) ~= nil, false, math.huge
    for _, guess in ipairs(guesses) do
        local cell = pose.after(guess.pose, side)
        guess.seen[pose.key(cell)], expected[guess] = true, self:expected(cell)
        is_known = is_known or is_hit(expected[guess], block, is_chest)
    end
    for _, guess in ipairs(guesses) do
        if is_hit(expected[guess], block, is_chest) then
            guess.hits = guess.hits + 1
        else
            guess.strikes = guess.strikes + self:strikes(expected[guess], block, is_chest, is_known)
        end
        fewest = math.min(fewest, guess.strikes)
    end
    for index = #guesses, 1, -1 do
        if guesses[index].strikes >= fewest + DECISIVE then table.remove(guesses, index) end
    end
    return fewest
end

return Evidence
