--- The real places, digs and looks. Each can be begun again after a power cut, and happens once.

local Screen = require("runtime.screen")
local Terrain = require("runtime.terrain")
local inventory = require("runtime.inventory")
local pose = require("runtime.pose")
local sight = require("runtime.sight")

local PLACES = { forward = "place", up = "placeUp", down = "placeDown" }
local TALLEST_GRASS = 2
-- Seconds. A flower on the wrong ground will never stand, but a sheep may yet walk off.
local FRAGILE_PATIENCE = 10

local Hands = {}
Hands.__index = Hands

function Hands.new(job)
    return setmetatable({ job = job }, Hands)
end

--- Take the program's pose, and return whether it could. The heading is left alone where it makes no difference.
function Hands:reach(side, item)
    local job = self.job
    if not job.pilot:rejoin() then return false end
    if side == "forward" or item and item.is_oriented then job.pilot:face(job.here.heading) end
    return true
end

--- Look at the cell on one side, and tell the host.
function Hands:report(side)
    local cell, block = pose.after(self.job.here, side), sight.look(side)
    self.job.host.see(cell.x, cell.y, cell.z, block)
    return block
end

function Hands:inspect(side)
    if not self:reach(side) then return end
    self.job.progress:save()
    self:report(side)
end

--- Take away a block that a plan has placed, or that a repair replaces.
function Hands:dig(side)
    local job = self.job
    local cell = pose.after(job.here, side)
    local obstruction = job.obstacles:meet(cell)
    while self:reach(side) do
        local block = self:report(side)
        if not block or sight.is_fluid(block) then break end
        -- A repair's new block may have outlived a rollback.
        if job.is_retracing() and job.plan.standing and obstruction:is_as_planned(block) then break end
        -- A bed or a chest may go only if the plan has that very block there.
        local item = job.terrain:get(cell)
        if type(item) ~= "table" then item = job.materials[block.name] and job.final_item(cell) end
        local dug, problem = job.obstacles:dig(side, block, item and item.name == block.name)
        if not dug then obstruction:wait(obstruction:describe(block, problem)) end
    end
    job.screen:carry_on()
end

--- Whether a place that a power cut interrupted, or that came before a rollback, has gone through.
function Hands:was_placed(side, item, is_doubling)
    local job, block = self.job, sight.look(side)
    if not block then return false end
    local half = block.state and block.state.type
    if is_doubling and half then return half == "double" end
    if job.progress.placing and inventory.count(item.name) < job.progress.placing then return true end
    if is_doubling then return false end
    local finish = job.finisher:of(pose.after(job.here, side), item)
    if block.name == item.name or finish and job.finisher.is_met(finish, block) then return true end
    -- A torch or a seed has another name as a block. With `clear`, anything else is an obstacle to dig.
    return job.is_retracing() and item.is_fragile and sight.is_solid(block) and not job.plan.clear
end

--- Whether the land round a cell may well hold something to click: a hill, or deep snow.
function Hands:is_rough(cell)
    local progress = self.job.progress
    return progress.cleared > 0 or progress.snow ~= nil and cell.y == 0
end

