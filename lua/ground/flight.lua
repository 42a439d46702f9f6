--- Finds a way through land that is not on the map, entering air alone. Even grass would not survive a turtle.

local path = require("runtime.path")
local pose = require("runtime.pose")
local sight = require("runtime.sight")

local MOST_POSES = 20000

local flight = {}

--- Make a motion, unless there is anything in its way. Returns whether it did.
function flight.try(pilot, motion)
    if pose.is_turn(motion) then return pilot:attempt(motion) end
    if not sight.look(motion) and pilot:insist(motion) then return true end
    pilot.barred[pose.key(pose.after(pilot:pose(), motion))] = true
    return false
end

local function follow(pilot, motions)
    for _, motion in ipairs(motions) do
        if not flight.try(pilot, motion) then return false end
    end
    return true
end

--- Fly to a cell of the work area at which a distance is 0. Returns whether the turtle got there.
-- @tparam function distance The fewest moves from a cell to such a one.
-- @tparam number most_bumps How often the way may turn out to be blocked.
function flight.reach(job, distance, most_bumps)
    local pilot = job.pilot
    local function is_goal(at) return distance(at) == 0 end
    local function is_open(cell, motion)
        local is_inside = job.terrain:contains(cell) or job.terrain:is_free(cell)
        return motion ~= "back" and is_inside and not pilot.barred[pose.key(cell)]
    end
    for _ = 0, most_bumps do
        local motions = path.search(pilot:pose(), is_open, is_goal, distance, MOST_POSES)
        if not motions then return false end
        if follow(pilot, motions) then return true end
    end
    return false
end

return flight
