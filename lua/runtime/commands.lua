--- The table `t` through which a program works.
--
-- Each command is answered from the map and counted. The turtle itself takes part only once the
-- count has reached the saved progress, so after a reboot the program replays up to there unaided.

local Terrain = require("runtime.terrain")
local breathe = require("runtime.breathe")
local find_bearings = require("runtime.bearings")
local pose = require("runtime.pose")

local SUFFIXES = { forward = "", up = "Up", down = "Down" }

--- Make the commands for a job.
-- @treturn table `t`.
-- @treturn function To call once the program has ended.
return function(job)
    local plan, terrain, progress, leg, supply = job.plan, job.terrain, job.progress, job.leg, job.supply
    local count, held, t = 0, plan.items[1], {}

    local function report()
        local at, done = job.pilot:pose(), plan.first + count
        job.host.progress(done, at.x, at.y, at.z, at.heading)
        job.screen:gauge(done, plan.total)
    end

    local function catch_up(...)
        progress.done = count
        if job.is_resuming then find_bearings(job, { ... }) end
        job.is_resuming = false
        report()
    end

    --- Whether the turtle has yet to do the command in hand. If so, get it ready.
    -- @param ... The cells that the command changes.
    local function is_due(...)
        leg:keep_up(count)
        if count < progress.done then return false end
        catch_up(...)
        supply:begin_leg()
        return true
    end

    local function define(name, command)
        t[name] = function()
            local answer = command()
            count = count + 1
            breathe()
            return answer
        end
    end

    for _, turn in ipairs({ "turnLeft", "turnRight" }) do
        define(turn, function()
            job.here = pose.after(job.here, turn)
            return true
        end)
    end

    for _, side in ipairs({ "forward", "back", "up", "down" }) do
        define(side, function()
            local to = pose.after(job.here, side)
            if not terrain:is_free(to) then return false end
            if is_due() and pose.distance(job.pilot:pose(), to) > 0 then
                supply:check_fuel()
                job.pilot:return_to(job.here)
                job.pilot:step(to)
            end
            job.here, leg.moves_left = to, leg.moves_left - 1
            terrain:set(to, Terrain.OPEN)
            return true
        end)
    end

    for side, suffix in pairs(SUFFIXES) do
        define("place" .. suffix, function()
            local cell = pose.after(job.here, side)
            if not (plan.is_part or terrain:fits(cell, side, held)) then return false end
            if is_due(cell, (Terrain.second_cell(cell, held))) then
                job.hands:place(side, held, terrain:is_half(cell, held))
            end
            leg.needs[held.name] = (leg.needs[held.name] or 0) - 1
            terrain:fill(cell, held)
            return true
        end)
        define("dig" .. suffix, function()
            local cell = pose.after(job.here, side)
            if not terrain:contains(cell) or terrain:is_free(cell) then return false end
            if is_due(cell) then job.hands:dig(side) end
            terrain:empty(cell)
            return true
        end)
        define("detect" .. suffix, function()
            return not terrain:is_free(pose.after(job.here, side))
        end)
        define("inspect" .. suffix, function()
            local cell = pose.after(job.here, side)
            if terrain:contains(cell) and is_due() then job.hands:inspect(side) end
            return not terrain:is_free(cell)
        end)
    end

    function t.select(number) held = plan.items[number + 1] end
    function t.print(value)
        if count >= progress.done then job.screen:say(tostring(value)) end
        breathe()
    end
    t.breathe = breathe

    return t, catch_up
end
