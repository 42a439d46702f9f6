--- Digs one cell of land, which may be empty, fall in again, or open a spring.

local Screen = require("runtime.screen")
local Terrain = require("runtime.terrain")
local inventory = require("runtime.inventory")
local pose = require("runtime.pose")
local sight = require("runtime.sight")

-- Seconds. Sand may take longer to fall into a cell than the dig below it takes.
local FALL_TIME = 0.7
local FLOOD = "There is %s at %s, which would flood the site. Drain it or fill it in, and I go on."
local LEAK = "I dug into %s at %s, and have closed the leak. Drain what is behind that block, and then break it."

local digging = {}

--- Whether a block is water that may stay: below `dry` the build's own blocks take its place.
local function is_harmless(job, cell, block)
    return block.name == "minecraft:water" and cell.y < job.plan.ground.dry
end

--- Put some of the spoil into the cell on one side. Returns whether there was any.
local function plug(job, side)
    for slot = 1, inventory.SLOTS do
        local stack = turtle.getItemDetail(slot)
        if stack and (sight.is_natural(stack) or stack.name:find(":cobble")) and not sight.can_fall(stack) then
            job.progress:save("load")
            return job.hands.apply(side, stack.name)
        end
    end
    return false
end

--- Empty the cell on one side of the program's pose, and report it. Returns the block that was there.
function digging.dig(job, side)
    local cell = pose.after(job.here, side)
    local obstruction, first = job.obstacles:meet(cell), nil
    local may_fall_in = job.terrain:get(pose.after(cell, "up")) ~= Terrain.OPEN
    local has_just_dug = false
    while job.hands:reach(side) do
        local block = job.hands:report(side)
        if not block or is_harmless(job, cell, block) then break end
        local name, where = Screen.short(block.name), pose.describe(cell)
        if not sight.is_fluid(block) then
            local problem
            first = first or block
            has_just_dug, problem = job.obstacles:dig(side, block)
            if not has_just_dug then obstruction:wait(obstruction:describe(block, problem)) end
            if has_just_dug and may_fall_in then sleep(FALL_TIME) end
        elseif has_just_dug and plug(job, side) then
            has_just_dug = false
            while sight.is_solid(job.hands:report(side)) do obstruction:wait(LEAK:format(name, where)) end
        else
            has_just_dug = false
            obstruction:wait(FLOOD:format(name, where))
        end
    end
    job.screen:carry_on()
    return first
end

return digging
