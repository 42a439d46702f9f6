--- A command computer's survey: it stands where the turtle started, and reads every cell.

local pose = require("runtime.pose")

local MOST_BLOCKS = 4096
-- A computer's screen faces the player who placed it, while a turtle faces away from him.
local AWAY_FROM = { west = 0, north = 1, east = 2, south = 3 }

--- The site's home in the game's coordinates. Heading 0 is east.
local function find_home()
    local x, y, z = commands.getBlockPosition()
    local as_placed = AWAY_FROM[(commands.getBlockInfo(x, y, z).state or {}).facing] or 0
    for turns = 0, 3 do
        local home = pose.new(x, y, z, (as_placed + turns) % 4)
        local behind = pose.after(home, "back")
        local name = commands.getBlockInfo(behind.x, behind.y, behind.z).name
        if name:find("chest$") or name:find("barrel$") or name:find("wired_modem") then return home end
    end
    return pose.new(x, y, z, as_placed)
end

--- Report a rectangle of one layer, given by its corners on the site.
local function read_patch(host, home, low, high)
    local a, b = pose.seen_from(home, low), pose.seen_from(home, high)
    local west, north = math.min(a.x, b.x), math.min(a.z, b.z)
    local width = math.abs(a.x - b.x) + 1
    local ok, blocks = pcall(commands.getBlockInfos, west, a.y, north, math.max(a.x, b.x), a.y, math.max(a.z, b.z))
    -- The layer above a build may lie beyond the top of the world.
    if not ok and tostring(blocks):find("out of range") then return end
    if not ok then error(blocks, 0) end
    for z = low.z, high.z do
        for x = low.x, high.x do
            local cell = pose.seen_from(home, pose.new(x, low.y, z))
            local block = blocks[(cell.z - north) * width + cell.x - west + 1]
            local is_home = x == 0 and low.y == 0 and z == 0
            host.see(x, low.y, z, not is_home and block.name ~= "minecraft:air" and block or nil)
        end
    end
end

return function(order, host)
    host.withdraw()
    local size, home, done = order.size, find_home(), 0
    local width = math.min(size[1], MOST_BLOCKS)
    local length = math.floor(MOST_BLOCKS / width)
    for y = -order.depth, size[2] - order.depth - 1 do
        for z = 0, size[3] - 1, length do
            for x = 0, size[1] - 1, width do
                local high = pose.new(math.min(x + width, size[1]) - 1, y, math.min(z + length, size[3]) - 1)
                read_patch(host, home, pose.new(x, y, z), high)
                done = done + (high.x - x + 1) * (high.z - z + 1)
                host.confirm()
                host.progress(done)
            end
        end
    end
end
