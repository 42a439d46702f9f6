--- The table `t` through which a program works. Each command is answered from a map, and counted.

local breathe = require("runtime.breathe")
local pose = require("runtime.pose")

local SUFFIXES = { forward = "", up = "Up", down = "Down" }

--- Make the commands.
-- @tparam table run Has the `plan` and its `terrain`. Its `here`, `count` and `held` are kept up.
-- @tparam table actor Is told of each command that has an effect, before the map changes: `move(to)`,
-- `place(side, cell, item)`, `dig(side, cell)`, `inspect(side, cell)` and `print(text)`.
return function(run, actor)
    local plan, terrain = run.plan, run.terrain
    -- Such a program relies on work that is not on its map: an earlier part's, or another turtle's.
    local is_never_refused = plan.is_part or plan.members
    local t = { breathe = breathe }
    run.held = plan.items[1]

    local function define(name, command)
        t[name] = function()
            local answer = command()
            run.count = run.count + 1
            breathe()
            return answer
        end
    end

    for _, turn in ipairs({ "turnLeft", "turnRight" }) do
        define(turn, function()
            run.here = pose.after(run.here, turn)
            return true
        end)
    end

    for _, side in ipairs({ "forward", "back", "up", "down" }) do
        define(side, function()
            local to = pose.after(run.here, side)
            if not (is_never_refused or terrain:is_free(to)) then return false end
            actor.move(to)
            run.here = to
            terrain:empty(to)
            return true
        end)
    end

    for side, suffix in pairs(SUFFIXES) do
        define("place" .. suffix, function()
            local cell = pose.after(run.here, side)
            if not (is_never_refused or terrain:fits(cell, side, run.held)) then return false end
            actor.place(side, cell, run.held)
            terrain:fill(cell, run.held)
            return true
        end)
        define("dig" .. suffix, function()
            local cell = pose.after(run.here, side)
            if not is_never_refused and (not terrain:contains(cell) or terrain:is_free(cell)) then return false end
            actor.dig(side, cell)
            terrain:empty(cell)
            return true
        end)
        define("detect" .. suffix, function()
            return not terrain:is_free(pose.after(run.here, side))
        end)
        define("inspect" .. suffix, function()
            local cell = pose.after(run.here, side)
            actor.inspect(side, cell)
            return not terrain:is_free(cell)
        end)
    end

    function t.select(number) run.held = plan.items[number + 1] end
    function t.print(value)
        actor.print(tostring(value))
        breathe()
    end

    return t
end
