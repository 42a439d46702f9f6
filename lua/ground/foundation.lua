--- Fills from under a build's lowest layer down to the land.
--
-- The turtle goes down a column until it stands on something, and places blocks on its way back up.
-- That can be begun again at any point, so a power cut or a trip to the chest loses nothing.

local Terrain = require("runtime.terrain")
local fetch = require("ground.fetch")
local inventory = require("runtime.inventory")
local pose = require("runtime.pose")
local sight = require("runtime.sight")

local DEEPEST = 64
local PLANT_TAGS = { "minecraft:leaves", "minecraft:flowers", "minecraft:saplings", "minecraft:crops" }
local PLANT_ENDINGS = {
    "_leaves$", "_sapling$", "_mushroom$", "_bush$", ":kelp$", ":kelp_plant$", ":lily_pad$", ":sugar_cane$",
    ":bamboo$", ":cactus$", ":sea_pickle$", "_coral$", "_coral_fan$", "moss_carpet$", ":pink_petals$",
}

local Foundation = {}
Foundation.__index = Foundation

local function is_plant(block)
    for _, tag in ipairs(PLANT_TAGS) do
        if block.tags and block.tags[tag] then return true end
    end
    for _, ending in ipairs(PLANT_ENDINGS) do
        if block.name:find(ending) then return true end
    end
    return false
end

local function is_same_column(a, b)
    return a.x == b.x and a.z == b.z
end

--- Begin a job's foundation. `placed` counts its blocks, and `unfounded` the columns that miss the land.
function Foundation.new(job)
    local floor = job.plan.ground.floor
    -- The map ends at the floor, but a turtle below that has come down its column and can go back up.
    function job.terrain.is_free(terrain, cell, done)
        local at = job.pilot:pose()
        local is_shaft = at.y < floor and at.y <= cell.y and cell.y <= floor and is_same_column(at, cell)
        return is_shaft and terrain:contains(pose.new(at.x, floor, at.z)) or Terrain.is_free(terrain, cell, done)
    end
    local item = job.plan.items[job.plan.ground.foundation + 1]
    return setmetatable({ job = job, item = item, floor = floor, placed = 0, unfounded = 0 }, Foundation)
end

--- Whether the turtle is in the program's column, and no higher than the program.
function Foundation:is_in_column()
    local at, top = self.job.pilot:pose(), self.job.here
    return is_same_column(at, top) and at.y <= top.y
end

function Foundation:step(side)
    self.job.pilot:step(pose.after(self.job.pilot:pose(), side))
end

--- Go down as far as the land. Returns false if the turtle had to go home on the way.
function Foundation:descend()
    local job = self.job
    while job.pilot:pose().y > self.floor - DEEPEST do
        local block = sight.look("down")
        local is_in_way = sight.is_solid(block)
        if is_in_way and not is_plant(block) then return true end
        if is_in_way and not job.plan.clear then break end
        if is_in_way and not inventory.find(nil) then
            fetch.make_room(job)
        elseif is_in_way then
            if not job.obstacles:dig("down", block) then break end
        else
            job.supply:check_fuel()
            if not self:is_in_column() or not fetch.have(job, self.item) then return false end
            if self:is_in_column() then self:step("down") end
        end
        if not self:is_in_column() then return false end
    end
    self.unfounded = self.unfounded + 1
    return true
end

--- Go up to the floor, filling each cell on leaving it. Returns false if the blocks ran out.
function Foundation:ascend()
    local job, top = self.job, self.job.here
    while job.pilot:pose().y < self.floor do
        if not inventory.find(self.item.name) then return false end
        self:step("up")
        job.here = job.pilot:pose()
        fetch.place(job, "down", self.item)
        job.here, self.placed = top, self.placed + 1
    end
    return true
end

--- Fill under the floor of the program's column, unless the player has chosen to leave the block out.
function Foundation:fill()
    local job = self.job
    job.progress.placing = nil
    local is_filled
    repeat
        if not self:is_in_column() then job.pilot:return_to(job.here) end
        is_filled = self:descend() and self:ascend()
    until is_filled or not fetch.have(job, self.item)
    self.unfounded = self.unfounded + (is_filled and 0 or 1)
    job.pilot:return_to(job.here)
end

return Foundation
