--- A turtle's survey: round every cell that it can reach, and home again.

local Chart = require("survey.chart")
local Chest = require("runtime.chest")
local Explorer = require("survey.explorer")
local Pilot = require("runtime.pilot")
local Progress = require("runtime.progress")
local Screen = require("runtime.screen")
local Stores = require("survey.stores")
local find_bearings = require("runtime.bearings")
local pose = require("runtime.pose")
local scout = require("survey.scout")

-- A room that has been broken into is looked at this far before more of its walls are dug.
local NEARBY = 12

local function has_chest(side)
    return peripheral.isPresent(side) and (peripheral.wrap(side) or {}).list ~= nil
end

--- A turtle that has been put back at its start may point any way. Its chest belongs behind it.
local function turn_from_chest()
    while not has_chest("back") and (has_chest("front") or has_chest("left") or has_chest("right")) do
        turtle[has_chest("right") and "turnLeft" or "turnRight"]()
    end
end

local function new_job(order, host)
    local progress = Progress.load(host.folder)
    local job = { order = order, host = host, screen = Screen.new(host), materials = order.spared }
    job.is_resuming = progress ~= nil
    if not progress then
        -- A turn that was queued before a pause still runs, and this call waits for it.
        turtle.detect()
        if order.knows_chest then turn_from_chest() end
        progress = Progress.new(host.folder, "survey")
        progress.chest = Chest.open("back") and "chest"
        progress:save()
    end
    job.progress, job.terrain = progress, Chart.open(host.folder, order)
    -- For finding its bearings: as on a site yet to be cleared, an unseen cell may hold anything. But none is dug.
    job.plan, job.obstacles = { clear = true }, { clear_at_once = function() return false end }
    job.pilot = Pilot.new(job)
    job.explorer, job.stores = Explorer.new(job), Stores.new(job)
    return job
end

local function explore(job, may_dig)
    local is_supplied = true
    local function may_go_on(needs_digging)
        is_supplied = job.stores:suffice(needs_digging)
        return is_supplied
    end
    while true do
        local chart, at = job.terrain, job.pilot:pose()
        local motions = scout.next_sight(chart, at, false, may_dig and NEARBY or math.huge)
            or may_dig and scout.next_sight(chart, at, true, math.huge)
        if not motions then return end
        job.explorer:follow(motions, may_go_on)
        if not is_supplied then job.stores:replenish() end
    end
end

local function work(job)
    if job.is_resuming then find_bearings(job, {}) end
    local at = job.pilot:pose()
    if not job.terrain:content(at) then job.host.see(at.x, at.y, at.z, nil) end
    job.terrain:mark(at, Chart.OPEN)
    job.explorer:look_round()
    explore(job, false)
    -- Only now, so that whatever is in plain sight has been seen before anything can drop off.
    if job.order.dig then explore(job, true) end
    job.explorer:go_to(pose.HOME)
    job.progress:save()
end

return function(order, host)
    local job = new_job(order, host)
    job.screen:say(order.title .. ". Hold Ctrl+T to pause.")
    local ok, problem = pcall(work, job)
    if not ok then pcall(job.progress.interrupt, job.progress) end
    job.progress:close()
    job.terrain:close()
    if not ok then error(problem, 0) end
end
