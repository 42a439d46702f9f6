--- What to do about a cell that should be empty and is not: wait, dig or stop.

local Chest = require("runtime.chest")
local Screen = require("runtime.screen")
local inventory = require("runtime.inventory")
local pose = require("runtime.pose")
local sight = require("runtime.sight")
local tool = require("runtime.tool")

-- Seconds. What cannot be seen is an animal, a player or an unloaded chunk, and worth waiting for.
local DETOUR_AFTER, ASK_AFTER, BLOCK_PATIENCE, UNSEEN_PATIENCE = 2, 3, 30, 300
local FIRST_PAUSE, LONGEST_PAUSE = 0.5, 4

local Obstacles = {}
Obstacles.__index = Obstacles

local Struggle = {}
Struggle.__index = Struggle

function Obstacles.new(job)
    return setmetatable({ job = job }, Obstacles)
end

--- Dig a block, first making room for what it drops. Returns what the turtle API does.
function Obstacles:dig(side)
    if not inventory.find(nil) then self.job.supply:make_room() end
    self.job.progress:save()
    local dug, problem = tool.dig(side)
    if problem ~= tool.NONE then return dug, problem end
    tool.obtain(self.job.screen)
    return tool.dig(side)
end

--- Begin to deal with a cell.
-- @tparam[opt] boolean may_give_up Whether another way will do.
function Obstacles:meet(cell, may_give_up)
    return setmetatable({ job = self.job, cell = cell, may_give_up = may_give_up, waited = 0 }, Struggle)
end

--- Why a block must stay even with `clear`, if it must: digging it would scatter somebody's things.
local function reason_to_spare(side, block)
    if block.name:find("^computercraft:") then return "I dig no computers" end
    local chest = Chest.open(side)
    if chest and next(chest:counts()) then return "It is not empty" end
end

--- Dig what is on one side if the plan allows, with no trip home first. Returns whether it did.
function Obstacles:clear_at_once(side)
    local block = self.job.plan.clear and sight.look(side) or nil
    if not sight.is_solid(block) or reason_to_spare(side, block) then return false end
    self.job.progress.cleared = self.job.progress.cleared + 1
    self.job.progress:save()
    return tool.dig(side)
end

function Struggle:describe(block, problem)
    local where = pose.describe(self.cell)
    if not block then return ("Held up at %s: %s."):format(where, tostring(problem)) end
    local text = ("%s is in my way at %s."):format(Screen.short(block.name), where)
    if problem then return ("%s %s."):format(text, problem) end
    return text .. " Remove it, or add --clear."
end

--- Do something about it after a failed attempt.
-- @tparam table|nil block What the turtle sees there.
-- @tparam string|nil problem What the attempt returned.
-- @treturn boolean Whether to try again.
-- @throws If it has lasted too long.
function Struggle:go_on(side, block, problem)
    local job = self.job
    block = sight.is_solid(block) and block or nil
    if block then problem = job.plan.clear and reason_to_spare(side, block) or nil end
    if block and job.plan.clear and not problem then
        if self.may_give_up and not inventory.find(nil) then return false end
        local dug
        job.progress.cleared = job.progress.cleared + 1
        dug, problem = job.obstacles:dig(side)
        if dug then return true end
    end

    if self.may_give_up and self.waited >= DETOUR_AFTER then return false end
    self:wait(block, problem)
    return true
end

--- Let some time pass.
-- @throws If too much has.
function Struggle:wait(block, problem)
    local job = self.job
    if self.waited >= (block and BLOCK_PATIENCE or UNSEEN_PATIENCE) then
        error(self:describe(block, problem) .. " Then run me again.", 0)
    end
    if self.waited >= ASK_AFTER then job.screen:ask(self:describe(block, problem)) end
    local pause = math.min(math.max(self.waited, FIRST_PAUSE), LONGEST_PAUSE)
    job.progress:save()
    sleep(pause)
    self.waited = self.waited + pause
end

return Obstacles
