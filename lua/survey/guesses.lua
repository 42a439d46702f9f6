--- Where a turtle that is flying home may have set out from, and how well each guess fits what it has seen since.
--
-- A guess is that first pose, in the chart's frame. What was seen is kept as seen from that pose.

local breathe = require("runtime.breathe")
local pose = require("runtime.pose")
local sight = require("runtime.sight")

-- The penalties for a sight that contradicts the chart, and for one of which the chart knows nothing.
local CONTRADICTION, UNCHARTED_BLOCK, UNCHARTED_AIR = 20, 5, 1
-- A guess is given up at its third contradiction, as fewer may be a player's doing.
local MOST_CONTRADICTIONS = 2

local Guesses = {}
Guesses.__index = Guesses

--- Begin with nothing seen.
-- @tparam table likely The poses to try first, in order.
-- @tparam boolean may_widen Whether to go on to every pose that the turtle has had.
function Guesses.new(chart, likely, may_widen)
    return setmetatable({ chart = chart, likely = likely, may_widen = may_widen, sights = {}, scores = {} }, Guesses)
end

function Guesses:note(cell, block)
    self.sights[#self.sights + 1] = { cell = cell, block = block }
end

--- A guess's `penalty` and the cells of its `contradictions`, counted only until the penalty reaches a bound.
function Guesses:score(guess, bound)
    local key = pose.key(guess) * 4 + guess.heading
    local score = self.scores[key] or { penalty = 0, contradictions = {}, counted = 0 }
    self.scores[key] = score
    while score.counted < #self.sights and score.penalty < (bound or math.huge) do
        score.counted = score.counted + 1
        local seen = self.sights[score.counted]
        local cell = pose.seen_from(guess, seen.cell)
        local agrees, is_ground = self.chart:agrees(cell, seen.block), cell.y < 0
        if agrees == false then
            score.penalty = #score.contradictions < MOST_CONTRADICTIONS and score.penalty + CONTRADICTION or math.huge
            table.insert(score.contradictions, cell)
        elseif not agrees then
            local is_odd = is_ground ~= sight.is_solid(seen.block)
            score.penalty = score.penalty + (is_odd and UNCHARTED_BLOCK or is_ground and 0 or UNCHARTED_AIR)
        end
        breathe()
    end
    return score
end

function Guesses:rule_out(guess)
    self:score(guess).penalty = math.huge
end

function Guesses:is_ruled_out(guess)
    return self:score(guess).penalty == math.huge
end

function Guesses:best_of(guesses)
    local best, least = nil, math.huge
    for _, guess in ipairs(guesses) do
        local penalty = self:score(guess, least).penalty
        if penalty < least then best, least = guess, penalty end
        breathe()
    end
    return best
end

--- Every pose in a cell that the chart has as open.
function Guesses:charted_poses()
    local chart, poses = self.chart, {}
    for y = -chart.depth, chart.size[2] - chart.depth - 1 do
        for z = 0, chart.size[3] - 1 do
            for x = 0, chart.size[1] - 1 do
                for heading = 0, chart:is_open(pose.new(x, y, z)) and 3 or -1 do
                    poses[#poses + 1] = pose.new(x, y, z, heading)
                end
                breathe()
            end
        end
    end
    return poses
end

--- The guess to fly by, or nil.
function Guesses:best()
    local best = self:best_of(self.likely)
    if best or not self.may_widen then return best end
    self.others = self.others or self:charted_poses()
    return self:best_of(self.others)
end

return Guesses
