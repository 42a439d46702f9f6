--- Tells when the turtle must go home for fuel or to unload what it has dug, and does both there.

local depot = require("runtime.depot")
local fuel = require("runtime.fuel")
local inventory = require("runtime.inventory")
local pose = require("runtime.pose")
local scout = require("survey.scout")

-- Moves beyond the way home, for detours.
local RESERVE = 20
local FACING_THE_CHEST = 2

local Supplies = {}
Supplies.__index = Supplies

--- Look after a job, whose `order`, `chart`, `tracker` and `screen` this uses.
function Supplies.new(job)
    return setmetatable({ job = job, safe_level = math.huge, next_trip = 2 * RESERVE }, Supplies)
end

function Supplies:way_home()
    return #(scout.way_to(self.job.chart, self.job.tracker.at, pose.HOME) or {})
end

--- Burn fuel for at least so many moves, and for the rest of the survey if there is enough.
-- @treturn number How much coal is still wanted.
function Supplies:refuel(least, chest)
    local job, size = self.job, self.job.order.size
    local wish = least + math.ceil(job.order.fuel * (1 - job.chart.seen / (size[1] * size[2] * size[3])))
    job.tracker:save(nil, true)
    fuel.fill({ least = least, enough = wish, wish = wish, spared = job.order.spared }, chest and function(name, count)
        if inventory.find(nil) then chest:take(name, count) end
    end)
    job.tracker:save()
    self.safe_level = math.huge
    return fuel.coal_for(wish)
end

--- Whether one more move leaves enough to get home. The way is measured again only when half the spare is gone.
function Supplies:has_fuel()
    if fuel.level() == math.huge or fuel.level() > self.safe_level then return true end
    local needed = self:way_home() + RESERVE
    if fuel.level() <= needed then self:refuel(2 * needed) end
    self.safe_level, self.next_trip = (fuel.level() + needed) / 2 + 1, 2 * needed
    return fuel.level() > needed
end

function Supplies:lacks_room()
    return self.job.order.dig and not inventory.find(nil)
end

--- Whether the turtle may make another motion before it visits the chest.
function Supplies:suffice(needs_digging)
    return self:has_fuel() and not (needs_digging and self:lacks_room())
end

function Supplies:wait_for_fuel()
    self:refuel(1)
    while fuel.level() == 0 do
        self.job.screen:wait("Out of fuel near " .. pose.describe(self.job.tracker.at) .. ". Put coal in my inventory.")
        self:refuel(1)
    end
    self.job.screen:carry_on()
end

local function unload(chest)
    for slot = 1, inventory.SLOTS do
        if turtle.getItemCount(slot) > 0 and not chest:put(slot) then return end
    end
end

--- At home, with the chest behind: get fuel for so many moves, and a free slot if the turtle digs.
-- @tparam function turn Makes a turn.
function Supplies:fill_tank(least, turn)
    local screen = self.job.screen
    least = math.min(least, tonumber(turtle.getFuelLimit()) or least)
    if fuel.level() >= least and not self:lacks_room() then return end
    for _ = 1, 2 do turn("turnRight") end
    while true do
        local chest = depot.await(FACING_THE_CHEST)
        if chest and self:lacks_room() then unload(chest) end
        local coal, where = self:refuel(least, chest), chest and "the chest" or "my inventory"
        if self:lacks_room() then
            screen:wait("I have no room for what I dig. Empty " .. where .. ".")
        elseif fuel.level() < least then
            screen:wait(("I need fuel. Put %d coal in %s."):format(coal, where))
        else
            break
        end
    end
    screen:carry_on()
    for _ = 1, 2 do turn("turnRight") end
end

--- At home: have enough to fly back to where the turtle came from, and to go on.
function Supplies:replenish()
    self:fill_tank(self.next_trip, function(turn) self.job.tracker:attempt(turn) end)
end

return Supplies
