--- Runs a plan that begins with ground work. Its program passes through the land blindly, and
-- this decides on the spot what no plan can know: which soil is right, and how deep the dips are.

local Forecast = require("ground.forecast")
local Foundation = require("ground.foundation")
local digging = require("ground.digging")
local fetch = require("ground.fetch")
local flight = require("ground.flight")
local pose = require("runtime.pose")
local recovery = require("runtime.recovery")
local run = require("ground.run")
local sight = require("runtime.sight")

local MOST_BUMPS = 500

return run(function(job)
    local ground, hooks = job.plan.ground, {}
    local forecast, foundation = Forecast.new(job), ground.foundation and Foundation.new(job)
    -- In a crew, the first turtle does all the ground work.
    if (job.host.member or 0) > 0 then return hooks end

    local function is_over() return job.plan.first + job.count > ground.last end

    --- Be in the program's cell. After a rollback the turtle may be in one that the map has yet to open.
    local function rejoin()
        if not job.is_retracing() or job.crew or job.pilot:rejoin() then return end
        job.pilot.barred = {}
        local is_back = flight.reach(job, function(at) return pose.distance(at, job.here) end, MOST_BUMPS)
        job.pilot.barred = {}
        if not is_back then recovery.give_up(job, "The land has closed round me.") end
    end

    local function fill_foundation()
        foundation:fill()
        forecast.footings = forecast.footings + 1
    end

    --- Have a cell hold the soil that the program has selected.
    local function settle(side, cell)
        local block, item = job.hands:reach(side) and sight.look(side) or nil, job.held
        job.progress.placing = nil
        if block and block.name == item.name then return job.hands:inspect(side) end
        -- The ground is dug only once there is something to put in its place.
        if not fetch.have(job, item) then return job.hands:inspect(side) end
        if block and block.name ~= "minecraft:water" then forecast:note(cell, digging.dig(job, side)) end
        if foundation and cell.y == ground.floor then fill_foundation() end
        fetch.place(job, side, item)
    end

    local function report()
        forecast:report(foundation)
        if job.plan.first + job.count == ground.last then job.leg.reserve = job.leg.reserve - ground.spare_fuel end
    end

    function hooks.move(to)
        if not is_over() then rejoin() end
        job.pilot:advance(to)
    end

    function hooks.dig(side, cell)
        if is_over() then return job.hands:dig(side) end
        rejoin()
        forecast:note(cell, digging.dig(job, side))
        report()
    end

    function hooks.inspect(side, cell)
        if is_over() then return job.hands:inspect(side) end
        rejoin()
        if cell.y < ground.floor then fill_foundation() else settle(side, cell) end
        report()
    end

    function hooks.finish()
        local unfounded = foundation and foundation.unfounded or 0
        local text = "Columns of the foundation that were left out, or end on a plant or in the air: %d."
        return fetch.unload(job) or unfounded > 0 and text:format(unfounded) or nil
    end

    return hooks
end)
