--- The tank. Only the items listed here are ever burnt.

local inventory = require("runtime.inventory")

-- Only the cheap ones are burnt ahead of need.
local KINDS = {
    { name = "minecraft:coal", moves = 80, is_cheap = true },
    { name = "minecraft:charcoal", moves = 80, is_cheap = true },
    { name = "minecraft:coal_block", moves = 800 },
    { name = "minecraft:lava_bucket", moves = 1000 },
}
local MOST_AT_ONCE = 64

local fuel = { KINDS = KINDS }

--- The moves in the tank, which are infinite where the server needs no fuel.
function fuel.level()
    return tonumber(turtle.getFuelLevel()) or math.huge
end

--- How much coal would bring the tank to a level.
function fuel.coal_for(level)
    return math.max(0, math.ceil((level - fuel.level()) / KINDS[1].moves))
end

--- Burn fuel until the tank has enough or none is left.
-- @tparam table order `least`: the level that any fuel may be burnt for. `enough`, by default the
-- same: the level that coal is burnt for. `wish`: the level to go on to with the same stack, as that
-- takes no longer. `spared`: a set of names never to burn.
-- @tparam[opt] function fetch Called with a name and a count, to get what the turtle does not carry.
function fuel.fill(order, fetch)
    for _, kind in ipairs(KINDS) do
        local enough = kind.is_cheap and order.enough or order.least
        local wish = kind.is_cheap and order.wish or enough
        while fuel.level() < enough and not (order.spared and order.spared[kind.name]) do
            local before = fuel.level()
            local room = math.floor((turtle.getFuelLimit() - before) / kind.moves)
            local count = math.min(math.ceil((wish - before) / kind.moves), math.max(room, 1), MOST_AT_ONCE)
            if before >= turtle.getFuelLimit() then return end
            if fetch and not inventory.find(kind.name) then fetch(kind.name, count) end
            local slot = inventory.find(kind.name)
            if not slot then break end
            inventory.select(slot)
            if not inventory.change(turtle.refuel, count) or fuel.level() == before then break end
        end
    end
end

return fuel
