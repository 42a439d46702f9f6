--- The checks before a build begins: disk, releases, tank, stock and tools.

local Progress = require("runtime.progress")
local Screen = require("runtime.screen")
local depot = require("runtime.depot")
local fuel = require("runtime.fuel")
local inventory = require("runtime.inventory")
local release = require("runtime.release")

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

--- What the whole plan takes beyond what the turtle and its depot hold.
local function shortages(job, stock)
    local totals, moves = {}, 0
    for _, member in ipairs(job.plan.members or { job.plan }) do
        for _, load in ipairs(member.loads) do
            moves = moves + load.fuel
            for index = 1, #load, 2 do totals[load[index]] = (totals[load[index]] or 0) + load[index + 1] end
        end
    end
    local function at_hand(name) return stock[name] or 0 end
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

--- Say what the turtle has, what it will run out of, and what its release of the mod cannot do.
function preflight.check(job)
    check_tank(job.plan)
    -- In a crew, one turtle speaks for all.
    if job.home.z > 0 then return end
    for _, warning in ipairs(job.plan.first <= 0 and release.warnings(job.plan) or {}) do job.screen:notice(warning) end
    local found = depot.open(0)
    local in_depot, items = found and found:counts() or {}, 0
    for _, count in pairs(in_depot) do items = items + count end
    local at_hand = inventory.added_to(in_depot)
    job.host.stock(at_hand)
    local holder = found and (found.modem and "Store" or "Chest")
    job.screen:say(("Fuel: %s. %s"):format(
        tostring(turtle.getFuelLevel()), found and ("%s: %d items."):format(holder, items) or "No chest behind me."))
    local list = shortages(job, at_hand)
    if #list == 0 then return end
    job.screen:say("The whole build takes this much more:", list)
    -- A chest is meant to be filled again as the build goes on, but a store is filled once.
    if found and found.modem then job.host.notice("The store is short of " .. table.concat(list, ", ") .. ".") end
end

return preflight
