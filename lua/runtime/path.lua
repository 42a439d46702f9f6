--- The quickest way between poses. Moves and turns take the same time.
--
-- turtlegp/plan/trips.py makes the same choices, to predict them.

local breathe = require("runtime.breathe")
local pose = require("runtime.pose")

local MOTIONS = { "turnLeft", "turnRight", "back", "down", "up", "forward" }
local NEIGHBOURS = { { 1, 0, 0 }, { -1, 0, 0 }, { 0, 1, 0 }, { 0, -1, 0 }, { 0, 0, 1 }, { 0, 0, -1 } }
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
-- @tparam[opt] function is_hopeless Asked at each pose.
-- @treturn table|nil The motions, or nil if there is no way.
local function search(start, is_open, is_goal, estimate, most_poses, is_hopeless)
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
            if is_hopeless and is_hopeless() then return nil end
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

--- Flood the open cells round a goal, one for each call. The call returns true once they have turned
-- out not to include the start, so a search for a sealed room ends when that room is full.
local function sealed_test(goal, start, is_open)
    local queue, reached, head = { goal }, { [pose.key(goal)] = true }, 1
    return function()
        if reached[pose.key(start)] then return false end
        local cell = queue[head]
        head = head + 1
        for _, offset in ipairs(cell and NEIGHBOURS or {}) do
            local to = pose.new(cell.x + offset[1], cell.y + offset[2], cell.z + offset[3])
            local is_new = not reached[pose.key(to)] and (pose.distance(to, start) == 0 or is_open(to))
            if is_new then reached[pose.key(to)], queue[#queue + 1] = true, to end
        end
        return cell == nil
    end
end

--- The motions from one pose to another, or nil if there is no way.
-- @tparam function is_open Whether a cell may be entered.
local function between(start, goal, is_open, most_poses)
    local function estimate(at)
        local turns = (goal.heading - at.heading) % 4
        local is_off_axis = at.heading % 2 == 0 and at.z ~= goal.z or at.heading % 2 == 1 and at.x ~= goal.x
        if turns == 3 then turns = 1 end
        if turns == 0 and is_off_axis then turns = 2 end
        return pose.distance(at, goal) + turns
    end
    if pose.distance(start, goal) > 0 and not is_open(goal) then return nil end
    local function is_goal(at) return estimate(at) == 0 end
    return search(start, is_open, is_goal, estimate, most_poses, sealed_test(goal, start, is_open))
end

--- The motions to a pose from which a cell can be looked at, or nil if there is none.
local function to_view(start, cell, is_open)
    local function estimate(at) return math.max(pose.distance(at, cell) - 1, 0) end
    local function is_goal(at)
        return pose.distance(at, cell) == 1 and (at.y ~= cell.y or pose.distance(pose.after(at, "forward"), cell) == 0)
    end
    return search(start, is_open, is_goal, estimate, nil, sealed_test(cell, start, is_open))
end

return { search = search, between = between, to_view = to_view }
