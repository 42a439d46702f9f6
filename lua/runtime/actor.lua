--- Has the real turtle carry out a program's commands, once their count has reached the saved progress.
--
-- So after a reboot the program replays up to there with the turtle standing still.

local Terrain = require("runtime.terrain")
local pose = require("runtime.pose")
local recovery = require("runtime.recovery")

-- How many commands a replay remembers, and so how far back a rollback can be followed: over two hours.
local REMEMBERED = 20000

--- The actor for `commands`. Its `catch_up` is to be called once the program has ended.
return function(job)
    local plan, terrain, progress, leg, supply = job.plan, job.terrain, job.progress, job.leg, job.supply
    local actor, placed = {}, {}

    --- Make the progress the command in hand.
    -- @param ... The cells that the command changes.
    function actor.catch_up(...)
        progress.done, terrain.now, job.changing = job.count, nil, { ... }
        -- It may hold layers of snow already, which the turtle must not fly through.
        for _, cell in ipairs(job.is_retracing() and job.held.is_fragile and job.changing or {}) do
            job.pilot.barred[pose.key(cell)] = true
        end
        if job.crew then job.crew:catch_up() elseif job.is_resuming then recovery.recover(job, job.changing) end
        job.is_resuming, job.changes, placed = false, {}, {}
        local at = job.pilot:pose()
        job.host.progress(plan.first + job.count, at.x, at.y, at.z, at.heading)
        job.screen:gauge(plan.first + job.count, plan.total)
    end

    --- Whether the turtle has yet to do the command in hand. If so, get it ready.
    local function is_due(...)
        leg:keep_up(job.count)
        if job.count < progress.done then
            terrain.now = job.is_resuming and job.count >= progress.done - REMEMBERED and job.count or nil
            return false
        end
        actor.catch_up(...)
        supply:begin_leg()
        if job.crew then job.crew:await_dependencies() end
        return true
    end

    --- Keep a replayed place or dig for an audit.
    local function remember(change)
        if not terrain.now then return end
        local key = pose.key(change.cell)
        change.command, change.from, change.used = job.count, job.here, job.used
        if not change.item and placed[key] then change.undoes, placed[key].is_temporary = true, true end
        placed[key], job.changes[#job.changes + 1] = change.item and change, change
    end

    function actor.move(to)
        if is_due() and pose.distance(job.pilot:pose(), to) > 0 then
            supply:check_fuel()
            if job.hooks.move then job.hooks.move(to) else job.pilot:advance(to) end
        end
        leg.moves_left = leg.moves_left - 1
    end

    function actor.place(side, cell, item)
        local second, is_doubling = Terrain.second_cell(cell, item), terrain:is_half(cell, item)
        local finish = job.finisher:of(cell, item)
        if is_due(cell, second) then job.hands:place(side, item, is_doubling) end
        leg:use(item.name, 1 + (finish and finish.repeats or 0))
        if finish and finish.use then leg:use(finish.use, 1) end
        if finish and finish.primer then leg:use(finish.primer, 1) end
        remember({ cell = cell, second = second, side = side, item = item, is_doubling = is_doubling, finish = finish })
    end

    function actor.dig(side, cell)
        if not is_due(cell) then return remember({ cell = cell }) end
        if job.hooks.dig then job.hooks.dig(side, cell) else job.hands:dig(side) end
    end

    function actor.inspect(side, cell)
        if not (job.hooks.inspect or terrain:contains(cell)) then return end
        if not is_due() then
            -- Ground work places soil and foundations where it looks, if the land needs them.
            local may_place = plan.ground and job.count <= plan.ground.last
            return may_place and remember({ cell = cell, side = side, item = job.held, is_optional = true })
        end
        if job.hooks.inspect then job.hooks.inspect(side, cell) else job.hands:inspect(side) end
    end

    function actor.print(text)
        if job.count >= progress.done then job.screen:say(text) end
    end

    return actor
end
