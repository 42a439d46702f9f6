--- Tells the host when its sightings may count: once the turtle has found home where it believed it to be.

local Screen = require("runtime.screen")
local Terrain = require("runtime.terrain")
local depot = require("runtime.depot")
local preview = require("runtime.preview")
local recovery = require("runtime.recovery")
local sight = require("runtime.sight")

local LANDMARKS = 3

local confirmation = {}

function confirmation.confirm(job)
    if not job.progress.strayed then job.host.confirm() end
end

--- Check that a turtle which believes itself at home has its chest beside it, if it ever had one.
-- @treturn table|nil The chest or store.
-- @throws If it is not there.
function confirmation.arrive(job)
    local progress, heading = job.progress, job.pilot:pose().heading
    local found = depot.await(heading)
    if progress.chest and not (found and depot.is_kind(job, found.kind)) then
        local block = heading == 2 and sight.look("forward")
        local cause = block and ("I see %s where my chest should be."):format(Screen.short(block.name))
        recovery.give_up(job, cause or "My chest is not where it should be.")
    end
    -- A crew's modems are all alike, so its members confirm each other at the end.
    if progress.chest and not job.crew then confirmation.confirm(job) end
    return found
end

--- Without a chest, the first blocks that it placed show whether the turtle has been moved since.
local function finds_first_blocks(job, program)
    local cells, found = {}, 0
    local terrain = Terrain.new(job.plan.size, job.plan.standing, job.plan.depth)
    preview(job.plan, program, job.home, terrain, function(_, kind, cell)
        local item = kind == "place" and job.terrain:get(cell)
        if type(item) == "table" and not item.is_fragile then cells[#cells + 1] = cell end
        return #cells == 4 * LANDMARKS
    end)
    for _, cell in ipairs(cells) do
        local side = found < LANDMARKS and job.supply:can_spare_trip(cell) and job.pilot:approach(cell)
        if side and not sight.is_solid(sight.look(side)) then return false end
        found = found + (side and 1 or 0)
    end
    return found > 0
end

--- Bring the turtle home at the end of its program, and settle what it has seen.
-- @treturn boolean Whether it is at home.
-- @treturn string|nil Why its sightings do not count.
function confirmation.conclude(job, program)
    local progress = job.progress
    local is_home = job.pilot:travel(job.home)
    progress:save()
    if is_home and progress.chest then
        confirmation.arrive(job)
    elseif job.host.is_listening then
        job.is_cautious = true
        local is_confirmed = finds_first_blocks(job, program)
        is_home = job.pilot:travel(job.home)
        if not is_confirmed then return is_home, "With no chest to go by, I could not confirm where I built." end
        confirmation.confirm(job)
    end
    if not progress.strayed then return is_home end
    job.host.withdraw()
    return is_home, "I was moved while I built, so blocks may stand in wrong places. Run `turtlegp verify`."
end

return confirmation
