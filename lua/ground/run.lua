--- Runs a plan with hooks, which take over some of its commands.

local build = require("runtime.build")

--- The entry point of a build.lua whose hooks are made by a function of its job.
return function(make_hooks)
    return function(plan, program, argument)
        function plan.hooks(job)
            -- Trips with spoil and ways round the land take fuel that no load lists.
            local is_ahead = plan.first + job.progress.done <= plan.ground.last
            job.leg.reserve = job.leg.reserve + (is_ahead and plan.ground.spare_fuel or 0)
            return make_hooks(job)
        end
        return build(plan, program, argument)
    end
end
