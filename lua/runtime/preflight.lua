--- The checks before a build begins: disk, tool, chest, fuel and materials.

local Chest = require("runtime.chest")
local Progress = require("runtime.progress")
local Screen = require("runtime.screen")
local fuel = require("runtime.fuel")
local inventory = require("runtime.inventory")
local tool = require("runtime.tool")

local preflight = {}

--- Throw unless the disk has room for the progress.
function preflight.check_disk()
    local free = tonumber(fs.getFreeSpace("/")) or math.huge
    if free < Progress.DISK_BYTES then
        error(("My disk has %d bytes free and I need %d. Delete some files."):format(free, Progress.DISK_BYTES), 0)
    end
end

local function check_tank(plan)
    local limit = tonumber(turtle.getFuelLimit()) or math.huge
    for _, load in ipairs(plan.loads) do
        if load.fuel > limit then
            error(("My tank holds %d moves and a trip takes %d. Use an advanced turtle."):format(limit, load.fuel), 0)
        end
    end
end

--- What the whole plan takes beyond what the turtle and the chest hold.
local function shortages(job, in_chest)
    local totals, moves = {}, 0
    for _, load in ipairs(job.plan.loads) do
        moves = moves + load.fuel
        for index = 1, #load, 2 do totals[load[index]] = (totals[load[index]] or 0) + load[index + 1] end
    end
    local function at_hand(name) return inventory.count(name) + (in_chest[name] or 0) end
    for _, kind in ipairs(fuel.KINDS) do
        if not job.materials[kind.name] then moves = moves - kind.moves * at_hand(kind.name) end
    end

    local list = { fuel.coal_for(moves) > 0 and fuel.coal_for(moves) .. " coal, as fuel" or nil }
    for _, item in ipairs(job.plan.items) do
        local lack = totals[item.number] and totals[item.number] - at_hand(item.name) or 0
        if lack > 0 then list[#list + 1] = lack .. " " .. Screen.short(item.name) end
    end
    return list
end

--- Say what the turtle has and what it will run out of, and wait for a tool if it needs one.
function preflight.check_supplies(job)
    check_tank(job.plan)
    local chest = Chest.open("back")
    local in_chest, items = chest and chest:counts() or {}, 0
    for _, count in pairs(in_chest) do items = items + count end
    job.screen:say(("Fuel: %s. %s"):format(
        tostring(turtle.getFuelLevel()), chest and ("Chest: %d items."):format(items) or "No chest behind me."))
    local list = shortages(job, in_chest)
    if #list > 0 then job.screen:say("The whole build takes this much more:", list) end
    if job.plan.digs and tool.is_lacking() then tool.obtain(job.screen) end
end

return preflight
