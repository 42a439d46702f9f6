--- The map for one part of a build that was split.
--
-- A part does not know what the earlier ones built. It marks the cells that it will pass through
-- itself, and the turtle keeps to those when it has to leave the route.

local Terrain = require("runtime.terrain")
local breathe = require("runtime.breathe")
local pose = require("runtime.pose")

--- Mark a terrain for a program none of whose commands fails.
return function(terrain, program)
    local here = pose.HOME
    local function mark(cell, content)
        if not terrain:get(cell) then terrain:set(cell, content) end
        breathe()
    end

    local t = setmetatable({}, { __index = function() return breathe end })
    for _, motion in ipairs({ "forward", "back", "up", "down", "turnLeft", "turnRight" }) do
        t[motion] = function()
            here = pose.after(here, motion)
            mark(here, Terrain.PASSAGE)
        end
    end
    for name, side in pairs({ dig = "forward", digUp = "up", digDown = "down" }) do
        t[name] = function() mark(pose.after(here, side), Terrain.UNCLEAR) end
    end
    program(t)
    terrain.is_confined = true
end
