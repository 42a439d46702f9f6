--- Makes the turtle's motions, and looks round after each. What is new is reported, and the rest checks the pose.

local Chart = require("survey.chart")
local Chest = require("runtime.chest")
local pose = require("runtime.pose")
local sight = require("runtime.sight")
local tool = require("runtime.tool")

-- How long to wait for what cannot be seen, such as an animal, before going round it.
local TRIES, PAUSE_SECONDS = 10, 1

local Explorer = {}
Explorer.__index = Explorer

--- Make an explorer for a job, whose `order`, `host`, `chart` and `tracker` it uses.
--
-- Its `surprise` is a cell that was seen to differ from the chart: the world changed, or the pose is wrong.
function Explorer.new(job)
    return setmetatable({ job = job, chart = job.chart, tracker = job.tracker }, Explorer)
end

--- Lava, grass and vines would vanish if the turtle passed, so it keeps out of them too.
function Explorer:classify(side, block)
    if not block or block.name == "minecraft:water" then return Chart.OPEN end
    local digs = self.job.order.dig
    if not sight.is_solid(block) then return digs and sight.is_soft(block) and Chart.SOLID or Chart.SHUT end
    if digs and (block.name:find("^computercraft:") or Chest.open(side)) then return Chart.SHUT end
    return sight.can_fall(block) and Chart.LOOSE or Chart.SOLID
end

--- Look to one side. A scan that digs reports only its first sight of a cell, which it has not yet spoilt.
function Explorer:look(side)
    local chart, cell = self.chart, pose.after(self.tracker.at, side)
    local content = chart:content(cell)
    if content == Chart.SHUT then return end
    local block = sight.look(side)
    if chart:agrees(cell, block) == false then
        self.surprise = cell
        return
    end
    if not content and not (self.job.order.dig and chart:was_seen(cell)) then
        self.job.host.see(cell.x, cell.y, cell.z, block)
    end
    local index, kind = chart:index(cell), self:classify(side, block)
    local is_spared = chart.avoided[index] or chart.land[index] and block and kind == Chart.OPEN
    chart:mark(cell, is_spared and Chart.SHUT or kind)
end

--- Look to every side but those that the last motion has shown.
function Explorer:look_round(motion)
    local is_turn = motion and pose.is_turn(motion)
    if motion ~= "back" then self:look("forward") end
    if not is_turn and motion ~= "down" then self:look("up") end
    if not is_turn and motion ~= "up" then self:look("down") end
    local at = self.tracker.at
    self.job.host.progress(self.chart.seen, at.x, at.y, at.z, at.heading)
end

function Explorer:dig(side)
    local cell = pose.after(self.tracker.at, side)
    self.tracker:save()
    local dug, problem = tool.dig(side)
    if problem == tool.NONE then
        error("I have no tool to dig with. Equip a diamond pickaxe and run me again.", 0)
    end
    self.chart:mark(cell, (dug or not sight.look(side)) and Chart.OPEN or Chart.SHUT)
end

--- Move into a cell that the chart has as open. Returns false, with the chart put right, if it is not.
function Explorer:enter(side)
    local cell = pose.after(self.tracker.at, side)
    for _ = 1, TRIES do
        if self.tracker:attempt(side) then return true end
        if side == "back" then
            -- A turtle cannot look behind it.
            for _ = 1, 2 do self.tracker:attempt("turnLeft") end
            return false
        end
        self:look(side)
        if self.surprise or not self.chart:is_open(cell) then return false end
        sleep(PAUSE_SECONDS)
    end
    self.chart:mark(cell, Chart.SHUT)
    return false
end

--- Make motions until one goes otherwise than planned.
-- @tparam function may_go_on Asked before each motion, with whether that needs digging.
function Explorer:follow(motions, may_go_on)
    for _, motion in ipairs(motions) do
        local cell = pose.after(self.tracker.at, motion)
        local needs_digging = not self.chart:is_open(cell)
        if self.surprise or not may_go_on(needs_digging) then return end
        if needs_digging then self:dig(motion) end
        local went_well
        if pose.is_turn(motion) then
            went_well = self.tracker:attempt(motion)
        else
            went_well = self.chart:is_open(cell) and self:enter(motion)
        end
        self:look_round(went_well and motion or nil)
        if not went_well then return end
    end
end

return Explorer
