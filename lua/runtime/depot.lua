--- What the turtle is supplied from: the chest behind its home, or a store on the modem there.
--
-- Both have a `kind`, `counts()`, `take(name, count)` and `put(slot)`.

local Chest = require("runtime.chest")
local Store = require("runtime.store")

-- Where the cell behind home is, for each heading of a turtle at home.
local SIDES = { [0] = "back", "right", "front", "left" }
local MACHINES = { "furnace", "smoker", "hopper", "dispenser", "dropper", "brewing", "crafter", "campfire" }
-- Version 1 of the progress did not say what kind of container it had seen.
local ANY_CHEST = "chest"

local depot = {}

--- The depot of a turtle at home with this heading, or nil. A chest gives items only to one that faces it.
function depot.open(heading)
    return Store.open(SIDES[heading]) or Chest.at(SIDES[heading])
end

--- Like `open`, just after a motion: the mod notices a new neighbour a tick later.
function depot.await(heading)
    local found = depot.open(heading)
    if found then return found end
    turtle.detect()
    return depot.open(heading)
end

--- Whether a cell holds the chest, or one of a crew's modems.
function depot.is_cell(job, cell)
    return cell.x == -1 and cell.y == 0 and cell.z >= 0 and cell.z < (job.plan.members and #job.plan.members or 1)
end

local function is_machine(name)
    for _, word in ipairs(MACHINES) do
        if name:find(word) then return true end
    end
    return false
end

--- Whether a depot is of the kind that a job began with.
function depot.is_kind(job, kind)
    return kind == job.progress.chest or job.progress.chest == ANY_CHEST and not is_machine(kind)
end

--- Whether what `inspect` shows may be a job's depot. A block and its peripheral need not share a name.
function depot.is_block(job, block)
    local kind = job.progress.chest
    if not block or not kind then return false end
    if job.progress.half and block.state and block.state.type ~= job.progress.half then return false end
    local name, is_vanilla = block.name, block.name:find("^minecraft:") ~= nil
    if kind == Store.KIND then return name:find("^computercraft:.*modem") ~= nil or name == "computercraft:cable" end
    if kind == ANY_CHEST then return name:find("chest") ~= nil or name:find("barrel") ~= nil or not is_vanilla end
    if is_vanilla then return name == kind or kind:find("shulker_box") ~= nil and name:find("shulker_box") ~= nil end
    return name:match("^[^:]*") == kind:match("^[^:]*")
end

--- Whether the turtle may be at home with this heading, by what stands beside it.
-- @tparam boolean is_put_there Whether the player was asked to put it at home, and may have changed the chest.
function depot.is_recognised(job, heading, is_put_there)
    local found = depot.open(heading)
    local fits = found and (depot.is_kind(job, found.kind) or is_put_there and not is_machine(found.kind))
    if not fits then return false end
    -- The build's own chests are empty.
    if job.materials[found.kind] and not next(found:counts()) then return false end
    if is_put_there then job.progress.chest, job.progress.half = found.kind, nil end
    return true
end

return depot
