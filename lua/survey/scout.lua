--- Chooses where to look next, from the chart alone, so a build that differs from its plan is no surprise.
--
-- A state is a cell's number times four, plus a heading.

local Chart = require("survey.chart")
local breathe = require("runtime.breathe")
local path = require("runtime.path")
local pose = require("runtime.pose")

local OPEN, SOLID, LOOSE = Chart.OPEN, Chart.SOLID, Chart.LOOSE
-- How many motions beyond the nearest new sight the search goes on for a better one.
local SLACK = 1
-- What a cell gains in worth with each neighbour that has been seen: left out, it would take a trip of its own.
local CORNERED = 0.3
-- Flying in every third layer shows the other two on the way, so a sight from there counts double.
local LANES, LANE_BONUS = 3, 2

local function motions_to(node)
    local motions = {}
    while node.previous do
        table.insert(motions, 1, node.motion)
        node = node.previous
    end
    return motions
end

--- Visit the states that can be reached, nearest first, until `visit` returns true.
-- @tparam boolean may_dig Whether the way may lead through blocks.
local function spread(chart, start, may_dig, visit)
    local cells, layer, steps = chart.cells, chart.layer, chart.steps
    local queues, costs, last = {}, {}, 0
    local function reach(previous, motion, cell, heading, cost)
        local state = cell * 4 + heading
        if costs[state] and costs[state] <= cost then return end
        local queue = queues[cost] or {}
        queue[#queue + 1] = { previous = previous, motion = motion, cell = cell, heading = heading, cost = cost }
        costs[state], queues[cost], last = cost, queue, math.max(last, cost)
    end
    local function move(node, motion, cell)
        local content, above = cells[cell], cells[cell + layer]
        if content == OPEN then return reach(node, motion, cell, node.heading, node.cost + 1) end
        -- What falls before it is seen would be noted in the wrong cell.
        local is_safe = motion == "down" or motion ~= "back" and above and above ~= LOOSE
        if may_dig and is_safe and (content == SOLID or content == LOOSE) then
            reach(node, motion, cell, node.heading, node.cost + 2)
        end
    end

    reach(nil, nil, chart:index(start), start.heading, 0)
    local cost = 0
    while cost <= last do
        for _, node in ipairs(queues[cost] or {}) do
            if visit(node) then return end
            local cell, heading = node.cell, node.heading
            move(node, "forward", cell + steps[heading])
            move(node, "down", cell - layer)
            move(node, "up", cell + layer)
            reach(node, "turnLeft", cell, (heading + 3) % 4, cost + 1)
            reach(node, "turnRight", cell, (heading + 1) % 4, cost + 1)
            move(node, "back", cell - steps[heading])
            breathe()
        end
        queues[cost], cost = nil, cost + 1
    end
end

local function worth(chart, cell)
    local cells = chart.cells
    if cells[cell] then return 0 end
    local known = (cells[cell + chart.layer] and 1 or 0) + (cells[cell - chart.layer] and 1 or 0)
    for heading = 0, 3 do known = known + (cells[cell + chart.steps[heading]] and 1 or 0) end
    return 1 + CORNERED * known
end

--- The motions to another pose from which something new is seen, or nil if there is none.
-- @tparam number farthest The most motions that it may take.
local function next_sight(chart, start, may_dig, farthest)
    local layer, best, best_rate = chart.layer, nil, 0
    spread(chart, start, may_dig, function(node)
        if node.cost > farthest then return true end
        local cell = node.cell
        local gain = worth(chart, cell + layer) + worth(chart, cell - layer)
            + worth(chart, cell + chart.steps[node.heading])
        if gain == 0 then return false end
        local height = math.floor(cell / layer) - 1
        local rate = gain * (height % LANES == 1 and LANE_BONUS or 1) / node.cost
        if rate > best_rate then best, best_rate = node, rate end
        farthest = math.min(farthest, node.cost + SLACK)
    end)
    return best and motions_to(best)
end

--- The motions to a pose, or nil if the chart shows no way.
local function way_to(chart, start, goal)
    return path.between(start, goal, function(cell) return chart:content(cell) == OPEN end)
end

--- The motions into a cell, if all that has not been seen is open. The turtle can look before each.
local function way_through_unseen(chart, start, goal)
    local function is_open(cell, motion)
        return motion ~= "back" and chart:contains(cell) and not chart:is_blocked(cell)
    end
    local function distance(at) return pose.distance(at, goal) end
    return is_open(goal) and path.search(start, is_open, function(at) return distance(at) == 0 end, distance) or nil
end

return { next_sight = next_sight, way_to = way_to, way_through_unseen = way_through_unseen }
