--- Learns the land from what the turtle digs, and tells the player what the rest of it will take.
--
-- The passes go from the top down, so a column is known from the moment that its surface is met.

local fuel = require("runtime.fuel")
local sight = require("runtime.sight")

-- These follow turtlegp/ground/work.py.
local STACK, PARTIAL_STACKS, SPOIL_PER_TRIP = 64, 8, 256
local ACTION_TICKS = 8
-- A block of foundation takes a move down, a move up and a place.
local FOUNDATION_ACTIONS = 3
-- The player is told again once the land turns out to be this much more.
local NEWS = 1.25

local Forecast = {}
Forecast.__index = Forecast

--- `surfaces` has the lowest cell seen in each column, where that was land. `below` counts the cells
-- under those, and `above_home` the ones among them that the plan's own time leaves out.
function Forecast.new(job)
    return setmetatable({
        job = job, surfaces = {}, dug = 0, below = 0, above_home = 0, told = 0, footings = 0,
    }, Forecast)
end

function Forecast:count(y, sign)
    if not y then return end
    self.below = self.below + sign * (y - self.job.plan.ground.floor)
    self.above_home = self.above_home + sign * math.max(y, 0)
end

--- Take note of what a dig found in a cell.
function Forecast:note(cell, block)
    local size = self.job.plan.size
    self.dug = self.dug + (block and 1 or 0)
    if cell.x < 1 or cell.z < 1 or cell.x > size[1] - 2 or cell.z > size[3] - 2 then return end
    local column = cell.x * size[3] + cell.z
    local surface = self.surfaces[column]
    if surface and surface < cell.y then return end
    self:count(surface, -1)
    self.surfaces[column] = sight.is_solid(block) and not block.name:find("_leaves$") and cell.y or nil
    self:count(self.surfaces[column], 1)
end

function Forecast:trip_moves()
    local size = self.job.plan.size
    return math.floor(self.below / SPOIL_PER_TRIP) * (size[1] + size[2] + size[3])
end

function Forecast:announce()
    local job, total = self.job, self.dug + self.below
    local slots = math.min(total, math.ceil(total / STACK) + PARTIAL_STACKS)
    local coal = fuel.coal_for(job.leg:fuel_order().least + job.leg.later_fuel + self:trip_moves())
    local land = self.below > 0 and ("I have found about %d blocks of land so far."):format(total)
        or ("The land is dug: %d blocks."):format(total)
    local needs = "%s They need up to %d slots in the chest. The rest of the job takes %s more coal from it."
    job.screen:notice(needs:format(land, slots, coal > 0 and coal or "no"))
    self.told = total
end

--- Bring the host and the player up to date after a dig or a look.
-- @tparam[opt] table foundation The job's, if it has one.
function Forecast:report(foundation)
    local job, ground = self.job, self.job.plan.ground
    local is_last = job.plan.first + job.count == ground.last
    if is_last then self.below, self.above_home = 0, 0 end
    local has_descended = self.layer and job.here.y < self.layer
    local is_news = self.dug + self.below > self.told * (is_last and 1 or NEWS)
    if is_news and (is_last or has_descended and self.below > 0) then self:announce() end
    self.layer = job.here.y

    local actions = self.above_home + self:trip_moves()
    if foundation and self.footings > 0 and not is_last then
        actions = actions + FOUNDATION_ACTIONS * foundation.placed / self.footings * (ground.footings - self.footings)
    end
    job.host.extra(math.floor(math.max(actions, 0) * ACTION_TICKS))
end

return Forecast
