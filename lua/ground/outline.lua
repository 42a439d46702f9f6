--- Flies round the edge of a footprint. Each of the program's moves names a column, which the
-- turtle reaches through air alone, keeping as near to the ground as it can.

local flight = require("ground.flight")
local pose = require("runtime.pose")
local run = require("ground.run")
local sight = require("runtime.sight")

-- A column that is harder to reach than this, such as that of a tree, is left out.
local MOST_BUMPS = 24

--- Keep a pilot out of everything but air, also when it is finding its way after a power cut.
local function keep_off_grass(pilot)
    local attempt = pilot.attempt
    function pilot:attempt(motion)
        if motion == "back" then
            -- A turtle cannot look behind it.
            local heading = self:pose().heading
            self:face((heading + 2) % 4)
            local moved, problem = self:attempt("forward")
            self:face(heading)
            return moved, problem
        end
        if not pose.is_turn(motion) and sight.look(motion) then return false, "Something grows there" end
        return attempt(self, motion)
    end
end

return run(function(job)
    local hooks = {}
    keep_off_grass(job.pilot)
    -- The program's own way leads through hills, so the map must not take it for open.
    function job.terrain.empty() end

    function hooks.move(to)
        flight.reach(job, function(at) return math.abs(at.x - to.x) + math.abs(at.z - to.z) end, MOST_BUMPS)
        local is_sinking = true
        while is_sinking do is_sinking = job.pilot:pose().y > 0 and flight.try(job.pilot, "down") end
    end

    return hooks
end)
