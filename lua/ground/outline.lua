--- Flies round the edge of a footprint. Each of the program's moves names a column, which the
-- turtle reaches through air alone, keeping as near to the ground as it can.

local path = require("runtime.path")
local pose = require("runtime.pose")
local run = require("ground.run")
local sight = require("runtime.sight")

-- A column that is harder to reach than this, such as that of a tree, is left out.
local MOST_BUMPS, MOST_POSES = 24, 5000

return run(function(job)
    local pilot, hooks = job.pilot, {}

    --- Make a motion, unless it would enter anything at all. Even grass would not survive that.
    local function fly(motion)
        if pose.is_turn(motion) then return pilot:attempt(motion) end
        if not sight.look(motion) and pilot:insist(motion) then return true end
        pilot.barred[pose.key(pose.after(pilot:pose(), motion))] = true
        return false
    end

    local function follow(motions)
        for _, motion in ipairs(motions) do
            if not fly(motion) then return false end
        end
        return true
    end

    local function is_open(cell, motion) return motion ~= "back" and pilot:is_passable(cell) end

    function hooks.move(to)
        local function distance(at) return math.abs(at.x - to.x) + math.abs(at.z - to.z) end
        local function is_goal(at) return distance(at) == 0 end
        for _ = 1, MOST_BUMPS do
            local motions = path.search(pilot:pose(), is_open, is_goal, distance, MOST_POSES)
            if not motions or follow(motions) then break end
        end
        local is_sinking = true
        while is_sinking do is_sinking = is_open(pose.after(pilot:pose(), "down")) and fly("down") end
    end

    return hooks
end)
