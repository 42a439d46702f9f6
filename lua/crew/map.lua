--- Puts the rest of a crew's work on a member's map, for the time that it moves off its route.

local Terrain = require("runtime.terrain")
local pose = require("runtime.pose")
local preview = require("runtime.preview")

local function rank(content)
    return type(content) == "table" and 3 or content == Terrain.UNSURE and 2 or content and 1 or 0
end

--- What one member has made of each cell, by its post.
local function work_of(plan, member, post)
    local terrain, unsure = Terrain.new(plan.size, nil, plan.depth), {}
    preview(plan, member.program, member.home, terrain, function(command, kind, cell)
        if command > post.count then return true end
        if command >= (post.least or post.count) and kind ~= "move" then
            unsure[#unsure + 1] = cell
            unsure[#unsure + 1] = pose.after(cell, "up")
            unsure[#unsure + 1] = pose.after(cell, "forward")
        end
    end)
    -- The second cell of a door or a bed is as unsure as its first.
    for index = 1, #unsure, 3 do
        local item = terrain:get(unsure[index])
        local footprint = type(item) == "table" and item.footprint
        terrain:set(unsure[index], Terrain.UNSURE)
        if footprint == "tall" then terrain:set(unsure[index + 1], Terrain.UNSURE) end
        if footprint == "long" then terrain:set(unsure[index + 2], Terrain.UNSURE) end
    end
    return terrain.cells
end

return function(job, board)
    local others = {}
    job.pilot.barred = {}
    for index, member in ipairs(job.plan.members) do
        local post = index - 1 ~= job.host.member and board:read(index - 1)
        for key, content in pairs(post and work_of(job.plan, member, post) or {}) do
            if rank(content) > rank(others[key]) then others[key] = content end
        end
        if post and post.x then job.pilot.barred[pose.key(post)] = true end
    end
    job.terrain.others = others
end
