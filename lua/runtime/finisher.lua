--- The rest of the work on a block that has just been placed: more of it, a tool, or a bucket.
--
-- turtlegp/world/finish.py describes a finish. Each step looks first, so none is ever done twice.

local Screen = require("runtime.screen")
local inventory = require("runtime.inventory")
local pose = require("runtime.pose")
local sight = require("runtime.sight")
local tool = require("runtime.tool")

local STICK = "minecraft:stick"
local COUNTS = { "candles", "pickles", "eggs", "layers", "flower_amount", "segment_amount" }

local Finisher = {}
Finisher.__index = Finisher

function Finisher.new(job)
    local self = setmetatable({ job = job, by_cell = {} }, Finisher)
    for _, finish in ipairs(job.plan.finishes or {}) do
        for cell in pose.each_cell(finish.cells) do self.by_cell[pose.key(cell)] = finish end
    end
    return self
end

--- The finish for a place of an item in a cell, or nil.
function Finisher:of(cell, item)
    local finish = self.by_cell[pose.key(cell)]
    return finish and finish.item == item.name and finish or nil
end

--- Whether a block shows that a finish's tool has done its work.
function Finisher.is_met(finish, block)
    local key, value = (finish.goal or ""):match("^(.-)=(.*)$")
    return key ~= nil and tostring(key == "name" and block.name or (block.state or {})[key]) == value
end

local function count_in(block)
    for _, key in ipairs(COUNTS) do
        if block and block.state and tonumber(block.state[key]) then return tonumber(block.state[key]) end
    end
    -- A vine or a lichen takes one item for each face.
    local faces = 0
    for face in ("north east south west up down"):gmatch("%S+") do
        faces = faces + (block and block.state and block.state[face] == true and 1 or 0)
    end
    return faces > 0 and faces or nil
end

--- Whether a block holds what a bucket or a plant would put into it.
local function is_filled(block)
    local state = block.state or {}
    return state.waterlogged == true or (tonumber(state.level) or 0) > 0
        or block.name:find("_cauldron$") ~= nil or block.name:find(":potted_") ~= nil
        or block.name:find("candle_cake$") ~= nil
end

--- Whether a block shows every step of a finish.
function Finisher.is_complete(finish, block)
    local lacks_repeats = finish.repeats and (count_in(block) or math.huge) <= finish.repeats
    local lacks_tool = finish.tool and not Finisher.is_met(finish, block)
    return not (lacks_repeats or lacks_tool or finish.use and not is_filled(block))
end

--- Use one of the plan's items on a side. Returns whether that worked.
function Finisher:apply(side, name, item)
    local job = self.job
    if not (job.supply:provide(job.materials[name] or { name = name }) and job.hands:reach(side, item)) then
        return false
    end
    -- Any count above the true one marks the block itself as placed, should the power go now.
    job.progress.placing = inventory.count(item.name) + 1
    job.progress:save()
    return job.hands.apply(side, name)
end

function Finisher:use_tool(side, item, finish)
    local job = self.job
    for _ = 1, finish.tool == STICK and finish.clicks or 1 do
        local block = sight.look(side)
        -- On any other block a hoe or a shovel would dig.
        if not block or Finisher.is_met(finish, block) or not sight.is_made_of(block, item.name) then return end
        if finish.tool ~= STICK then
            job.progress.placing = inventory.count(item.name) + 1
            tool.use(finish.tool, side, job)
        elseif not self:apply(side, STICK, item) and not self.has_warned then
            self.has_warned = true
            local text = ("I cannot open %s. Is turtlegp's data pack in this world?"):format(Screen.short(item.name))
            job.screen:notice(text)
        end
    end
end

--- Put a finish's primer into the empty cell on one side. The block that replaces it gets another click.
-- @treturn boolean Whether the cell holds it.
function Finisher:prime(side, item, block)
    local job = self.job
    local finish = self:of(pose.after(job.here, side), item)
    if not (finish and finish.primer) then return false end
    if block then return block.name == finish.primer and tonumber((block.state or {}).layers or 1) == 1 end
    local is_at_hand = job.supply:provide(job.materials[finish.primer])
    -- It may have gone home for it, and put the block itself back to make room.
    if not (is_at_hand and job.supply:provide(item) and job.hands:reach(side, item)) then return false end
    return inventory.find(finish.primer) ~= nil and inventory.change(job.hands.apply, side, finish.primer)
end

--- Finish the block on one side of the program's pose, if the plan says so.
function Finisher:finish(side, item)
    local finish = self:of(pose.after(self.job.here, side), item)
    if not finish or not self.job.hands:reach(side, item) then return end
    for _ = 1, finish.repeats or 0 do
        local count = count_in(sight.look(side))
        if not count or count > finish.repeats or not self:apply(side, item.name, item) then break end
    end
    if finish.tool then self:use_tool(side, item, finish) end
    local block = finish.use and sight.look(side)
    if block and not is_filled(block) then self:apply(side, finish.use, item) end
end

return Finisher
