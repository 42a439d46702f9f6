--- Tells the host when its sightings may count: once the turtle has found home where it believed it to be.

local Audit = require("runtime.audit")
local Terrain = require("runtime.terrain")
local depot = require("runtime.depot")
local pose = require("runtime.pose")
local preview = require("runtime.preview")
local recovery = require("runtime.recovery")
local sight = require("runtime.sight")

local confirmation = {}

function confirmation.confirm(job)
    if not job.progress.strayed then job.host.confirm() end
end

--- Note which half of a double chest a turtle at home is facing, if it is one.
function confirmation.note_half(job)
    if not (job.progress.chest or ""):find("chest") or job.pilot:pose().heading ~= pose.TOWARDS_DEPOT then return end
    local half = ((sight.look("forward") or {}).state or {}).type
    job.progress.half = (half == "left" or half == "right") and half or nil
end

--- Check that a turtle which believes itself at home has its chest beside it, if it ever had one.
-- @treturn table|nil The chest or store.
-- @throws If it is not there.
function confirmation.arrive(job)
    local progress, heading = job.progress, job.pilot:pose().heading
    local found = depot.await(heading)
    local is_there = found and depot.is_kind(job, found.kind)
    -- A turtle that is one cell off may have the other half of a double chest behind it.
    if is_there and progress.half then
        job.pilot:face(pose.TOWARDS_DEPOT)
        is_there = depot.is_block(job, sight.look("forward"))
        job.pilot:face(heading)
    end
    if progress.chest and not is_there then recovery.give_up(job, "My chest is not where it should be.") end
    -- A crew's modems are all alike, so its members confirm each other at the end.
    if progress.chest and not job.crew then confirmation.confirm(job) end
    return found
end

--- Without a chest, the outermost blocks show whether the turtle has been moved while it built.
local function finds_outermost_blocks(job, program)
    local cells, later, found = {}, {}, 0
    local terrain = Terrain.new(job.plan.size, job.plan.standing, job.plan.depth)
    preview(job.plan, program, job.home, terrain, function(_, kind, cell)
        local item = kind == "place" and job.terrain:get(cell)
        if type(item) == "table" and not job.progress.skipped_items[item.number] then cells[#cells + 1] = cell end
    end)
    for index = #cells, 1, -1 do
        local cell = cells[index]
        if Audit.is_outermost(cell, later) or index == 1 then
            if not job.supply:can_spare_trip(cell) then return false end
            local side, item = job.pilot:approach(cell), job.terrain:get(cell)
            local block = side and sight.look(side)
            local is_right = block and (item.is_fragile or sight.is_made_of(block, item.name))
            if side and not is_right or job.has_seen_stray then return false end
            if side then found, later[#later + 1] = found + 1, cell end
        end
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
        local is_confirmed = finds_outermost_blocks(job, program)
        is_home = job.pilot:travel(job.home)
        if not is_confirmed then return is_home, "With no chest to go by, I could not confirm where I built." end
        confirmation.confirm(job)
    end
    if not progress.strayed then return is_home end
    job.host.withdraw()
    return is_home, "I was moved while I built, so blocks may stand in wrong places. Run `turtlegp verify`."
end

return confirmation
