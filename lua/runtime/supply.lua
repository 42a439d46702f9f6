--- Decides when the turtle goes home for materials, tools, fuel or room, and asks the player for what is short.

local Loader = require("runtime.loader")
local Screen = require("runtime.screen")
local confirmation = require("runtime.confirmation")
local depot = require("runtime.depot")
local fuel = require("runtime.fuel")
local inventory = require("runtime.inventory")
local pose = require("runtime.pose")
local sight = require("runtime.sight")

-- After asking this often, the turtle sets off if it lacks no more than this share of its load.
local ASKS_BEFORE_LEAVING, TOLERATED_SHARE = 10, 0.1
-- Moves beyond the straight way home at which a turtle that is off its route turns back for fuel.
local RANGE_MARGIN = 30

local Supply = {}
Supply.__index = Supply

--- Supply a job. `absent` names the items given up on.
function Supply.new(job)
    return setmetatable({ job = job, leg = job.leg, loader = job.loader, absent = {} }, Supply)
end

--- Go to the depot. Returns whether there was a way.
function Supply:go_home()
    local job = self.job
    local is_store = job.progress.chest == "modem"
    if is_store and pose.distance(job.pilot:pose(), job.home) == 0 then return true end
    return job.pilot:travel(pose.facing(job.home, pose.TOWARDS_DEPOT))
end

--- The depot of a turtle at home. Without one, what the turtle sees instead.
function Supply:find_depot()
    local job = self.job
    local found = depot.await(job.pilot:pose().heading)
    if found then
        job.progress.chest = found.kind
        return found
    end
    local block = sight.look("forward")
    local name = block and Screen.short(block.name) or "air"
    -- Before release 1.94 of the mod, no chest can be read. An ender chest never can.
    local text = name:find("chest") and "I cannot look into the %s." or "Behind my start I see %s, not a chest."
    return nil, text:format(name)
end

--- What to ask the player to do, given the depot or why there is none.
function Supply:request(source, instead)
    if not source then return instead .. " Put in my inventory:" end
    if source.modem and not source:own_name() then return "My modem is switched off. Right-click it. I need:" end
    if source.is_unsortable then return "I cannot sort this container. Use a chest or a wired modem. I need:" end
    local holder = source.modem and "store" or "chest"
    if self.loader.is_full then return ("The %s is full. Free a slot in it. I still need:"):format(holder) end
    return ("Waiting at home. Put in the %s:"):format(holder)
end

