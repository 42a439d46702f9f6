--- Looking at blocks, and telling which of them a turtle can pass through.

local INSPECTS = { forward = "inspect", up = "inspectUp", down = "inspectDown" }

local function vanilla(names)
    local set = {}
    for name in names:gmatch("%S+") do set["minecraft:" .. name] = true end
    return set
end

local FLUIDS = vanilla("water lava bubble_column")
local FALLING = { "[:_]sand$", "[:_]gravel$", "_concrete_powder$", "[:_]anvil$", ":dragon_egg$" }
-- Before 1.20, no tag names the blocks that give way.
local SOFT = vanilla("grass short_grass tall_grass fern large_fern dead_bush snow vine glow_lichen fire"
    .. " seagrass tall_seagrass crimson_roots warped_roots nether_sprouts hanging_roots")

local NATURAL = vanilla("stone dirt grass_block coarse_dirt podzol mycelium sand red_sand gravel clay sandstone mud"
    .. " granite diorite andesite deepslate tuff calcite terracotta netherrack end_stone snow_block ice moss_block")
local CONTAINERS = { "chest", "barrel", "shulker_box" }
-- Blocks that a hoe or a shovel takes for dirt, which turns into them by itself.
local GROWN_OVER = vanilla("grass_block mycelium")

local sight = { SIDES = { "forward", "up", "down" } }

--- The table that `inspect` gives for the block on one side, or nil for air.
function sight.look(side)
    local found, block = turtle[INSPECTS[side]]()
    return found and block or nil
end

--- Whether a block is grass, snow or the like, which vanishes when the turtle moves into it.
function sight.is_soft(block)
    if not block or FLUIDS[block.name] then return false end
    return SOFT[block.name] or block.tags and block.tags["minecraft:replaceable"] or false
end

function sight.is_fluid(block)
    return FLUIDS[block.name] or false
end

function sight.is_turtle(block)
    return block.name:find("^computercraft:turtle") ~= nil
end

--- Whether a block is one of those that hills and forests are made of.
function sight.is_natural(block)
    return NATURAL[block.name] or block.name:find("_log$") ~= nil or block.name:find("_leaves$") ~= nil
end

--- Whether a block is a container by its name. A turtle cannot look into all of them.
function sight.is_container(block)
    for _, word in ipairs(CONTAINERS) do
        if block.name:find(word .. "$") then return true end
    end
    return false
end

--- Whether a block is what a place of an item has left.
function sight.is_made_of(block, name)
    return block.name == name or name == "minecraft:dirt" and GROWN_OVER[block.name] or false
end

function sight.is_solid(block)
    return block ~= nil and not FLUIDS[block.name] and not sight.is_soft(block)
end

function sight.is_snow(block)
    return block ~= nil and block.name == "minecraft:snow"
end

function sight.can_fall(block)
    for _, ending in ipairs(FALLING) do
        if block.name:find(ending) then return true end
    end
    return false
end

return sight
