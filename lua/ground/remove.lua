--- Takes a build down. The program selects the name of each block before it digs, and the turtle
-- digs only if that is what it sees. It leaves any other block, and goes round it.

local fetch = require("ground.fetch")
local pose = require("runtime.pose")
local run = require("ground.run")
local sight = require("runtime.sight")

-- The game turns these into each other.
local DIRT = {}
for name in ("dirt grass_block mycelium farmland dirt_path grass_path"):gmatch("%S+") do
    DIRT["minecraft:" .. name] = true
end

local function is_own(block, name)
    return block.name == name or DIRT[block.name] and DIRT[name]
end

return run(function(job)
    local pilot, hooks, postponed = job.pilot, {}, {}

    local function is_on_route() return pose.distance(pilot:pose(), job.here) == 0 end

    --- Dig a cell if it holds a block of this name. Returns false if the cell is out of reach.
    local function take(cell, name, side)
        local key = pose.key(cell)
        side = side or pilot:approach(cell)
        local block = side and sight.look(side) or nil
        if block and is_own(block, name) and job.obstacles:dig(side, block, true) then block = sight.look(side) end
        pilot.barred[key] = (not side or sight.is_solid(block)) or nil
        if side then job.host.see(cell.x, cell.y, cell.z, block) end
        return side ~= nil
    end

    function hooks.move(to)
        -- Off the route, the turtle makes its own way to each block.
        if is_on_route() and pilot:is_passable(to) then pilot:step(to, true) end
    end

    function hooks.dig(side, cell)
        if is_on_route() and side == "forward" then pilot:face(job.here.heading) end
        job.supply:keep_in_range()
        local is_beside = pose.distance(pose.after(pilot:pose(), side), cell) == 0
        if not take(cell, job.held.name, is_beside and side or nil) then
            postponed[#postponed + 1] = { cell = cell, name = job.held.name }
        end
    end

    function hooks.finish()
        -- What lay behind somebody else's block may be in the open now.
        repeat
            local waiting = postponed
            postponed = {}
            for _, each in ipairs(waiting) do
                job.supply:keep_in_range()
                if not take(each.cell, each.name) then postponed[#postponed + 1] = each end
            end
        until #postponed == #waiting
        return fetch.unload(job)
    end

    return hooks
end)
