--- Digging, and getting a pickaxe to dig with.

local inventory = require("runtime.inventory")
local sight = require("runtime.sight")

local PICKAXE = "minecraft:diamond_pickaxe"
local DIGS = { forward = "dig", up = "digUp", down = "digDown" }

local tool = { NONE = "No tool to dig with" }

--- Dig on one side. Returns what the turtle API does.
function tool.dig(side)
    return turtle[DIGS[side]]()
end

--- No call tells what is equipped, but digging air does. With a block overhead, take it on trust.
function tool.is_lacking()
    if sight.look("up") then return false end
    return select(2, tool.dig("up")) == tool.NONE
end

--- Even a new pickaxe has data of its own, so each is tried. The mod refuses worn and enchanted ones.
local function equip_any()
    for slot = 1, inventory.SLOTS do
        local stack = turtle.getItemDetail(slot)
        if stack and stack.name == PICKAXE then
            local selected = turtle.getSelectedSlot()
            inventory.select(slot)
            local equipped = turtle[peripheral.isPresent("right") and "equipLeft" or "equipRight"]()
            inventory.select(selected)
            if equipped then return true end
        end
    end
    return false
end

--- Equip a pickaxe from the inventory, waiting for one if need be.
function tool.obtain(screen)
    while not equip_any() do
        screen:wait("I have to dig and have no tool. Put a new diamond pickaxe in my inventory.")
    end
    screen:carry_on()
end

return tool
