--- Keeps the turtle in materials and fuel, leg by leg.

local Chest = require("runtime.chest")
local Screen = require("runtime.screen")
local fuel = require("runtime.fuel")
local inventory = require("runtime.inventory")
local pose = require("runtime.pose")
local sight = require("runtime.sight")

-- Slots kept free once there has been terrain to dig.
local SPOIL_SLOTS = 4

local Supply = {}
Supply.__index = Supply

--- Supply a job. `in_hand` names the item about to be placed, and `absent` those given up on.
function Supply.new(job)
    return setmetatable({ job = job, leg = job.leg, absent = {} }, Supply)
end

--- Put stacks into the chest until so many slots are free, and return whether they are.
-- @tparam boolean is_urgent Whether even those that the leg needs may go.
function Supply:unload(chest, slots, is_urgent)
    local function may_go(name) return is_urgent and name ~= self.in_hand end
    while inventory.free_slots() < slots do
        local slot = inventory.find_spare(self.leg.needs, may_go)
        if not slot then return false end
        if not chest:put(slot) then
            self.is_chest_full = true
            return false
        end
    end
    return true
end

--- Take up to a stack. Returns how many came, or nil if there is no room for any.
function Supply:fetch(chest, name, count, is_urgent)
    local slots = 1 + (self.job.progress.cleared > 0 and not is_urgent and SPOIL_SLOTS or 0)
    if not inventory.find_started(name) and inventory.free_slots() < slots then
        if not chest:counts()[name] then return 0 end
        if not self:unload(chest, slots, is_urgent) then return nil end
    end
    local taken = chest:take(name, count)
    if not taken then self.is_chest_full = true end
    return taken
end

--- Burn what the turtle carries, and then what the chest holds if there is one.
function Supply:refuel(chest)
    fuel.fill(self.leg:fuel_order(), chest and function(name, count) self:fetch(chest, name, count, true) end)
end

--- Take what there is of the leg's needs. Returns the items that the chest is out of.
function Supply:take_load(chest)
    self:refuel(chest)
    if not chest then return self.leg:lacking() end
    local missing = {}
    for _, name in ipairs(self.leg:lacking(self.in_hand)) do
        local taken
        repeat
            taken = self:fetch(chest, name, self.leg:lack_of(name), name == self.in_hand and not inventory.find(name))
        until not taken or taken <= 0 or self.leg:lack_of(name) <= 0
        -- What finds no slot is fetched on a trip of its own, once it is needed.
        if self.leg:lack_of(name) > 0 and (taken or self.is_chest_full) then missing[#missing + 1] = name end
    end
    return missing
end

--- The chest ahead. Without one, what the turtle sees instead.
function Supply:find_chest()
    local chest = Chest.open("forward")
    local block = not chest and sight.look("forward")
    chest = chest or Chest.open("forward")
    self.job.progress.chest = chest and "chest" or nil
    local name = block and Screen.short(block.name) or "air"
    -- Before release 1.94 of the mod, no chest can be read. An ender chest never can.
    local text = name:find("chest") and "I cannot look into the %s." or "Behind my start I see %s, not a chest."
    return chest, text:format(name)
end

function Supply:ask_for(missing, where)
    local list, coal = {}, fuel.coal_for(self.leg:fuel_order().least)
    if coal > 0 then list[1] = coal .. " coal, as fuel" end
    for _, name in ipairs(missing) do list[#list + 1] = self.leg:lack_of(name) .. " " .. Screen.short(name) end
    self.job.screen:wait(where, list)
end

--- Go home, and wait until the turtle has what the rest of the leg takes.
function Supply:restock()
    local job = self.job
    local is_home = job.pilot:travel(pose.AT_CHEST)
    for try = 1, math.huge do
        job.progress:save()
        local chest, instead = nil, "The build has walled me in."
        if is_home then chest, instead = self:find_chest() end
        self.is_chest_full = false
        local missing = self:take_load(chest)
        -- Before skipping it asks once, which gives a hopper or a player the time to top the chest up.
        if job.plan.skip_missing and try > 1 and not self.is_chest_full then
            self.absent = {}
            for _, name in ipairs(missing) do self.absent[name] = true end
            missing = {}
        end
        if #missing == 0 and fuel.level() >= self.leg:fuel_order().least then break end
        self:ask_for(missing, not chest and instead .. " Put in my inventory:"
            or self.is_chest_full and "The chest is full. Free a slot in it. I still need:"
            or "Waiting at home. Put in the chest:")
    end
    job.screen:carry_on()
    job.progress.loaded = self.leg.number
    -- Half the spare fuel may go on surprises before the turtle turns home for more.
    local spare = math.min(fuel.level() - self.leg:fuel_order().least, self.leg.RESERVE)
    job.progress.margin = math.floor(spare / 2) - job.pilot:detour_to(job.here)
    job.progress:save()
end

--- Take the leg's load, unless that has been done or the turtle carries it all.
function Supply:begin_leg()
    local progress = self.job.progress
    if progress.loaded >= self.leg.number then return end
    local order = self.leg:fuel_order()
    if fuel.level() < order.enough then progress:save() end
    fuel.fill(order)
    if #self.leg:lacking() > 0 or fuel.level() < order.least then return self:restock() end
    progress.loaded, progress.margin = self.leg.number, 0
end

--- Go for fuel if surprises have used more than was spare.
function Supply:check_fuel()
    if fuel.level() >= self.leg.moves_left + self.job.progress.margin then return end
    self.job.progress:save()
    self:refuel()
    if fuel.level() < self.leg.moves_left + self.job.progress.margin then self:restock() end
end

--- Have an item to place, going for it if need be. Returns its slot, or nil if it is to be left out.
function Supply:provide(item)
    local job = self.job
    self.in_hand = item.name
    if not inventory.find(item.name) then
        local is_out = self.absent[item.name] or job.progress.skipped_items[item.number]
        if not (job.plan.skip_missing and is_out) then self:restock() end
    end
    return inventory.find(item.name)
end

--- Empty a slot for what a dig will drop, and come back to the same pose.
function Supply:make_room()
    local job, start = self.job, self.job.pilot:pose()
    if self.is_making_room then return end
    self.is_making_room = true
    local is_home = job.pilot:travel(pose.AT_CHEST)
    job.progress:save()
    while true do
        local chest = is_home and self:find_chest()
        if chest then
            self:unload(chest, math.huge)
            self:unload(chest, SPOIL_SLOTS, true)
        end
        if inventory.find(nil) then break end
        job.screen:wait("I have no room for what I dig. Take a stack out of " .. (chest and "the chest." or "me."))
    end
    job.screen:carry_on()
    if is_home then self:refuel((self:find_chest())) end
    job.pilot:return_to(start)
    job.pilot:face(start.heading)
    self.is_making_room = false
end

return Supply
