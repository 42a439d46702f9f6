--- The work area as the program has left it so far. The rules are the simulator's.
--
-- This map answers the program's sensors, so neither grass nor a passing sheep can change what the
-- program does, and a run can be replayed without the turtle.

local breathe = require("runtime.breathe")
local pose = require("runtime.pose")

-- A cell is nil, one of these, or the item that fills it.
local PASSAGE = "passage" -- Free, and the program will pass through.
local OPEN = "open" -- Free, and the turtle has been there.
local UNSURE = "unsure" -- Free unless another turtle has filled it.
local STANDING = "standing" -- Filled before the program began.
local UNCLEAR = "unclear" -- Perhaps filled.

local Terrain = { PASSAGE = PASSAGE, OPEN = OPEN, UNSURE = UNSURE, STANDING = STANDING, UNCLEAR = UNCLEAR }
Terrain.__index = Terrain

--- Make a map. While its `now` is a command's number, it remembers what each cell held before.
-- `others`, if set, has by `pose.key` what the rest of a crew has made of cells.
-- @tparam table size The work area's extent along x, y and z.
-- @tparam[opt] string standing Lengths of runs of free and filled cells by turns, z varying fastest.
-- @tparam[opt] number depth How many of the layers lie below home.
function Terrain.new(size, standing, depth)
    local self = { size = size, depth = depth or 0, cells = {}, halves = {}, past = {}, log = {} }
    setmetatable(self, Terrain)
    local index, is_filled = 0, false
    for length in (standing or ""):gmatch("%d+") do
        local stop = index + tonumber(length)
        for at = index, is_filled and stop - 1 or -1 do
            local column = math.floor(at / size[3])
            self:set(pose.new(math.floor(column / size[2]), column % size[2] - self.depth, at % size[3]), STANDING)
            breathe()
        end
        index, is_filled = stop, not is_filled
    end
    return self
end

--- What a cell holds, or what it held when so many commands were done.
function Terrain:get(cell, done)
    local key = pose.key(cell)
    local content, change = self.cells[key], done and self.past[key]
    while change and change.command >= done do content, change = change.before, change.previous end
    local other = self.others and type(content) ~= "table" and self.others[key]
    return other or content
end

function Terrain:set(cell, content)
    local key = pose.key(cell)
    if self.now and self.cells[key] ~= content then
        self.past[key] = { key = key, command = self.now, before = self.cells[key], previous = self.past[key] }
        self.log[#self.log + 1] = self.past[key]
    end
    self.cells[key] = content
end

--- Undo what the commands from this one on have done.
function Terrain:rewind(command)
    while self.log[1] and self.log[#self.log].command >= command do
        local change = table.remove(self.log)
        self.cells[change.key], self.past[change.key] = change.before, change.previous
    end
end

function Terrain:contains(cell)
    local size, y = self.size, cell.y + self.depth
    return cell.x >= 0 and cell.x < size[1] and y >= 0 and y < size[2] and cell.z >= 0 and cell.z < size[3]
end

--- Whether a cell is in the work area and empty. With `is_confined`, an unmarked one is not.
function Terrain:is_free(cell, done)
    local content = self:get(cell, done)
    if content == nil then return not self.is_confined and self:contains(cell) end
    return content == OPEN or content == PASSAGE or content == UNSURE
end

--- Whether a cell holds a single slab of this item.
function Terrain:is_half(cell, item)
    return self.halves[pose.key(cell)] == item
end

--- The other cell of a door or a bed, and the side on which it lies from the first.
function Terrain.second_cell(cell, item)
    local side = item.footprint == "tall" and "up" or item.footprint == "long" and "forward"
    if side then return pose.after(cell, side), side end
end

--- Whether an item fits into the cell on one side of the turtle.
function Terrain:fits(cell, side, item)
    if self:is_half(cell, item) then return true end
    if not self:is_free(cell) or item.footprint == "tall" and side == "down" then return false end
    local second = Terrain.second_cell(cell, item)
    return not second or self:is_free(second)
end

function Terrain:fill(cell, item)
    if item.footprint == "half" then self.halves[pose.key(cell)] = not self:is_half(cell, item) and item or nil end
    self:set(cell, item)
    local second = Terrain.second_cell(cell, item)
    if second then self:set(second, item) end
end

function Terrain:empty(cell)
    self.halves[pose.key(cell)] = nil
    self:set(cell, OPEN)
end

return Terrain
