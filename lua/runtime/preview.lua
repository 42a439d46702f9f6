--- Runs a program on a map alone, to learn what it will do.

local make_commands = require("runtime.commands")

--- Run a program from a pose.
-- @tparam[opt] function on_change Called before each move, place and dig, with the number of the
-- command, its kind and its cell. If it returns true, the run ends there.
-- @treturn table The terrain.
return function(plan, program, home, terrain, on_change)
    local run, stop = { plan = plan, terrain = terrain, here = home, count = 0 }, {}
    local function tell(kind, cell)
        if on_change and on_change(run.count, kind, cell) then error(stop, 0) end
    end
    local function ignore() end
    local ok, problem = pcall(program, make_commands(run, {
        move = function(to) tell("move", to) end,
        place = function(_, cell) tell("place", cell) end,
        dig = function(_, cell) tell("dig", cell) end,
        inspect = ignore,
        print = ignore,
    }))
    if not ok and problem ~= stop then error(problem, 0) end
    return terrain
end
