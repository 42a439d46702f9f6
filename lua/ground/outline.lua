--- Flies round the edge of a footprint. Each of the program's moves names a column, which the
-- turtle reaches through air alone, keeping as near to the ground as it can.

local flight = require("ground.flight")
local run = require("ground.run")

-- A column that is harder to reach than this, such as that of a tree, is left out.
local MOST_BUMPS = 24

return run(function(job)
    local hooks = {}

    function hooks.move(to)
        flight.reach(job, function(at) return math.abs(at.x - to.x) + math.abs(at.z - to.z) end, MOST_BUMPS)
        local is_sinking = true
        while is_sinking do is_sinking = job.pilot:pose().y > 0 and flight.try(job.pilot, "down") end
    end

    return hooks
end)
