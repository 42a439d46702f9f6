--- Gets the blocks that are in no load, because the land decides how many of them are placed.

local inventory = require("runtime.inventory")
local pose = require("runtime.pose")

local MOST_STACKS, STACK = 4, 64
-- Slots left free for what is dug.
local SPOIL_SLOTS = 6

local fetch = {}

--- Have some of an item, going to the chest and waiting there if need be.
-- @treturn boolean False if it is to be left out.
function fetch.have(job, item)
    if inventory.find(item.name) then return true end
    local needs = job.leg.needs
    needs[item.name] = 1
    local has_some = job.supply:provide(item) ~= nil
    local source = has_some and job.supply:find_depot()
    if source then job.loader:unload(source, MOST_STACKS + SPOIL_SLOTS) end
    for stack = 1, source and MOST_STACKS or 0 do
        -- The first fills the slot that has been started.
        if stack > 1 and inventory.free_slots() <= SPOIL_SLOTS then break end
        job.loader:fetch(source, item.name, stack == 1 and STACK - 1 or STACK, true)
    end
    -- What the leg needs stays in the turtle when the spoil goes to the chest.
    needs[item.name], job.loader.in_hand = inventory.count(item.name), nil
    return has_some
end

--- Place such an item from the program's pose.
function fetch.place(job, side, item)
    fetch.have(job, item)
    job.hands:place(side, item, false)
    job.leg.needs[item.name] = math.min(job.leg.needs[item.name] or 0, inventory.count(item.name))
end

--- Empty a slot at the chest, and come back to the program's pose.
function fetch.make_room(job)
    job.pilot:return_to(job.here)
    job.supply:make_room()
end

--- Put all that the turtle carries into the chest. Returns a note for the player if some stays.
function fetch.unload(job)
    if inventory.free_slots() == inventory.SLOTS and pose.distance(job.pilot:pose(), job.home) == 0 then return nil end
    job.leg.needs, job.loader.is_full = {}, false
    job.supply:store_spoil()
    job.pilot:travel(job.home)
    return job.loader.is_full and "The chest is full, so I have kept some of what I dug." or nil
end

return fetch
