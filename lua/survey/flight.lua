--- A turtle's survey: round every cell that it can reach, and home again.
--
-- What it sees counts only once it has come home by dead reckoning. If it turns out to be elsewhere, it
-- was moved or the world went back, and it begins afresh.

local Chart = require("survey.chart")
local Explorer = require("survey.explorer")
local Screen = require("runtime.screen")
local Supplies = require("survey.supplies")
local Tracker = require("survey.tracker")
local files = require("client.files")
local fly_home = require("survey.homing")
local pose = require("runtime.pose")
local scout = require("survey.scout")

-- A room that has been broken into is looked at this far before more of its walls are dug.
local NEARBY = 12
local LOST = "I am not where I should be. Put me back at my start"
local UNSURE = "With no chest behind my start, I had only the blocks to check my position by."

local function has_supply(side)
    local wrapped = peripheral.wrap(side)
    return wrapped ~= nil and (wrapped.list or wrapped.getNameLocal) ~= nil
end

local function is_beside_supply()
    return has_supply("back") or has_supply("front") or has_supply("left") or has_supply("right")
end

--- A turtle that has been put back at its start may point any way. Its chest belongs behind it.
local function turn_from_supply()
    while not has_supply("back") and is_beside_supply() do
        turtle[has_supply("right") and "turnLeft" or "turnRight"]()
        -- The mod notices a new neighbour a tick later.
        turtle.detect()
    end
end

local Flight = {}
Flight.__index = Flight

--- Keep `site` on disk: the type of the `supply` behind home, whether home `has_ground`,
-- whether the chart `is_stale`, and whether the turtle `is_searching` for home or `awaits_player` to put it there.
function Flight:save_site()
    files.write(self.site_path, textutils.serialiseJSON(self.site))
end

function Flight.new(order, host)
    local self = setmetatable({ order = order, host = host, screen = Screen.new(host) }, Flight)
    -- A motion that was queued before a pause still runs, and this call waits for it.
    turtle.detect()
    self.site_path, self.tracker = fs.combine(host.folder, "site"), Tracker.open(self)
    if self.tracker.is_resuming then
        self.site = textutils.unserialiseJSON(files.read(self.site_path))
        if self.site.awaits_player and is_beside_supply() then
            turn_from_supply()
            self.tracker:believe({ pose.HOME })
        end
    else
        if order.knows_chest then turn_from_supply() end
        local supply = has_supply("back") and peripheral.getType("back") or nil
        self.site = { supply = supply, has_ground = turtle.detectDown(), is_stale = false }
        self:save_site()
    end
    self.chart = Chart.open(host.folder, order)
    self.explorer, self.supplies = Explorer.new(self), Supplies.new(self)
    return self
end

--- Have everything looked at again. A scan that digs keeps what it saw, as the original is gone.
function Flight:distrust_chart()
    if not self.order.dig then self.host.withdraw() end
    self.site.is_stale = true
    self:save_site()
end

--- Fly home, and settle what has been seen. Returns whether all of it stands, or nil to give up.
-- @tparam boolean is_restart Whether the program has just been started again.
function Flight:return_home(is_restart)
    local host, chart = self.host, self.chart
    if #self.tracker.poses == 0 then self:distrust_chart() end
    -- The chart that got the turtle lost would not bear its home out either.
    if self.site.awaits_player and has_supply("back") then chart:forget_all() end
    local may_have_strayed = self.site.is_searching
    self.site.is_searching = is_restart or self.explorer.surprise ~= nil
    self:save_site()
    local is_as_believed, changed = fly_home(self, is_restart, may_have_strayed)
    if not is_as_believed and self.order.dig and not is_restart then
        host.retract()
        return nil
    end
    if is_as_believed == nil then
        -- A reboot beside some other chest must not pass for the player's help.
        self.site.awaits_player = self.site.supply and not is_beside_supply()
        self:distrust_chart()
        local remedy = self.site.awaits_player and " and run me again." or ", type 'turtlegp forget' and paste again."
        error(LOST .. remedy, 0)
    end
    changed[#changed + 1] = self.explorer.surprise
    -- After a reboot, one cell that has changed may mean that the world went back into the build.
    if not is_as_believed or self.may_have_gone_back and #changed > 0 then self:distrust_chart() end
    self.explorer.surprise = nil
    self.tracker:believe({ pose.HOME })
    self.tracker:save()

    local stands = not self.site.is_stale and #changed == 0
    for _, cell in ipairs(changed) do
        if not self.order.dig then host.withdraw(cell.x, cell.y, cell.z) end
        chart:forget(cell)
    end
    if self.site.is_stale then
        self.screen:say("I was moved, or the world went back. I will look at everything again.")
        chart:forget_all()
        self.site.is_stale, self.site.awaits_player, self.may_have_gone_back = false, false, false
    end
    self.site.is_searching = false
    self:save_site()
    host.confirm()
    return stands
end

--- Fly from sight to sight. Returns true if none is left, or false if the turtle has to go home first.
function Flight:explore(may_dig)
    local is_supplied = true
    local function may_go_on(needs_digging)
        is_supplied = self.supplies:suffice(needs_digging)
        return is_supplied
    end
    while is_supplied and not self.explorer.surprise do
        local chart, at = self.chart, self.tracker.at
        local motions = scout.next_sight(chart, at, false, may_dig and NEARBY or math.huge)
            or may_dig and scout.next_sight(chart, at, true, math.huge)
        if not motions then return true end
        self.explorer:follow(motions, may_go_on)
    end
    return false
end

--- Fly at the block that should be nearest home. Until the chart has a block, little can prove a pose.
function Flight:seek_landmark()
    local x, y, z = self.order.nearest[1], self.order.nearest[2], self.order.nearest[3]
    local motions = scout.way_through_unseen(self.chart, self.tracker.at, pose.new(x, y, z))
    self.explorer:follow(motions or {}, function(is_blocked) return not is_blocked and self.supplies:has_fuel() end)
end

--- One flight from home. Returns true if nothing is left to see.
function Flight:set_out()
    if not self.chart:content(pose.HOME) then self.host.see(0, 0, 0, nil) end
    self.chart:mark(pose.HOME, Chart.OPEN)
    self.explorer:look_round()
    self.supplies:replenish()
    if not self.chart:landmark() then self:seek_landmark() end
    -- Digging comes second, so that whatever is in plain sight has been seen before anything can drop off.
    return self:explore(false) and (not self.order.dig or self:explore(true))
end

function Flight:run()
    self.may_have_gone_back = self.tracker.is_resuming
    if self.tracker.is_resuming then self:return_home(true) end
    repeat
        local is_complete = self:set_out()
        local stands = self:return_home(false)
        if stands == nil then return "I was moved while digging, so the scan is not complete." end
    until is_complete and stands
    return not self.site.supply and UNSURE or nil
end

return function(order, host)
    local flight = Flight.new(order, host)
    flight.screen:say(order.title .. ". Hold Ctrl+T to pause.")
    local ok, result = pcall(flight.run, flight)
    flight.tracker:close()
    flight.chart:close()
    if not ok then error(result, 0) end
    return result
end