--- Ask for what is missing. Returns the key that the player pressed, if any.
function Supply:ask_for(missing, tools, request)
    local list, coal = {}, fuel.coal_for(self.leg:fuel_order().least)
    if coal > 0 then list[1] = coal .. " coal, as fuel" end
    for _, name in ipairs(tools) do list[#list + 1] = "1 new " .. Screen.short(name):gsub("_", " ") end
    for _, name in ipairs(missing) do list[#list + 1] = self.leg:lack_of(name) .. " " .. Screen.short(name) end
    return self.job.screen:wait(request, list, #missing > 0 and "Or press S to skip these blocks." or nil)
end

--- Those of the missing items that are worth waiting for, after asking so many times.
function Supply:awaited(missing, asks)
    local job, awaited, lack = self.job, {}, 0
    -- Before skipping it asks once, which gives a hopper or a player the time to top the chest up.
    local skips = job.plan.skip_missing and asks > 0 and not self.loader.is_full
    if skips then self.absent = {} end
    for _, name in ipairs(missing) do
        if skips or job.progress.waived_items[job.materials[name].number] then
            self.absent[name] = true
        else
            awaited[#awaited + 1], lack = name, lack + self.leg:lack_of(name)
        end
    end
    -- It builds what it can meanwhile, and comes back when it gets to such a block. A crew's member cannot.
    local is_patient = job.crew or self.loader.in_hand and not inventory.find(self.loader.in_hand)
    local is_little = asks >= ASKS_BEFORE_LEAVING and lack <= TOLERATED_SHARE * self.leg:size()
    return not is_patient and (is_little or job.is_rewound) and {} or awaited
end

--- How many of the plan's items the turtle and a depot hold.
function Supply:count_stock(source)
    local in_depot, total = source:counts(), 0
    self.job.host.stock(inventory.added_to(in_depot))
    for name in pairs(self.job.materials) do total = total + (in_depot[name] or 0) end
    return total
end

--- Go home, and wait until the turtle has what the rest of the leg takes.
function Supply:restock()
    local job, progress = self.job, self.job.progress
    local is_home = self:go_home()
    progress:save()
    if is_home then confirmation.arrive(job) end
    for asks = 0, math.huge do
        local source, instead = nil, job.crew and "The way home is blocked." or "The build has walled me in."
        if is_home then source, instead = self:find_depot() end
        self.loader.is_full = false
        inventory.mark_renamed()
        local tools = self.loader:take_tools(source)
        local missing = self:awaited(self.loader:take_load(source), asks)
        if source then progress.stock = self:count_stock(source) + job.used end
        if #missing + #tools == 0 and fuel.level() >= self.leg:fuel_order().least then break end
        progress:save()
        for _, name in ipairs(self:ask_for(missing, tools, self:request(source, instead)) == "s" and missing or {}) do
            progress.waived_items[job.materials[name].number] = true
        end
    end
    job.screen:carry_on()
    if is_home and progress.loaded == 0 then confirmation.note_half(job) end
    progress.loaded, job.is_rewound = self.leg.number, false
    -- Half the spare fuel may go on surprises before the turtle turns home for more.
    local spare = math.min(fuel.level() - self.leg:fuel_order().least, self.leg.reserve)
    progress.margin = math.floor(spare / 2) - job.pilot:detour_to(job.here)
    progress:save()
end

--- Leave the route for something. A member of a crew has the others stand still meanwhile.
function Supply:off_route(action)
    if self.job.crew then return self.job.crew:alone(action) end
    return action()
end

--- Take the leg's load, unless that has been done or the turtle carries it all.
function Supply:begin_leg()
    local job, progress = self.job, self.job.progress
    if progress.loaded >= self.leg.number and not (job.is_rewound and not job.crew) then return end
    inventory.mark_renamed()
    local order = self.leg:fuel_order()
    fuel.fill(order)
    local is_short = #self.leg:lacking() > 0 or fuel.level() < order.least or #self.loader:take_tools() > 0
    if is_short then return self:restock() end
    progress.loaded, progress.margin, job.is_rewound = self.leg.number, 0, false
end

--- Go for fuel if surprises have used more than was spare.
function Supply:check_fuel()
    local function suffices() return fuel.level() >= self.leg.moves_left + self.job.progress.margin end
    if suffices() then return end
    self.loader:refuel()
    if suffices() then return end
    self:off_route(function()
        -- Other members may stand in the way home. The spare fuel may yet last until the next load.
        if self.job.crew and not self:go_home() then
            self.job.progress.margin = fuel.level() - self.leg.moves_left - RANGE_MARGIN
        else
            self:restock()
        end
    end)
end

--- Have an item to place, going for it if need be. Returns its slot, or nil if it is to be left out.
function Supply:provide(item)
    local job = self.job
    self.loader.in_hand = item.name
    if not inventory.find(item.name) then
        local is_out = self.absent[item.name] or job.plan.skip_missing and job.progress.skipped_items[item.number]
        if not is_out then self:off_route(function() self:restock() end) end
    end
    return inventory.find(item.name)
end

--- Take all that the leg does not need to the depot. Returns whether the turtle then has a free slot.
function Supply:store_spoil()
    local source = self:go_home() and confirmation.arrive(self.job)
    if source then
        self.loader:unload(source, math.huge)
        self.loader:unload(source, Loader.SPOIL_SLOTS, true)
        self.loader:refuel(source)
    end
    return inventory.find(nil) ~= nil, source
end

--- Empty a slot for what a dig will drop, and come back to the same pose.
function Supply:make_room()
    local job, start = self.job, self.job.pilot:pose()
    if self.is_making_room then return end
    self.is_making_room = true
    self:off_route(function()
        local has_room, source = self:store_spoil()
        while not has_room do
            local holder = not source and "me" or source.modem and "the store" or "the chest"
            job.screen:wait(("I have no room for what I dig. Take a stack out of %s."):format(holder))
            has_room, source = self:store_spoil()
        end
        job.screen:carry_on()
        job.pilot:return_to(start)
        job.pilot:face(start.heading)
    end)
    self.is_making_room = false
end

--- Take fuel for so many moves beyond the leg's, if the turtle is at its depot and there is any.
-- @treturn number|nil How many of the plan's items there are at hand.
function Supply:prepare_audit(moves)
    local job = self.job
    local is_home = pose.distance(job.pilot:pose(), job.home) == 0
    local source = is_home and (not job.crew and self:go_home() or job.crew) and depot.await(job.pilot:pose().heading)
    if not source then return nil end
    local level = math.min(fuel.level(), self.leg:fuel_order().enough + self.leg.later_fuel) + moves
    self.loader:refuel(source, { least = 0, enough = level, wish = level, spared = job.materials })
    return self:count_stock(source)
end

--- Whether the turtle could fly to a cell, and home from there.
function Supply:can_spare_trip(cell)
    local job = self.job
    return fuel.level() >= 2 * (pose.distance(job.pilot:pose(), cell) + pose.distance(cell, job.home))
end

--- Off the route, go for fuel before there is too little to get home.
function Supply:keep_in_range()
    local job = self.job
    local least = pose.distance(job.pilot:pose(), job.home) + RANGE_MARGIN
    if fuel.level() > least or job.crew or self.is_out_of_coal or not self:go_home() then return end
    self:prepare_audit(10 * least)
    self.is_out_of_coal = fuel.level() <= least
end

return Supply
