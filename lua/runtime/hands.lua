--- The real places, digs and looks. Each can be begun again after a power cut, and happens once.

local Screen = require("runtime.screen")
local Terrain = require("runtime.terrain")
local inventory = require("runtime.inventory")
local pose = require("runtime.pose")
local sight = require("runtime.sight")

local PLACES = { forward = "place", up = "placeUp", down = "placeDown" }
local TALLEST_GRASS = 2
-- Seconds. A flower on the wrong ground will never stand, but a sheep may yet walk off.
local FRAIL_PATIENCE = 10

local Hands = {}
Hands.__index = Hands

function Hands.new(job)
    return setmetatable({ job = job }, Hands)
end

--- Take the program's pose. The heading is left alone where it makes no difference.
function Hands:reach(side, item)
    local job = self.job
    job.pilot:return_to(job.here)
    if side == "forward" or item and item.is_fussy then job.pilot:face(job.here.heading) end
end

--- Look at the cell on one side, and tell the host.
function Hands:report(side)
    local cell, block = pose.after(self.job.here, side), sight.look(side)
    self.job.host.see(cell.x, cell.y, cell.z, block)
    return block
end

function Hands:inspect(side)
    self:reach(side)
    self.job.progress:save()
    self:report(side)
end

function Hands:dig(side)
    local struggle = self.job.obstacles:meet(pose.after(self.job.here, side))
    while true do
        self:reach(side)
        local dug, problem = self.job.obstacles:dig(side)
        local block = self:report(side)
        if not sight.is_solid(block) then return self.job.screen:carry_on() end
        -- After a dig that worked, this is gravel that fell in, or a log that an axe only stripped.
        if not dug then struggle:wait(block, problem) end
    end
end

--- Whether the place that a power cut interrupted went through.
function Hands:was_placed(side, item, is_doubling)
    self:reach(side, item)
    local block = sight.look(side)
    if not block then return false end
    local half = block.state and block.state.type
    if is_doubling and half then return half == "double" end
    return inventory.count(item.name) < self.job.progress.placing or not is_doubling and block.name == item.name
end

--- Whether the terrain round a cell may well hold something to click: a hill, or deep snow.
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

--- Step into a cell, which rids it of grass or snow, and from there free some of its neighbours.
function Hands:tread(cell, sides)
    local job = self.job
    job.pilot:step(cell)
    for _, side in ipairs(sides) do
        local struggle, block = job.obstacles:meet(pose.after(cell, side)), nil
        repeat
            if block then struggle:go_on(side, block) end
            job.pilot:face(cell.heading)
            block = sight.look(side)
        until not sight.is_solid(block)
        if sight.is_snow(block) and (tonumber(block.state and block.state.layers) or 1) > 1 then
            job.pilot:step(pose.after(cell, side))
            job.pilot:step(cell)
        end
    end
    job.pilot:step(job.here)
end

function Hands:attempt(side, item)
    local progress = self.job.progress
    progress.placing = inventory.count(item.name)
    progress:save()
    inventory.select(inventory.find(item.name))
    local placed, problem = turtle[PLACES[side]]()
    if not placed then progress.placing = nil end
    return placed, problem
end

--- Keep trying to place an item. Returns false if it is to be left out.
function Hands:persist(side, item, is_doubling)
    local job = self.job
    local cell = pose.after(job.here, side)
    local struggle, may_tread, has_failed = job.obstacles:meet(cell), not is_doubling, false
    -- Grass in the cell would be clicked, as would a hill behind it, and that turns a block another way.
    local is_wary = item.is_fussy and not is_doubling and (cell.y < TALLEST_GRASS or job.plan.clear)
    while job.supply:provide(item) do
        self:reach(side, item)
        local block = (is_wary or has_failed) and sight.look(side) or nil
        local is_same = block and block.name == item.name
        if sight.is_snow(block) then job.progress.snow = "snow" end
        local is_hemmed_in = has_failed or item.is_fussy and self:is_rough(cell)
        local sides = may_tread and (is_hemmed_in or block) and self:unproven_sides(cell, side, item) or {}
        if sight.is_solid(block) and not (is_same and is_doubling) then
            if is_same and not item.is_fussy then return true end
            struggle:go_on(side, block)
        elseif may_tread and (sight.is_soft(block) or is_hemmed_in and #sides > 0) then
            self:tread(cell, sides)
            may_tread = false
        else
            local placed, problem = self:attempt(side, item)
            if placed then return true end
            if (item.is_frail or job.plan.skip_missing) and struggle.waited >= FRAIL_PATIENCE then
                job.screen:say(("%s will not go at %s."):format(Screen.short(item.name), pose.describe(cell)))
                return false
            end
            if has_failed then struggle:wait(nil, problem) end
            has_failed = true
        end
    end
    return false
end

--- Place an item on one side.
-- @tparam boolean is_doubling Whether it is a slab that joins another.
function Hands:place(side, item, is_doubling)
    local job, progress = self.job, self.job.progress
    local is_placed = progress.placing and self:was_placed(side, item, is_doubling)
    if not is_placed then
        progress.placing = nil
        is_placed = self:persist(side, item, is_doubling)
    end
    job.screen:carry_on()
    if not is_placed then self:reach(side) end
    if not self:report(side) or not is_placed then
        progress.skipped, progress.skipped_items[item.number] = progress.skipped + 1, true
    end
    progress.placing, job.supply.in_hand = nil, nil
end

return Hands
