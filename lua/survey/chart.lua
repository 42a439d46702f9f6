--- What the survey has seen so far, in memory and on disk.
--
-- Cells are numbered within the work area and a shut border round it, so that a step is an addition.
-- The file is a list of runs, such as `12o` for twelve open cells; `345j` jumps to a cell.

local breathe = require("runtime.breathe")
local files = require("client.files")
local pose = require("runtime.pose")
local sight = require("runtime.sight")

-- A cell that has not been seen is nil.
local OPEN = "o" -- Air or water, which the turtle passes without harm.
local SOLID = "s"
local LOOSE = "l" -- Solid, and falls if the cell under it is dug.
local SHUT = "x" -- Neither to be entered nor dug.
local FORGOTTEN = "f" -- On disk only: seen once, and to be seen again.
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

local function add_border(self)
    local size = self.size
    for y = -1 - self.depth, size[2] - self.depth do
        for z = -1, size[3] do
            local start = self:index({ x = -1, y = y, z = z })
            local is_crossing = self:contains({ x = 0, y = y, z = z })
            for x = 0, self.row - 1, is_crossing and self.row - 1 or 1 do self.border[start + x] = true end
            breathe()
        end
    end
end

--- The numbers of the cells in one of the order's masks, as a set.
local function masked(self, runs)
    local size, indices, start, is_set = self.size, {}, 0, false
    for length in runs:gmatch("%d+") do
        local stop = start + tonumber(length)
        for at = start, is_set and stop - 1 or -1 do
            local column = math.floor(at / size[3])
            local cell = { x = math.floor(column / size[2]), y = column % size[2] - self.depth, z = at % size[3] }
            indices[self:index(cell)] = true
            breathe()
        end
        start, is_set = stop, not is_set
    end
    return indices
end

local function set(self, index, content)
    local is_forgotten = content == FORGOTTEN
    self.seen = self.seen + (is_forgotten and 0 or 1) - (self.cells[index] and 1 or 0)
    self.cells[index], self.forgotten[index] = not is_forgotten and content or nil, is_forgotten and content or nil
end

local function read_runs(self, text)
    local index = 0
    for count, content in text:gmatch("(%d+)(%a)") do
        count = tonumber(count)
        for at = index, content == JUMP and -1 or index + count - 1 do
            set(self, at, content)
            breathe()
        end
        index = content == JUMP and count or index + count
    end
end

--- Write the whole chart afresh, and go on appending to that.
function Chart:compact()
    local runs, start, written = {}, 0, 0
    local function stored(index) return not self.border[index] and (self.cells[index] or self.forgotten[index]) end
    for index = 1, self.layer * (self.size[2] + 2) do
        if stored(index) ~= stored(start) then
            if stored(start) then
                runs[#runs + 1] = (start > written and start .. JUMP or "") .. index - start .. stored(start)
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
        border = {}, forgotten = {}, digs = order.dig, path = fs.combine(folder, "chart"),
    }, Chart)
    self.steps = { [0] = 1, row, -1, -row }
    self.avoided, self.land = masked(self, order.avoided), masked(self, order.land)
    add_border(self)
    for index in pairs(self.border) do self.cells[index] = SHUT end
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
    set(self, index, content)
    local entry = index .. JUMP .. 1 .. content
    self.log.write(entry)
    self.log.flush()
    self.log_room = self.log_room - #entry
    if self.log_room < 0 then self:compact() end
end

--- Have a cell looked at again.
function Chart:forget(cell)
    self:mark(cell, FORGOTTEN)
end

function Chart:forget_all()
    for index in pairs(self.cells) do
        if not self.border[index] then set(self, index, FORGOTTEN) end
        breathe()
    end
    self:compact()
end

function Chart:was_seen(cell)
    return self.forgotten[self:index(cell)] ~= nil
end

function Chart:is_open(cell)
    return self:contains(cell) and self:content(cell) == OPEN
end

function Chart:is_blocked(cell)
    return self:contains(cell) and (self:content(cell) or OPEN) ~= OPEN
end

--- Whether what `inspect` gave for any cell bears the chart out. It is nil if the chart cannot tell.
function Chart:agrees(cell, block)
    local content = self:contains(cell) and self:content(cell)
    if not content or content == SHUT then return nil end
    -- Digging sets sand and gravel moving.
    if self.digs and (content == LOOSE or block and sight.can_fall(block)) then return nil end
    if content == OPEN then return not sight.is_solid(block) end
    return block ~= nil and block.name ~= "minecraft:water"
end

--- The block nearest home, by which the turtle checks that it is there, or nil if it has seen none.
function Chart:landmark()
    local size, best, least = self.size, nil, math.huge
    for y = -self.depth, size[2] - self.depth - 1 do
        for z = 0, math.min(size[3] - 1, least) do
            for x = 0, math.min(size[1] - 1, least - z - math.abs(y) - 1) do
                local cell = pose.new(x, y, z)
                local content = self:content(cell)
                if content == SOLID or content == LOOSE and not self.digs then
                    best, least = cell, x + math.abs(y) + z
                    break
                end
                breathe()
            end
        end
    end
    return best
end

return Chart
