--- What the world should look like from each pose that the turtle may have, and how it compares.
--
-- A guess earns a hit for a block of the build in its right place, and strikes for a sight that
-- should not be if the guess is right. The land outside the work area may be any that nature makes.

local Terrain = require("runtime.terrain")
local depot = require("runtime.depot")
local pose = require("runtime.pose")
local sight = require("runtime.sight")

local CHEST, GROUND, UNBUILT, OUTSIDE, ANYTHING = "chest", "ground", "unbuilt", "outside", "anything"
-- One strike may come from a block that somebody took, so it takes two to set a guess aside.
local DECISIVE = 2

local Evidence = { DECISIVE = DECISIVE }
Evidence.__index = Evidence

--- Begin to weigh guesses. Cells are given as seen from where the turtle is now, each guess's `start`.
-- @tparam table changing The cells that the command in hand may have changed already.
function Evidence.new(job, changing)
    local self = setmetatable({ job = job, changing = {}, seen = {} }, Evidence)
    for _, cell in ipairs(changing) do self.changing[pose.key(cell)] = true end
    return self
end

--- What a guess expects in a cell: an item, or one of the words above or of `Terrain`.
function Evidence:expected(guess, relative)
    local job, cell = self.job, pose.seen_from(guess.start, relative)
    local terrain, progress = job.terrain, job.progress
    if depot.is_cell(job, cell) then return progress.chest and CHEST or ANYTHING end
    -- Ground work takes every cell that it has to dig for filled, and knows nothing of the floor.
    local knows_land = not job.plan.ground
    if cell.y == -1 and knows_land then return terrain:contains(pose.after(cell, "up")) and GROUND or OUTSIDE end
    if self.changing[pose.key(cell)] then return ANYTHING end
    if not terrain:contains(cell) then return OUTSIDE end
    local content = terrain:get(cell, guess.done)
    if guess.least and terrain:get(cell, guess.least) ~= content then return ANYTHING end
    if type(content) == "table" then
        return not content.is_fragile and not progress.skipped_items[content.number] and content or ANYTHING
    end
    if content == Terrain.OPEN or content == Terrain.STANDING and knows_land then return content end
    return content ~= Terrain.UNSURE and terrain:is_free(cell, guess.done) and UNBUILT or ANYTHING
end

local function is_landmark(expected)
    return expected == CHEST or expected == Terrain.STANDING or type(expected) == "table"
end

--- Whether a look at a cell may tell something new.
function Evidence:is_telling(guesses, relative)
    if self.seen[pose.key(relative)] then return false end
    local kinds, has_kind, lacks_hit = 0, {}, {}
    for _, guess in ipairs(guesses) do
        local expected = self:expected(guess, relative)
        if not has_kind[expected] then kinds, has_kind[expected] = kinds + 1, true end
        lacks_hit[expected] = lacks_hit[expected] or guess.hits == 0
    end
    -- A crew's modems do not tell where along the row a turtle is.
    if #guesses == 1 then return is_landmark((next(has_kind))) and not (has_kind[CHEST] and self.job.crew) end
    if kinds == 1 then return false end
    local is_contested = kinds - (has_kind[ANYTHING] and 1 or 0) - (has_kind[OUTSIDE] and 1 or 0) > 1
    for expected in pairs(has_kind) do
        if is_landmark(expected) and (is_contested or has_kind[OUTSIDE] or lacks_hit[expected]) then return true end
    end
    -- In a hill, the tunnel that the turtle has dug is a landmark too.
    local has_dug = self.job.progress.cleared > 0 or self.job.plan.ground ~= nil
    return has_kind[GROUND] and is_contested or has_kind[Terrain.OPEN] and has_dug or false
end

--- The side to look to from a pose, or nil.
function Evidence:telling_side(guesses, relative)
    for _, side in ipairs(sight.SIDES) do
        if self:is_telling(guesses, pose.after(relative, side)) then return side end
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
    if expected == OUTSIDE then return is_known and not sight.is_natural(block) and 1 or 0 end
    -- With `clear`, the work area may be full of the very stone that the build is made of.
    if expected == UNBUILT then return (is_known or is_solid) and not self.job.plan.clear and 1 or 0 end
    -- Dirt grows grass and copper weathers, so another name counts only if another guess expects it.
    return expected ~= ANYTHING and (is_known or not is_solid) and 1 or 0
end

--- Score the guesses by what is in a cell.
-- @tparam table|nil block What `sight.look` gave, or nil for a cell that the turtle has entered.
function Evidence:weigh(guesses, relative, block)
    local key = pose.key(relative)
    -- Another turtle says nothing of the cell that it is passing through.
    if self.seen[key] or block and sight.is_turtle(block) then
        self.seen[key] = true
        return
    end
    self.seen[key] = true
    local is_chest, is_known, expected = depot.is_block(self.job, block), false, {}
    for _, guess in ipairs(guesses) do
        expected[guess] = self:expected(guess, relative)
        is_known = is_known or is_hit(expected[guess], block, is_chest)
    end
    for _, guess in ipairs(guesses) do
        if is_hit(expected[guess], block, is_chest) then
            guess.hits = guess.hits + (expected[guess] == CHEST and DECISIVE or 1)
        else
            guess.strikes = guess.strikes + self:strikes(expected[guess], block, is_chest, is_known)
        end
    end
end

--- Score the guesses by a cell that is known only to hold no chest.
function Evidence:weigh_no_depot(guesses, relative)
    for _, guess in ipairs(self.job.progress.chest and guesses or {}) do
        local cell = pose.seen_from(guess.start, relative)
        if depot.is_cell(self.job, cell) then guess.strikes = guess.strikes + DECISIVE end
    end
end

return Evidence
