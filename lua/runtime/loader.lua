--- Moves items between a turtle and its depot, so that it holds what its leg needs.

local fuel = require("runtime.fuel")
local inventory = require("runtime.inventory")
local tool = require("runtime.tool")

-- Slots kept free once there has been land to dig.
local SPOIL_SLOTS = 4

local Loader = { SPOIL_SLOTS = SPOIL_SLOTS }
Loader.__index = Loader

--- Load for a job. `in_hand` names the item about to be placed, and `is_full` tells that the depot took no more.
function Loader.new(job)
    return setmetatable({ job = job, leg = job.leg }, Loader)
end

--- Put stacks into a depot until so many slots are free, and return whether they are.
-- @tparam boolean is_urgent Whether even those that the leg needs may go.
function Loader:unload(source, slots, is_urgent)
    local function may_go(name) return is_urgent and name ~= self.in_hand end
    while inventory.free_slots() < slots do
        local slot = inventory.find_spare(self.leg.needs, may_go, self.job.plan.tools)
        if not slot then return false end
        if not source:put(slot) then
            self.is_full = true
            return false
        end
    end
    return true
end

--- Take up to a stack. Returns how many came, or nil if there is no room for any.
function Loader:fetch(source, name, count, is_urgent)
    local slots = 1 + (self.job.progress.cleared > 0 and not is_urgent and not self.job.crew and SPOIL_SLOTS or 0)
    if not inventory.find_started(name) and inventory.free_slots() < slots then
        if not source:counts()[name] then return 0 end
        if not self:unload(source, slots, is_urgent) then return nil end
    end
    local taken = source:take(name, count)
    if not taken then self.is_full = true end
    return taken
end

--- Burn what the turtle carries, and then what a depot holds if there is one.
function Loader:refuel(source, order)
    local function fetch(name, count) self:fetch(source, name, count, true) end
    fuel.fill(order or self.leg:fuel_order(), source and fetch)
end

--- The plan's tools that the turtle lacks, after taking those that a depot has.
function Loader:take_tools(source)
    local lacking = {}
    for _, name in ipairs(self.job.plan.tools or {}) do
        local is_worn = name:find(":diamond_")
        local function has()
            if not is_worn then return inventory.find(name) end
            -- Only putting a tool on shows that the mod accepts it, and once is enough.
            local is_carried = inventory.find(name) or inventory.find(name .. "{}")
            return self.job.progress.loaded > 0 and is_carried or tool.equip(name)
        end
        -- Even a new tool may have data of its own.
        for _, kind in ipairs({ name, is_worn and name .. "{}" or nil }) do
            if source and not has() then self:fetch(source, kind, 1, true) end
        end
        lacking[#lacking + 1] = not has() and name or nil
    end
    return lacking
end

--- Take what there is of the leg's needs. Returns the items that the depot is out of.
function Loader:take_load(source)
    self:refuel(source)
    if not source then return self.leg:lacking() end
    local missing = {}
    for _, name in ipairs(self.leg:lacking(self.in_hand)) do
        local taken
        repeat
            taken = self:fetch(source, name, self.leg:lack_of(name), name == self.in_hand and not inventory.find(name))
        until not taken or taken <= 0 or self.leg:lack_of(name) <= 0
        -- What finds no slot is fetched on a trip of its own, once it is needed.
        if self.leg:lack_of(name) > 0 and (taken or self.is_full) then missing[#missing + 1] = name end
    end
    return missing
end

return Loader
