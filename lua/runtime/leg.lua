--- A leg is the part of a program between two loads. This counts the items and fuel that the rest of it takes.

local inventory = require("runtime.inventory")
local pose = require("runtime.pose")

-- Moves to spare, for detours and for finding its bearings. They are taken if there, never asked for.
local RESERVE = 80

local Leg = {}
Leg.__index = Leg

--- Stand before the first leg. `needs` has counts by name; `number` counts the legs begun.
function Leg.new(job)
    local later_fuel = 0
    for _, load in ipairs(job.plan.loads) do later_fuel = later_fuel + load.fuel end
    return setmetatable({
        job = job, number = 0, needs = {}, moves_left = 0, later_fuel = later_fuel,
        reserve = job.plan.reserve or RESERVE,
    }, Leg)
end

--- Go on to the leg that the program has reached after so many commands.
function Leg:keep_up(commands)
    local plan = self.job.plan
    while plan.loads[self.number + 1] and plan.loads[self.number + 1].at <= commands do
        self.number, self.needs = self.number + 1, {}
        local load = plan.loads[self.number]
        for index = 1, #load, 2 do self.needs[plan.items[load[index] + 1].name] = load[index + 1] end
        self.moves_left = load.fuel - pose.distance(self.job.here, self.job.home)
        self.later_fuel = self.later_fuel - load.fuel
    end
end

--- The number of the first command of the leg that a command belongs to.
function Leg:start_of(command)
    local start = 0
    for _, load in ipairs(self.job.plan.loads) do start = load.at < command and load.at or start end
    return start
end

--- The fuel that the rest of the leg takes from home, as an order for `fuel.fill`.
function Leg:fuel_order()
    local least = math.max(self.moves_left, 0) + pose.distance(self.job.here, self.job.home)
    local enough = least > 0 and least + self.reserve or 0
    return { least = least, enough = enough, wish = enough + self.later_fuel, spared = self.job.materials }
end

--- Note that the program has placed so many of an item.
function Leg:use(name, count)
    self.needs[name], self.job.used = (self.needs[name] or 0) - count, self.job.used + count
end

--- How many items the rest of the leg places.
function Leg:size()
    local total = 0
    for _, count in pairs(self.needs) do total = total + math.max(count, 0) end
    return total
end

function Leg:lack_of(name)
    return self.needs[name] and self.needs[name] - inventory.count(name) or 0
end

--- The items that the turtle has too few of.
-- @tparam[opt] string first The one to list before the others.
function Leg:lacking(first)
    local names = {}
    for _, item in ipairs(self.job.plan.items) do
        if self:lack_of(item.name) > 0 then table.insert(names, item.name == first and 1 or #names + 1, item.name) end
    end
    return names
end

return Leg
