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
-- How far outside the work area the turtle is looked for, and the largest area in which it is.
local MARGIN, MOST_CELLS = 2, 200000

local Guesses = {}
Guesses.__index = Guesses

--- Begin with nothing seen.
-- @tparam table likely The guesses to try first, in order.
function Guesses.new(chart, likely)
    return setmetatable({ chart = chart, likely = likely, sights = {}, ruled_out = {} }, Guesses)
end

local function key_of(guess)
    return pose.key(guess) * 4 + guess.heading
end

function Guesses:note(cell, block)
    -- Blocks tell more than air, so they are compared first.
    table.insert(self.sights, block and 1 or #self.sights + 1, { cell = cell, block = block })
end

function Guesses:rule_out(guess)
    self.ruled_out[key_of(guess)] = true
end

--- The cells in which the chart would be wrong if a guess were right.
function Guesses:contradictions(guess)
    local cells = {}
    for _, seen in ipairs(self.sights) do
        local cell = pose.seen_from(guess, seen.cell)
        if self.chart:agrees(cell, seen.block) == false then cells[#cells + 1] = cell end
    end
    return cells
end

--- A guess's penalty, counted only until it reaches a bound.
function Guesses:penalty(guess, bound)
    local total = 0
    for _, seen in ipairs(self.sights) do
        local cell = pose.seen_from(guess, seen.cell)
        local agrees = self.chart:agrees(cell, seen.block)
        if agrees == false then
            total = total + CONTRADICTION
        elseif not agrees then
            local is_ground, is_solid = cell.y < 0, sight.is_solid(seen.block)
            total = total + (is_ground ~= is_solid and UNCHARTED_BLOCK or is_ground and 0 or UNCHARTED_AIR)
        end
        if total >= bound then break end
        breathe()
    end
    return total
end

function Guesses:best_anywhere()
    local size, depth, best, least = self.chart.size, self.chart.depth, nil, math.huge
    if size[1] * size[2] * size[3] > MOST_CELLS then return nil end
    for y = -depth, size[2] - depth - 1 + MARGIN do
        for z = -MARGIN, size[3] - 1 + MARGIN do
            for x = -MARGIN, size[1] - 1 + MARGIN do
                for heading = 0, 3 do
                    local guess = pose.new(x, y, z, heading)
                    local penalty = not self.ruled_out[key_of(guess)] and self:penalty(guess, least)
                    if penalty and penalty < least then best, least = guess, penalty end
                    breathe()
                end
            end
        end
    end
    return best
end

function Guesses:is_hopeless(guess)
    return self.ruled_out[key_of(guess)] or #self:contradictions(guess) > MOST_CONTRADICTIONS
end

--- The guess to fly by, or nil.
function Guesses:best()
    local best, least = nil, math.huge
    for _, guess in ipairs(self.likely) do
        local count = #self:contradictions(guess)
        if count < least and not self:is_hopeless(guess) then best, least = guess, count end
    end
    if best then return best end
    -- With no block on the chart, nothing could bear another guess out.
    best = self.chart:landmark() and self:best_anywhere()
    return best and not self:is_hopeless(best) and best or nil
end

return Guesses
