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

--- Step into a cell, which rids it of grass or snow. From there, free a door's or a bed's other cell.
function Hands:tread(cell, item)
    local job = self.job
    job.pilot:step(cell)
    local second, side = Terrain.second_cell(cell, item)
    local struggle = second and job.obstacles:meet(second)
    while second do
        job.pilot:face(cell.heading)
        local block = sight.look(side)
        if not sight.is_solid(block) then break end
        struggle:go_on(side, block)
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
    local struggle = job.obstacles:meet(cell)
    -- Grass in the cell would be clicked, and that turns a block another way.
    local must_look = item.is_fussy and not is_doubling and (cell.y < TALLEST_GRASS or job.plan.clear)
    local has_trodden = false
    while job.supply:provide(item) do
        self:reach(side, item)
        local block = must_look and sight.look(side) or nil
        local is_solid = sight.is_solid(block) and not (is_doubling and block.name == item.name)
        if is_solid and block.name == item.name and not item.is_fussy then
            return true
        elseif is_solid then
            struggle:go_on(side, block)
        elseif sight.is_soft(block) and not has_trodden then
            self:tread(cell, item)
            has_trodden = true
        elseif inventory.find(item.name) then
            local placed, problem = self:attempt(side, item)
            if placed then return true end
            if must_look and Terrain.second_cell(cell, item) and not has_trodden then
                self:tread(cell, item)
                has_trodden = true
            elseif must_look then
                if (item.is_frail or job.plan.skip_missing) and struggle.waited >= FRAIL_PATIENCE then
                    job.screen:say(("%s will not go at %s."):format(Screen.short(item.name), pose.describe(cell)))
                    return false
                end
                struggle:wait(nil, problem)
            end
            must_look = true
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
