--- Makes the turtle's motions, and looks at every cell that it has not seen yet on the way.

local Chart = require("survey.chart")
local Chest = require("runtime.chest")
local pose = require("runtime.pose")
local scout = require("survey.scout")
local sight = require("runtime.sight")
local tool = require("runtime.tool")

-- How long to wait for what cannot be seen, such as an animal, before going round it.
local TRIES, PAUSE_SECONDS = 10, 1

local Explorer = {}
Explorer.__index = Explorer

--- Make an explorer for a job, whose `order`, `host`, `terrain` and `pilot` it uses.
function Explorer.new(job)
    return setmetatable({ job = job, chart = job.terrain, pilot = job.pilot }, Explorer)
end

--- Lava, grass and vines would vanish if the turtle passed, so it keeps out of them too.
function Explorer:classify(side, block)
    if not block or block.name == "minecraft:water" then return Chart.OPEN end
    local digs = self.job.order.dig
    if not sight.is_solid(block) then return digs and sight.is_soft(block) and Chart.SOLID or Chart.SHUT end
    if digs and (block.name:find("^computercraft:") or Chest.open(side)) then return Chart.SHUT end
    return sight.can_fall(block) and Chart.LOOSE or Chart.SOLID
end

--- Note what is on one side. A scan that digs reports only its first sight, which it has not yet spoilt.
function Explorer:note(side, block)
    local cell = pose.after(self.pilot:pose(), side)
    if not (self.job.order.dig and self.chart:content(cell)) then self.job.host.see(cell.x, cell.y, cell.z, block) end
    local is_avoided = self.chart.avoided[self.chart:index(cell)]
    self.chart:mark(cell, is_avoided and Chart.SHUT or self:classify(side, block))
end

function Explorer:look_round()
    local at = self.pilot:pose()
    for _, side in ipairs(sight.SIDES) do
        if not self.chart:content(pose.after(at, side)) then self:note(side, sight.look(side)) end
    end
    self.job.host.progress(self.chart.seen, at.x, at.y, at.z, at.heading)
end

function Explorer:dig(side)
    local cell = pose.after(self.pilot:pose(), side)
    local dug, problem = tool.dig(side)
    if problem == tool.NONE then
        error("I have no tool to dig with. Equip a diamond pickaxe and run me again.", 0)
    end
    self.chart:mark(cell, (dug or not sight.look(side)) and Chart.OPEN or Chart.SHUT)
end

--- Move into a cell that the chart has as open. Returns false, with the chart put right, if it is not.
function Explorer:enter(side)
    for _ = 1, TRIES do
        if self.pilot:attempt(side) then return true end
        if side == "back" then
            -- A turtle cannot look behind it.
            self.pilot:attempt("turnLeft")
            self.pilot:attempt("turnLeft")
            self:enter("forward")
            return false
        end
        local block = sight.look(side)
        if sight.is_solid(block) then
            self:note(side, block)
            return false
        end
        sleep(PAUSE_SECONDS)
    end
    self.chart:mark(pose.after(self.pilot:pose(), side), Chart.SHUT)
    return false
end

--- Make motions until one goes otherwise than planned. Returns whether none did.
-- @tparam[opt] function may_go_on Asked before each motion, with whether that needs digging.
function Explorer:follow(motions, may_go_on)
    for _, motion in ipairs(motions) do
        local cell = pose.after(self.pilot:pose(), motion)
        local needs_digging = self.chart:content(cell) ~= Chart.OPEN
        if may_go_on and not may_go_on(needs_digging) then return false end
        if needs_digging then self:dig(motion) end
        local went_well
        if pose.is_turn(motion) then
            went_well = self.pilot:attempt(motion)
        else
            went_well = self.chart:content(cell) == Chart.OPEN and self:enter(motion)
        end
        self:look_round()
        if not went_well then return false end
    end
    return true
end

--- Go to a pose without digging.
-- @throws If there is no way.
function Explorer:go_to(goal)
    repeat
        local motions = scout.way_to(self.chart, self.pilot:pose(), goal)
        if not motions then
            error("I am shut in at " .. pose.describe(self.pilot:pose()) .. ". Clear a way and run me again.", 0)
        end
    until self:follow(motions)
end

return Explorer
