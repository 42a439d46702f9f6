--- The `turtle` API. Its commands go to body.py.

local globals, kit = ...
local native, whole, await = kit.native, kit.whole, kit.await
if not native.is_turtle then return end

local function command(...)
    local number = native.command(...)
    if not number then return false, "Too many ongoing turtle commands" end
    return await("turtle_response", number)
end

local function slot_index(slot)
    slot = whole(1, slot)
    if slot < 1 or slot > 16 then error("Slot number " .. slot .. " out of range", 3) end
    return slot - 1
end

local function slot_or_selected(slot)
    return slot == nil and native.selected() or slot_index(slot)
end

local function item_count(index, count)
    count = whole(index, count or 64)
    if count < 0 or count > 64 then error("Item count " .. count .. " out of range", 3) end
    return count
end

local turtle = {}
globals.turtle = turtle

local function directed(name, method, way)
    turtle[name] = function() return command(name, method, way) end
end

for name, way in pairs({ forward = "front", back = "back", up = "top", down = "bottom" }) do
    directed(name, "move", way)
end

for suffix, way in pairs({ Left = "left", Right = "right" }) do
    directed("turn" .. suffix, "turn", way)
    directed("equip" .. suffix, "equip", way)
end

for suffix, way in pairs({ [""] = "front", Up = "top", Down = "bottom" }) do
    for _, method in ipairs({ "detect", "inspect", "compare" }) do
        directed(method .. suffix, method, way)
    end
    local place, dig = "place" .. suffix, "dig" .. suffix
    turtle[place] = function(text) return command(place, "place", way, type(text) == "string" and text or nil) end
    turtle[dig] = function(side)
        side = kit.expect(1, side, "string", "nil") and side:lower()
        if side and side ~= "left" and side ~= "right" then
            error("bad argument #1 (unknown option " .. side .. ")", 2)
        end
        return command(dig, "dig", way, side)
    end
    for _, method in ipairs({ "suck", "drop" }) do
        local name = method .. suffix
        turtle[name] = function(count) return command(name, method, way, item_count(1, count)) end
    end
end

function turtle.select(slot) return command("select", "select", slot_index(slot)) end
function turtle.compareTo(slot) return command("compareTo", "compare_to", slot_index(slot)) end

function turtle.transferTo(slot, count)
    return command("transferTo", "transfer_to", slot_index(slot), item_count(2, count))
end

function turtle.refuel(count)
    count = whole(1, count or 64)
    if count < 0 then error("Refuel count " .. count .. " out of range", 2) end
    return command("refuel", "refuel", count)
end

function turtle.getSelectedSlot() return native.selected() + 1 end
function turtle.getItemCount(slot) return (native.count_and_limit(slot_or_selected(slot))) end
function turtle.getFuelLevel() return (native.tank()) end
function turtle.getFuelLimit() return (select(2, native.tank())) end

function turtle.getItemSpace(slot)
    local count, limit = native.count_and_limit(slot_or_selected(slot))
    return limit - count
end

function turtle.getItemDetail(slot, detailed)
    if detailed then return kit.task("own_item", slot_or_selected(slot)) end
    local name, count, nbt = native.item(slot_or_selected(slot))
    return name and { name = name, count = count, nbt = native.always_shows_nbt and nbt or nil }
end

if native.shows_upgrades then
    for suffix, side in pairs({ Left = "left", Right = "right" }) do
        turtle["getEquipped" .. suffix] = function() return kit.task("upgrade", side) end
    end
end
