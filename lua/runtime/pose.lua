--- Places and headings. Home is 0 0 0, and a heading counts right turns from +x.
--
-- A cell is a table with `x`, `y` and `z`; a pose has a `heading` too. Neither is ever changed.
-- A side is named after the motion that leads there: "forward", "back", "up" or "down".

local STEP_X = { [0] = 1, 0, -1, 0 }
local STEP_Z = { [0] = 0, 1, 0, -1 }
local TURNS = { turnLeft = 3, turnRight = 1 }
-- Primes, as powers of two would make the keys collide in a table.
local SPAN, HEIGHT = 262147, 4099

local pose = {}

function pose.new(x, y, z, heading)
    return { x = x, y = y, z = z, heading = heading }
end

pose.HOME = pose.new(0, 0, 0, 0)
pose.CHEST = pose.new(-1, 0, 0)
pose.TOWARDS_DEPOT = 2

function pose.facing(cell, heading)
    return pose.new(cell.x, cell.y, cell.z, heading)
end

function pose.is_turn(motion)
    return TURNS[motion] ~= nil
end

--- The pose after a motion, which for a side is also the cell on that side.
-- @tparam string motion A side, "turnLeft" or "turnRight".
function pose.after(from, motion)
    local x, y, z, heading = from.x, from.y, from.z, from.heading
    if motion == "up" then
        y = y + 1
    elseif motion == "down" then
        y = y - 1
    elseif TURNS[motion] then
        heading = (heading + TURNS[motion]) % 4
    else
        local sign = motion == "forward" and 1 or -1
        x, z = x + sign * STEP_X[heading], z + sign * STEP_Z[heading]
    end
    return { x = x, y = y, z = z, heading = heading }
end

--- Where a cell or pose is, given how it lies as seen from `origin`.
function pose.seen_from(origin, relative)
    local along_x, along_z = STEP_X[origin.heading], STEP_Z[origin.heading]
    return pose.new(
        origin.x + relative.x * along_x - relative.z * along_z,
        origin.y + relative.y,
        origin.z + relative.x * along_z + relative.z * along_x,
        (origin.heading + (relative.heading or 0)) % 4)
end

--- How a cell lies as seen from `origin`. This undoes `seen_from`.
function pose.relative_to(origin, cell)
    local along_x, along_z = STEP_X[origin.heading], STEP_Z[origin.heading]
    local x, z = cell.x - origin.x, cell.z - origin.z
    return pose.new(x * along_x + z * along_z, cell.y - origin.y, z * along_x - x * along_z)
end

--- An iterator over the cells of a text such as "1 0 1 2 0 1".
function pose.each_cell(text)
    local next_cell = text:gmatch("(-?%d+)%s+(-?%d+)%s+(-?%d+)")
    return function()
        local x, y, z = next_cell()
        return x and pose.new(tonumber(x), tonumber(y), tonumber(z))
    end
end

--- The number of moves between two cells if nothing is in the way.
function pose.distance(a, b)
    return math.abs(a.x - b.x) + math.abs(a.y - b.y) + math.abs(a.z - b.z)
end

--- A whole number that stands for a cell.
function pose.key(cell)
    return (cell.y + HEIGHT * cell.z) * SPAN + cell.x
end

--- A cell in words for the player.
function pose.describe(cell)
    return ("%d %d %d (ahead, up, right of home)"):format(cell.x, cell.y, cell.z)
end

return pose
