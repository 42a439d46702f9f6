--- What the survey has seen so far, in memory and on disk.
--
-- Cells are numbered within the work area and a shut border round it, so that a step is an addition.
-- The file is a list of runs, such as `12o` for twelve open cells; `345j` jumps to a cell.

local Terrain = require("runtime.terrain")
local breathe = require("runtime.breathe")
local files = require("client.files")

-- A cell that has not been seen is nil.
local OPEN = "o" -- Air or water, which the turtle passes without harm.
local SOLID = "s"
local LOOSE = "l" -- Solid, and falls if the cell under it is dug.
local SHUT = "x" -- Neither to be entered nor dug.
local JUMP = "j"
local LEAST_LOG_BYTES = 8000

local Chart = { OPEN = OPEN, SOLID = SOLID, LOOSE = LOOSE, SHUT = SHUT }
Chart.__index = Chart

function Chart:index(cell)
    return (cell.y + self.depth + 1) * self.layer + (cell.z + 1) * self.row + cell.x + 1
end

function Chart:contains(cell)
    local size, y = self.size, cell.y + self.depth
    return cell.x >= 0 and cell.x < size[1] and y >= 0 and y < size[2] and cell.z >= 0 and cell.z < size[3]
end

local function shut_border(self)
    local size = self.size
    for y = -1 - self.depth, size[2] - self.depth do
        for z = -1, size[3] do
            local start = self:index({ x = -1, y = y, z = z })
            local is_crossing = self:contains({ x = 0, y = y, z = z })
            for x = 0, self.row - 1, is_crossing and self.row - 1 or 1 do self.cells[start + x] = SHUT end
            breathe()
        end
    end
end

--- The numbers of the cells in one of the order's masks, as a set.
local function masked(self, runs)
    local size, set, start, is_set = self.size, {}, 0, false
    for length in runs:gmatch("%d+") do
        local stop = start + tonumber(length)
        for at = start, is_set and stop - 1 or -1 do
            local column = math.floor(at / size[3])
            local cell = { x = math.floor(column / size[2]), y = column % size[2] - self.depth, z = at % size[3] }
            set[self:index(cell)] = true
            breathe()
        end
        start, is_set = stop, not is_set
    end
    return set
end

local function read_runs(self, text)
    local index = 0
    for count, content in text:gmatch("(%d+)(%a)") do
        count = tonumber(count)
        for at = index, content == JUMP and -1 or index + count - 1 do
            if not self.cells[at] then self.seen = self.seen + 1 end
            self.cells[at] = content
            breathe()
        end
        index = content == JUMP and count or index + count
    end
end

--- Write the whole chart afresh, and go on appending to that.
function Chart:compact()
    local cells, runs, start, written = self.cells, {}, 0, 0
    for index = 1, self.layer * (self.size[2] + 2) do
        if cells[index] ~= cells[start] then
            if cells[start] then
                runs[#runs + 1] = (start > written and start .. JUMP or "") .. index - start .. cells[start]
                written = index
            end
            start = index
        end
        breathe()
    end
    local text = table.concat(runs)
    self:close()
    files.write(self.path, text)
    self.log, self.log_room = assert(fs.open(self.path, "a")), math.max(#text / 2, LEAST_LOG_BYTES)
end

--- Open the chart in a folder, or begin one.
-- @tparam table order The survey's order, which gives the work area.
function Chart.open(folder, order)
    local size = order.size
    local row = size[1] + 2
    local self = setmetatable({
        size = size, depth = order.depth, row = row, layer = row * (size[3] + 2), cells = {}, seen = 0,
        path = fs.combine(folder, "chart"),
    }, Chart)
    self.steps = { [0] = 1, row, -1, -row }
    self.avoided = masked(self, order.avoided)
    shut_border(self)
    for index in pairs(masked(self, order.land)) do self.cells[index] = SHUT end
    read_runs(self, files.read(self.path) or "")
    -- A power cut may have left half a number at the end, which nothing must be appended to.
    self:compact()
    return self
end

function Chart:close()
    if self.log then self.log.close() end
    self.log = nil
end

function Chart:content(cell)
    return self.cells[self:index(cell)]
end

function Chart:mark(cell, content)
    local index = self:index(cell)
    if self.cells[index] == content then return end
    if not self.cells[index] then self.seen = self.seen + 1 end
    self.cells[index] = content
    local entry = index .. JUMP .. 1 .. content
    self.log.write(entry)
    self.log.flush()
    self.log_room = self.log_room - #entry
    if self.log_room < 0 then self:compact() end
end

local AS_TERRAIN = { [OPEN] = Terrain.OPEN, [SOLID] = Terrain.STANDING, [LOOSE] = Terrain.STANDING }

--- A cell's content in the terms of `runtime.terrain`, by which the turtle finds its bearings.
function Chart:get(cell)
    return self:contains(cell) and AS_TERRAIN[self:content(cell)] or nil
end

function Chart:is_free(cell)
    return self:contains(cell) and (self:content(cell) or OPEN) == OPEN
end

return Chart
