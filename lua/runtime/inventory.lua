--- The turtle's 16 slots. Only `select` takes game time.

local release = require("runtime.release")

local SLOTS = 16
-- A prime that keeps a checksum exact in a double, and short in the progress.
local MODULUS = 999983

local inventory = { SLOTS = SLOTS }

local before_change
-- By slot, the name of a stack that has data of its own, on releases that do not say so at once.
local renamed = {}

--- Have a function called before each `change`.
function inventory.watch(action)
    before_change = action
end

--- Make a call that changes the inventory, other than a place or a dig. Returns what the call does.
function inventory.change(call, ...)
    if before_change then before_change() end
    return call(...)
end

--- How many items the turtle carries, and a number that depends on how many each slot has.
function inventory.checksum()
    local total, sum = 0, 0
    for slot = 1, SLOTS do
        local count = turtle.getItemCount(slot)
        total, sum = total + count, (sum * 67 + count) % MODULUS
        if count == 0 then renamed[slot] = nil end
    end
    return total, sum
end

--- Before release 1.103, only the slow form of `getItemDetail` shows that a stack has data of its own.
function inventory.mark_renamed()
    for slot = 1, release.is_before("1.103") and SLOTS or 0 do
        local stack = turtle.getItemCount(slot) > 0 and turtle.getItemDetail(slot, true)
        renamed[slot] = stack and stack.nbt and stack.name or nil
    end
end

--- What a stack is good for. One with data of its own, such as a name, is somebody's and has no use.
function inventory.kind(stack)
    return stack and (stack.nbt and stack.name .. "{}" or stack.name)
end

local function kind_in(slot)
    local stack = turtle.getItemDetail(slot)
    return stack and renamed[slot] == stack.name and stack.name .. "{}" or inventory.kind(stack)
end

--- How many of an item the turtle carries.
function inventory.count(name)
    local total = 0
    for slot = 1, SLOTS do
        if kind_in(slot) == name then total = total + turtle.getItemCount(slot) end
    end
    return total
end

--- Add what the turtle carries to a table of counts by kind, and return that.
function inventory.added_to(counts)
    for slot = 1, SLOTS do
        local kind = kind_in(slot)
        if kind then counts[kind] = (counts[kind] or 0) + turtle.getItemCount(slot) end
    end
    return counts
end

function inventory.free_slots()
    local free = 0
    for slot = 1, SLOTS do
        if turtle.getItemCount(slot) == 0 then free = free + 1 end
    end
    return free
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
-- @tparam[opt] table tools The names of items that always stay.
function inventory.find_spare(needs, may_go, tools)
    local slots_held, is_tool = {}, {}
    for _, name in ipairs(tools or {}) do is_tool[name], is_tool[name .. "{}"] = true, true end
    for slot = 1, SLOTS do
        local kind = kind_in(slot)
        if kind then slots_held[kind] = (slots_held[kind] or 0) + 1 end
    end
    local best, least
    for slot = 1, SLOTS do
        local kind, count = kind_in(slot), turtle.getItemCount(slot)
        local is_spare = kind and (needs[kind] or 0) <= (slots_held[kind] - 1) * (count + turtle.getItemSpace(slot))
        local worth = is_spare and count or kind and may_go and may_go(kind) and 1000 + count
        if worth and not is_tool[kind] and not (least and least <= worth) then best, least = slot, worth end
    end
    return best
end

return inventory