--- The sides of a cell on which the plan counts on there being nothing, and the turtle has not been.
function Hands:unproven_sides(cell, side, item)
    local terrain, sides = self.job.terrain, {}
    local _, second_side = Terrain.second_cell(cell, item)
    for _, neighbour in ipairs(sight.SIDES) do
        local is_clicked = neighbour == side or neighbour == "down" and side == "forward"
        local beyond = pose.after(cell, neighbour)
        local is_unproven = terrain:is_free(beyond) and terrain:get(beyond) ~= Terrain.OPEN
        if neighbour == second_side or is_clicked and is_unproven and self:is_rough(cell) then
            sides[#sides + 1] = neighbour
        end
    end
    return sides
end

--- Whether a block is another member of the crew, or the work of one, which is not on this turtle's map.
function Hands:is_crews(cell, block)
    local item = self.job.crew and self.job.final_item(cell)
    return self.job.crew and not sight.is_natural(block) or item and sight.is_made_of(block, item.name)
end

--- Step into a cell, which rids it of grass or snow, and from there free some of its neighbours.
function Hands:clear_by_entering(cell, sides)
    local job = self.job
    if not job.pilot:step(cell) then return end
    for _, side in ipairs(sides) do
        local obstruction, block = job.obstacles:meet(pose.after(cell, side)), nil
        repeat
            if block and not obstruction:go_on(side, block) then break end
            job.pilot:face(cell.heading)
            block = sight.look(side)
        until not sight.is_solid(block) or self:is_crews(pose.after(cell, side), block)
        if sight.is_snow(block) and (tonumber(block.state and block.state.layers) or 1) > 1 then
            job.pilot:step(pose.after(cell, side))
            job.pilot:step(cell)
        end
    end
    job.pilot:step(job.here)
end

--- Use an item once on one side. Returns what the turtle API does.
-- @tparam[opt] string text For a sign.
function Hands.apply(side, name, text)
    inventory.select(inventory.find(name))
    if text then return turtle[PLACES[side]](text) end
    return turtle[PLACES[side]]()
end

function Hands:attempt(side, item)
    local job, progress = self.job, self.job.progress
    local finish = job.finisher:of(pose.after(job.here, side), item)
    progress.placing = inventory.count(item.name)
    progress:save()
    local placed, problem = Hands.apply(side, item.name, finish and finish.text)
    if not placed then progress.placing = nil end
    return placed, problem
end

--- Keep trying to place an item. Returns false if it is to be left out.
function Hands:persist(side, item, is_doubling)
    local job = self.job
    local cell = pose.after(job.here, side)
    local obstruction, may_enter, has_failed = job.obstacles:meet(cell), not is_doubling, false
    -- Grass in the cell would be clicked, as would a hill behind it, and that turns a block another way.
    local is_wary = item.is_oriented and not is_doubling and (cell.y < TALLEST_GRASS or job.plan.clear)
    while job.supply:provide(item) and self:reach(side, item) do
        local block = (is_wary or has_failed) and sight.look(side) or nil
        local is_same = block and block.name == item.name
        if not has_failed and job.finisher:prime(side, item, block) then block, may_enter = nil, false end
        if sight.is_snow(block) then job.progress.snow = "snow" end
        local is_hemmed_in = has_failed or item.is_oriented and self:is_rough(cell)
        local sides = may_enter and (is_hemmed_in or block) and self:unproven_sides(cell, side, item) or {}
        if sight.is_solid(block) and not (is_same and is_doubling) then
            if is_same and not item.is_oriented then return true end
            if not obstruction:go_on(side, block) then return false end
        elseif may_enter and (sight.is_soft(block) or is_hemmed_in and #sides > 0) then
            self:clear_by_entering(cell, sides)
            may_enter = false
        else
            local placed, problem = self:attempt(side, item)
            if placed then return true end
            local is_protected = tostring(problem):find("protected")
            local may_give_up = (item.is_fragile or job.plan.skip_missing) and not is_protected
            local text = obstruction:describe(nil, problem) .. " Press S to leave the block out."
            local is_hopeless = may_give_up and obstruction.waited >= FRAGILE_PATIENCE
            if is_hopeless or has_failed and obstruction:wait(text) == "s" then
                job.screen:say(("%s will not go at %s."):format(Screen.short(item.name), pose.describe(cell)))
                return false
            end
            has_failed = true
        end
    end
    return false
end

--- Place an item on one side, and finish it.
-- @tparam boolean is_doubling Whether it is a slab that joins another.
function Hands:place(side, item, is_doubling)
    local job, progress = self.job, self.job.progress
    local is_placed, is_interrupted = false, progress.placing or job.is_retracing()
    if is_interrupted then
        if not self:reach(side, item) then return end
        is_placed = self:was_placed(side, item, is_doubling)
    end
    if not is_placed then
        progress.placing = nil
        is_placed = self:persist(side, item, is_doubling)
    end
    job.screen:carry_on()
    if is_placed then job.finisher:finish(side, item) end
    local is_there = self:reach(side) and self:report(side)
    if not is_placed or not is_there and item.is_fragile then
        progress.skipped, progress.skipped_items[item.number] = progress.skipped + 1, true
    end
    progress.placing, job.loader.in_hand = nil, nil
end

return Hands
