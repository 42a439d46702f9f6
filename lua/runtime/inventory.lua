--- The turtle's 16 slots. Only `select` takes game time.

local SLOTS = 16

local inventory = { SLOTS = SLOTS }

--- What a stack is good for. One with data of its own, such as a name, is somebody's and has no use.
function inventory.kind(stack)
    return stack and (stack.nbt and stack.name .. "{}" or stack.name)
end

local function kind_in(slot)
    return inventory.kind(turtle.getItemDetail(slot))
end

--- How many of an item the turtle carries.
function inventory.count(name)
    local total = 0
    for slot = 1, SLOTS do
        if kind_in(slot) == name then total = total + turtle.getItemCount(slot) end
    end
    return total
end

function inventory.free_slots()
    local free = 0
    for slot = 1, SLOTS do
        if turtle.getItemCount(slot) == 0 then free = free + 1 end
    end
    return free
end

function inventory.is_empty()
    return inventory.free_slots() == SLOTS
end

--- A slot with an item, or with nil an empty one. The selected slot comes first, as it costs no tick.
function inventory.find(name)
    if kind_in(turtle.getSelectedSlot()) == name then return turtle.getSelectedSlot() end
    for slot = 1, SLOTS do
        if kind_in(slot) == name then return slot end
    end
end

--- A slot that holds an item and has room for more.
function inventory.find_started(name)
    for slot = 1, SLOTS do
        if kind_in(slot) == name and turtle.getItemSpace(slot) > 0 then return slot end
    end
end

function inventory.select(slot)
    if slot ~= turtle.getSelectedSlot() then turtle.select(slot) end
end

--- The slot that the turtle can best do without, or nil.
-- @tparam table needs Counts by name. A slot is spare if these fit into fewer.
-- @tparam[opt] function may_go Whether a needed item may go, if no slot is spare.
function inventory.find_spare(needs, may_go)
    local slots_held = {}
    for slot = 1, SLOTS do
        local kind = kind_in(slot)
        if kind then slots_held[kind] = (slots_held[kind] or 0) + 1 end
    end
    local best, least
    for slot = 1, SLOTS do
        local kind, count = kind_in(slot), turtle.getItemCount(slot)
        local is_spare = kind and (needs[kind] or 0) <= (slots_held[kind] - 1) * (count + turtle.getItemSpace(slot))
        local worth = is_spare and count or kind and may_go and may_go(kind) and 1000 + count
        if worth and not (least and least <= worth) then best, least = slot, worth end
    end
    return best
end

return inventory
