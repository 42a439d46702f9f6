--- What the client can tell of the world without moving the turtle.

local depot = require("runtime.depot")

local SLOTS = 16

local surroundings = {}

local function neighbour(side)
    return peripheral.getType(side) == "turtle" and peripheral.call(side, "getID") or nil
end

--- The fields by which the host finds a crew's row.
function surroundings.row()
    local behind, modem = peripheral.wrap("back"), nil
    if behind and behind.getNameLocal then modem = behind.getNameLocal() and "on" or "off" end
    return { left = neighbour("left"), right = neighbour("right"), modem = modem }
end

--- What a rollback would change: the fuel, and counts of what the turtle has within reach.
function surroundings.note()
    local fuel = turtle.getFuelLevel()
    -- With no fuel to go by, the chest has to tell.
    local chest = not tonumber(fuel) and depot.await(0)
    local counts = chest and chest:counts() or {}
    for slot = 1, SLOTS do
        local stack = turtle.getItemDetail(slot)
        if stack then counts[stack.name] = (counts[stack.name] or 0) + stack.count end
    end
    return { fuel = chest and "at the chest" or fuel, counts = counts }
end

--- Whether the world may have gone back since a note was made. A turtle that was picked up has only lost items.
function surroundings.has_gone_back(earlier)
    local now = surroundings.note()
    for name, count in pairs(now.counts) do
        if count > (earlier.counts[name] or 0) then return true end
    end
    return now.fuel ~= earlier.fuel
end

return surroundings
