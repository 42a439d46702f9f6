--- The quickest way between poses. Moves and turns take the same time.
--
-- turtlegp/plan/trips.py makes the same choices, to predict them.

local breathe = require("runtime.breathe")
local pose = require("runtime.pose")

local MOTIONS = { "turnLeft", "turnRight", "back", "down", "up", "forward" }
local MOST_POSES = 2000000

local function motions_to(node)
    local motions = {}
    for index = node.cost, 1, -1 do
        motions[index], node = node.motion, node.previous
    end
    return motions
end

--- Search by A*.
-- @tparam function is_open Whether a cell may be entered by a motion.
-- @tparam function is_goal Whether a pose will do.
-- @tparam[opt] function estimate A lower bound on the motions from a pose to a goal.
-- @tparam[opt] number most_poses When to give up.
-- @treturn table|nil The motions, or nil if there is no way.
local function search(start, is_open, is_goal, estimate, most_poses)
    local stacks, closed, waiting, poses = {}, {}, 0, 0
    local function push(node)
        local bound = node.cost + (estimate and estimate(node.pose) or 0)
        local stack = stacks[bound] or {}
        stack[#stack + 1], stacks[bound], waiting = node, stack, waiting + 1
    end

    push({ pose = start, cost = 0 })
    local bound = 0
    while waiting > 0 and poses < (most_poses or MOST_POSES) do
        while not (stacks[bound] and stacks[bound][1]) do bound = bound + 1 end
        local node = table.remove(stacks[bound])
        local key = pose.key(node.pose) * 4 + node.pose.heading
        waiting = waiting - 1
        if not closed[key] then
            if is_goal(node.pose) then return motions_to(node) end
            closed[key], poses = true, poses + 1
            for _, motion in ipairs(MOTIONS) do
                local to = pose.after(node.pose, motion)
                if not closed[pose.key(to) * 4 + to.heading] and (pose.is_turn(motion) or is_open(to, motion)) then
                    push({ pose = to, cost = node.cost + 1, motion = motion, previous = node })
                end
                breathe()
            end
        end
    end
end

--- The motions from one pose to another, or nil if there is no way.
-- @tparam function is_open Whether a cell may be entered.
local function between(start, goal, is_open)
    local function estimate(at)
        local turns = (goal.heading - at.heading) % 4
        local is_off_axis = at.heading % 2 == 0 and at.z ~= goal.z or at.heading % 2 == 1 and at.x ~= goal.x
        if turns == 3 then turns = 1 end
        if turns == 0 and is_off_axis then turns = 2 end
        return pose.distance(at, goal) + turns
    end
    if pose.distance(start, goal) > 0 and not is_open(goal) then return nil end
    return search(start, is_open, function(at) return estimate(at) == 0 end, estimate)
end

return { search = search, between = between }
