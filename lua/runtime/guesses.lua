--- The poses that a turtle may have when its program starts again.
--
-- Its files are always up to date, but a server crash takes its pose, fuel and items back together.
-- So it may be in any saved state that has the fuel and the items that it has now.

local Evidence = require("runtime.evidence")
local Progress = require("runtime.progress")
local depot = require("runtime.depot")
local inventory = require("runtime.inventory")
local pose = require("runtime.pose")

local TRUST = { current = 3, rollback = 2, player = 1 }

local function key_of(at)
    return pose.key(at) * 4 + at.heading
end

local function is_motion(word)
    return word ~= nil and word ~= "dig" and word ~= "load"
end

local Guesses = {}
Guesses.__index = Guesses

--- Add a guess. Of two with one pose, the later is kept: looking back from there finds the earlier.
-- Its `times` has the commands done in each saved state that it stands for, and `least` the fewest.
function Guesses:add(new)
    local key = key_of(new.pose)
    local old = self.by_pose[key]
    new.done = new.done and math.min(new.done, self.done)
    local guess = old or new
    guess.times = guess.times or {}
    guess.times[#guess.times + 1] = new.origin == "rollback" and not new.is_timeless and new.done or nil
    guess.times[#guess.times + 1] = new.origin == "rollback" and new.least ~= new.done and new.least or nil
    local least = new.least or new.done
    guess.least = least and math.min(guess.least or least, least) or guess.least
    if not old then
        self.by_pose[key], self.list[#self.list + 1] = new, new
        return
    end
    if new.strikes <= old.strikes then old.strikes, old.handicap = new.strikes, new.handicap end
    local other = old.origin == "current" and new or new.origin == "current" and old
    -- With the same pose and no change to the world since, it makes no difference which of them is true.
    if other and (other.origin ~= "rollback" or other.done > self.last_change and self.is_explained) then
        old.origin, old.done, old.least = "current", nil, nil
    else
        old.done = math.max(old.done or self.done, new.done or self.done)
        old.origin = TRUST[old.origin] <= TRUST[new.origin] and old.origin or new.origin
    end
end

--- The last command that placed or dug, or -1.
local function find_last_change(job, history)
    local last = -1
    for _, change in ipairs(job.changes) do last = change.item and change.command or last end
    for index = 2, #history do
        if history[index].motion == "dig" and history[index].done <= job.progress.done then
            return math.max(last, history[index].done - (history[index].done == job.progress.done and 1 or 0))
        end
    end
    return last
end

--- Whether the action in flight accounts for the fuel and the items. Version 1 did not save items.
local function is_explained(last, now)
    local has_same_items = not last.contents or last.contents == now.contents
    local burnt, gained = (last.fuel or 0) - (now.fuel or 0), now.carried - (last.carried or now.carried)
    if not last.contents and now.carried == 0 and last.placing ~= 1 then return false end
    if last.motion == "load" then return burnt <= 0 end
    if last.motion == "dig" then return burnt == 0 and gained >= 0 end
    if last.motion then return has_same_items and (burnt == 0 or burnt == 1 and not pose.is_turn(last.motion)) end
    return burnt == 0 and (has_same_items or last.placing ~= nil and (gained == 0 or gained == -1))
end

--- The poses of the last line, before or after the motion in flight.
function Guesses:add_current(last, now, explained)
    local motion = is_motion(last.motion) and last.motion or nil
    local is_metered = motion and not pose.is_turn(motion) and now.fuel and explained
    local may_have_moved = motion and not (is_metered and last.fuel == now.fuel)
    local may_have_stayed = not (is_metered and last.fuel ~= now.fuel)
    for _, guess in ipairs(last.guesses) do
        local function add(at)
            local origin = guess.origin == "current" and not explained and "rollback" or guess.origin
            local new = Progress.guess(at, origin, guess.done or origin ~= "current" and last.done or nil)
            local is_sure = explained and not (may_have_moved and may_have_stayed)
            new.is_timeless, new.least = not explained, guess.least
            new.strikes, new.hits = guess.strikes, is_sure and guess.hits or 0
            self:add(new)
        end
        if may_have_stayed then add(guess.pose) end
        if may_have_moved then add(pose.after(guess.pose, motion)) end
    end
end

--- Drop from the lines of each search the guesses that it went on to disprove.
-- Where fuel does not tell lines apart, those would multiply with each power cut.
local function drop_disproved(history)
    local later
    for _, state in ipairs(history) do
        local kept, keys = {}, {}
        for _, guess in ipairs(state.guesses) do
            local moved = is_motion(state.motion) and pose.after(guess.pose, state.motion) or guess.pose
            if #state.guesses == 1 or not later or later[key_of(guess.pose)] or later[key_of(moved)] then
                kept[#kept + 1], keys[key_of(guess.pose)] = guess, true
            end
        end
        -- A search that a crash cut short has proved nothing.
        state.guesses, later = kept[1] and kept or state.guesses, kept[1] and keys or nil
    end
end

--- Add the poses of the earlier lines that match. Returns whether there were any.
function Guesses:add_earlier(history, is_match)
    local has_match = false
    for _, state in ipairs(history) do
        for _, guess in ipairs(state.doubt ~= "lost" and is_match(state) and state.guesses or {}) do
            local origin = guess.origin == "player" and "player" or "rollback"
            local new = Progress.guess(guess.pose, origin, guess.done or state.done)
            new.least = guess.least
            -- The search that was cut short began with these. They are tried again only if the others fail.
            if self.was_searching then new.strikes, new.handicap = Evidence.DECISIVE, Evidence.DECISIVE end
            self:add(new)
            has_match = true
        end
    end
    return has_match
end

--- Allow for a player having put the turtle at home with a heading.
function Guesses:add_home(job, heading, done)
    local at = pose.facing(job.home, heading)
    if job.crew and self.by_pose[key_of(at)] then return end
    local chest = pose.relative_to(pose.facing(pose.HOME, heading), pose.CHEST)
    for _, guess in ipairs(self.list) do
        -- A chest looks the same from every side, so a guess that has it there already must do.
        local is_beside = pose.distance(pose.seen_from(guess.pose, chest), pose.CHEST) == 0
        if is_beside and guess.origin == "current" and not job.crew then return end
    end
    self:add(Progress.guess(at, "player", done))
end

--- Allow for a player having turned the turtle where it stands.
function Guesses:add_turned()
    for index = 1, #self.list do
        local at = self.list[index].pose
        for heading = 0, self.list[index].origin == "current" and 3 or -1 do
            self:add(Progress.guess(pose.new(at.x, at.y, at.z, heading), "player", self.done))
        end
    end
end

--- The guesses for a job, the most trusted first. There are none for a lost turtle that is not at home.
return function(job)
    local last, history = job.progress, job.progress:history()
    local self = setmetatable({ list = {}, by_pose = {}, done = last.done }, Guesses)
    local now = { fuel = tonumber(turtle.getFuelLevel()) }
    now.carried, now.contents = inventory.checksum()
    local is_lost = last.doubt == "lost"
    local explained = is_explained(last, now)
    self.is_explained, self.was_searching = explained, explained and #last.guesses > 1
    self.last_change = find_last_change(job, history)

    drop_disproved(history)
    if not is_lost then self:add_current(last, now, explained) end
    local function is_same(state) return state.fuel == now.fuel and state.contents == now.contents end
    -- A turtle that is picked up keeps its fuel. It drops its items, which the player may put back in other slots.
    local function is_alike(state) return state.fuel == now.fuel and (now.fuel or state.carried == now.carried) end
    local is_matched = not is_lost and self:add_earlier(history, is_same)
    if not (is_lost or is_matched or explained) then self:add_earlier(history, is_alike) end
    if last.doubt == "unsure" then self:add_turned() end

    local latest
    for _, state in ipairs((now.fuel or now.carried > 0) and history or {}) do
        if is_alike(state) then latest = math.max(latest or 0, state.guesses[1].done or state.done) end
    end
    for heading = 0, 3 do
        if depot.is_recognised(job, heading, is_lost) then
            self:add_home(job, heading, latest or is_lost and last.guesses[1].done or last.done)
        end
    end

    for index, guess in ipairs(self.list) do
        guess.rank = TRUST[guess.origin] - index / (#self.list + 1)
        -- A crew's row looks the same all along, so the guesses that match no saved state start with a strike.
        if job.crew and is_matched and guess.origin ~= "current" and #guess.times == 0 then
            guess.strikes = math.max(guess.strikes, 1)
        end
    end
    table.sort(self.list, function(a, b) return a.rank > b.rank end)
    return self.list
end
