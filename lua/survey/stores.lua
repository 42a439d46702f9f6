--- Brings the turtle home in time for more fuel, and to unload what it has dug.

local Chest = require("runtime.chest")
local fuel = require("runtime.fuel")
local inventory = require("runtime.inventory")
local pose = require("runtime.pose")
local scout = require("survey.scout")

-- Moves beyond the way home, for detours and for finding its bearings.
local RESERVE = 20
local POLL_SECONDS = 2
local SLOTS = 16

local Stores = {}
Stores.__index = Stores

--- Make the stores of a job, whose `order`, `terrain`, `pilot`, `explorer` and `screen` they use.
function Stores.new(job)
    return setmetatable({ job = job, safe_level = math.huge }, Stores)
end

function Stores:way_home()
    return #(scout.way_to(self.job.terrain, self.job.pilot:pose(), pose.HOME) or {})
end

--- Whether one more move leaves enough to get home. The way is measured again only when half the spare is gone.
function Stores:has_fuel()
    if fuel.level() == math.huge or fuel.level() > self.safe_level then return true end
    local needed = self:way_home() + RESERVE
    self.safe_level = (fuel.level() + needed) / 2 + 1
    return fuel.level() > needed
end

--- Whether the turtle may make another motion before it visits the chest.
function Stores:suffice(needs_digging)
    return self:has_fuel() and not (needs_digging and not inventory.find(nil))
end

function Stores:refuel(least, chest)
    local job = self.job
    local unseen_share = 1 - job.terrain.seen / (job.order.size[1] * job.order.size[2] * job.order.size[3])
    local wish = least + math.ceil(job.order.fuel * unseen_share)
    job.progress:save()
    fuel.fill({ least = least, enough = wish, wish = wish, spared = job.materials }, chest and function(name, count)
        if inventory.find(nil) then chest:take(name, count) end
    end)
    job.progress:save()
    return fuel.coal_for(wish)
end

local function unload(chest)
    for slot = 1, SLOTS do
        if turtle.getItemCount(slot) > 0 and not chest:put(slot) then return end
    end
end

--- Have fuel to come back here and go on, and a free slot if it digs, going home for them if need be.
function Stores:replenish()
    local job = self.job
    local least = 2 * (self:way_home() + RESERVE)
    local function lacks_room() return job.order.dig and not inventory.find(nil) end
    self.safe_level = math.huge
    self:refuel(least)
    if fuel.level() >= least and not lacks_room() then return end

    job.explorer:go_to(pose.AT_CHEST)
    while true do
        local chest = Chest.open("forward")
        if chest and lacks_room() then unload(chest) end
        local coal = self:refuel(least, chest)
        if lacks_room() then
            job.screen:ask("I have no room for what I dig. Empty " .. (chest and "the chest." or "my inventory."))
        elseif fuel.level() < least then
            job.screen:ask(("I need fuel. Put %d coal in %s."):format(coal, chest and "the chest" or "my inventory"))
        else
            return job.screen:carry_on()
        end
        sleep(POLL_SECONDS)
    end
end

return Stores
