--- A chest beside the turtle, from which it takes the item of its choice.
--
-- `suck` takes whatever comes first, so the wanted item is first pushed to the front of the chest.
-- That runs while the turtle is still animating its last command, and so takes no game time.

local inventory = require("runtime.inventory")

local PERIPHERAL_SIDES = { forward = "front", back = "back", up = "top", down = "bottom" }

local Chest = {}
Chest.__index = Chest

--- The container on a side of the turtle, named as for `peripheral`, or nil.
function Chest.at(name)
    local box = peripheral and peripheral.wrap(name)
    if not (box and box.list and box.pushItems) then return nil end
    return setmetatable({ box = box, name = name, kind = tostring(peripheral.getType(name)):gsub("[%s|]", "_") }, Chest)
end

--- The container on one side, or nil.
function Chest.open(side)
    return Chest.at(PERIPHERAL_SIDES[side])
end

--- What it holds, as counts by `inventory.kind`.
function Chest:counts()
    local counts = {}
    for _, stack in pairs(self.box.list() or {}) do
        local kind = inventory.kind(stack)
        counts[kind] = (counts[kind] or 0) + stack.count
    end
    return counts
end

--- Put the stack in one of the turtle's slots into the chest ahead. Returns whether all of it went.
function Chest:put(slot)
    inventory.select(slot)
    -- With the chest gone, `drop` would throw the items on the ground.
    if peripheral.isPresent(self.name) then inventory.change(turtle.drop) end
    return turtle.getItemCount(slot) == 0
end

--- Empty the first slot: into another or, in a full chest, into the turtle for the moment.
function Chest:vacate(stacks)
    self.size = self.size or self.box.size()
    for slot = self.size, 2, -1 do
        if not stacks[slot] then return self.box.pushItems(self.name, 1, stacks[1].count, slot) == stacks[1].count end
    end
    local slot = inventory.find(nil)
    if not slot then return false end
    inventory.select(slot)
    return inventory.change(turtle.suck, math.min(stacks[1].count, 64)), slot
end

--- Gather up to `count` of an item in the first slot. Returns how many are there, or nil if stuck.
function Chest:bring_forward(name, count)
    local stacks, sources = self.box.list() or {}, {}
    for slot, stack in pairs(stacks) do
        if slot > 1 and inventory.kind(stack) == name then sources[#sources + 1] = slot end
    end
    table.sort(sources)
    local ready, borrowed = inventory.kind(stacks[1]) == name and stacks[1].count or 0, nil
    if ready == 0 and #sources > 0 and stacks[1] then
        local is_vacant
        is_vacant, borrowed = self:vacate(stacks)
        if not is_vacant then return nil end
    end
    for _, slot in ipairs(sources) do
        local moved = ready < count and self.box.pushItems(self.name, slot, stacks[slot].count, 1) or 0
        ready = ready + moved
        if moved < stacks[slot].count then break end
    end
    -- Some mods' containers put a stack wherever they like.
    local is_modded = not self.kind:find("^minecraft:")
    self.is_unsortable = is_modded and ready > 0 and inventory.kind((self.box.list() or {})[1]) ~= name
    if self.is_unsortable then ready = 0 end
    if borrowed then self:put(borrowed) end
    return (ready > 0 or #sources == 0) and ready or nil
end

--- Take up to one stack of an item from the chest ahead. The turtle must have room for some.
-- @treturn number|nil How many came, or nil if the chest cannot be sorted.
function Chest:take(name, count)
    local started = inventory.find_started(name)
    count = math.min(count, started and turtle.getItemSpace(started) or 64)
    local ready = self:bring_forward(name, count)
    if not ready or ready == 0 then return ready end
    if started then inventory.select(started) end
    local before = inventory.count(name)
    -- Asked for more than the first slot holds, Forge would add a whole further stack.
    inventory.change(turtle.suck, math.min(count, ready))
    return inventory.count(name) - before
end

return Chest
