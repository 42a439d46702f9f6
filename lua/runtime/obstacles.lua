--- What to do about a cell that should be empty and is not: dig it if that is allowed, or else wait.

local Chest = require("runtime.chest")
local Screen = require("runtime.screen")
local inventory = require("runtime.inventory")
local pose = require("runtime.pose")
local recovery = require("runtime.recovery")
local sight = require("runtime.sight")
local tool = require("runtime.tool")

-- Seconds.
local DETOUR_AFTER, ASK_AFTER = 2, 3
local FIRST_PAUSE, LONGEST_PAUSE = 0.5, 2
local SUPPORT = "minecraft:cobblestone"
local ALREADY_BUILT = "This looks already built: %s stands at %s, as in the plan."
    .. " Use `turtlegp verify` or `turtlegp repair`."

-- What the mod's refusals mean for the player, by a word in each.
local CAUSES = {
    { "protected", "This land is protected. Ask an operator to let the turtle work here." },
    { "Too high", "That is above the world's height limit." },
    { "Too low", "That is below the bottom of the world." },
    { "border", "That is beyond the world border." },
    { "loaded", "That chunk is not loaded. Come nearer." },
    { "unbreakable", "It is unbreakable." },
    { "Cannot place", "A creature may be in the way, or the block cannot stand there." },
    { "obstructed", "A creature may be in the way." },
}

local Obstacles = {}
Obstacles.__index = Obstacles

local Obstruction = {}
Obstruction.__index = Obstruction

function Obstacles.new(job)
    return setmetatable({ job = job }, Obstacles)
end

--- Why a block must stay whatever the flags say, if it must: it is somebody's.
-- @tparam[opt] boolean is_own Whether a plan placed it, so that only its contents are not the plan's.
function Obstacles.reason_to_spare(side, block, is_own)
    if block.name:find("^computercraft:") then return "I dig no computers." end
    local chest = Chest.open(side)
    if chest and next(chest:counts()) then return "It is not empty, so I do not dig it." end
    if is_own then return nil end
    if chest or sight.is_container(block) then return "I dig no containers." end
    if block.name:find("_bed$") then return "I dig no beds." end
end

--- Dig a block, first making room for what it drops. Returns what the turtle API does.
-- @tparam[opt] boolean is_own As for `reason_to_spare`.
function Obstacles:dig(side, block, is_own)
    local job = self.job
    local reason = Obstacles.reason_to_spare(side, block, is_own)
    if reason then return false, reason end
    -- A temporary support drops itself.
    local has_room = inventory.find(nil) or block.name == SUPPORT and inventory.find_started(SUPPORT)
    -- Others may have built over a member's own tunnel, so it keeps a slot for digging its way home.
    local is_nearly_full = job.crew and job.progress.cleared > 0 and inventory.free_slots() == 1
        and inventory.find_spare(job.leg.needs, nil, job.plan.tools)
    if not has_room or is_nearly_full then job.supply:make_room() end
    return tool.use(tool.PICKAXE, side, job)
end

--- Begin to deal with a cell.
-- @tparam[opt] boolean may_give_up Whether another way will do.
function Obstacles:meet(cell, may_give_up)
    return setmetatable({ job = self.job, cell = cell, may_give_up = may_give_up, waited = 0 }, Obstruction)
end

--- Whether a block is the one that the program will leave in its cell, and no part of the landscape.
function Obstruction:is_as_planned(block)
    local job = self.job
    local item = not (job.plan.clear and sight.is_natural(block)) and job.final_item(self.cell)
    return item and (item.name == block.name or item.is_fragile and job.is_retracing()) or false
end

function Obstruction:describe(block, problem)
    local where, cause = pose.describe(self.cell), problem
    for _, known in ipairs(CAUSES) do
        cause = problem and cause == problem and problem:find(known[1]) and known[2] or cause
    end
    if not block then return ("Held up at %s. %s"):format(where, tostring(cause)) end
    local text = ("%s is in my way at %s."):format(Screen.short(block.name), where)
    return cause and ("%s %s"):format(text, cause) or text .. " Remove it, or press D and I dig it."
end

--- Do something about it after a failed attempt.
-- @tparam table|nil block What the turtle sees there.
-- @tparam string|nil problem What the attempt returned.
-- @treturn boolean Whether to try again.
function Obstruction:go_on(side, block, problem)
    local job = self.job
    block = sight.is_solid(block) and block or nil
    if block then problem = Obstacles.reason_to_spare(side, block) end
    if block and job.is_cautious and self.may_give_up then
        local is_land = job.plan.clear and sight.is_natural(block)
        job.has_seen_stray = job.has_seen_stray or job.materials[block.name] ~= nil and not is_land
        return false
    end
    if block and job.is_retracing() and not job.crew and self:is_as_planned(block) then return false end
    local is_fresh = job.used == 0 and not (job.plan.standing or job.progress.horizon or job.refusal)
    if block and is_fresh and job.materials[block.name] and self:is_as_planned(block) then
        job.refusal, job.is_cautious = ALREADY_BUILT:format(Screen.short(block.name), pose.describe(self.cell)), true
        error(recovery.STOP, 0)
    end

    if block and (job.plan.clear or self.is_offered == block.name) and not problem then
        if self.may_give_up and not inventory.find(nil) then return false end
        local dug
        job.progress.cleared = job.progress.cleared + 1
        dug, problem = job.obstacles:dig(side, block)
        if dug then return true end
    end
    if self.may_give_up and self.waited >= DETOUR_AFTER then return false end
    if self:wait(self:describe(block, problem)) == "d" and block then self.is_offered = block.name end
    return true
end

--- Let some time pass, and say why once it has been a while. Returns the key that the player pressed, if any.
function Obstruction:wait(text)
    local job = self.job
    if self.waited >= ASK_AFTER then job.screen:ask(text) end
    local pause = math.min(math.max(self.waited, FIRST_PAUSE), LONGEST_PAUSE)
    job.progress:save()
    self.waited = self.waited + pause
    return job.screen:pause(pause)
end

return Obstacles
