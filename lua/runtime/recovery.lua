--- Gets a turtle going again after a power cut, a pause or a rollback of the world.

local Audit = require("runtime.audit")
local Progress = require("runtime.progress")
local find_bearings = require("runtime.bearings")
local list_guesses = require("runtime.guesses")
local pose = require("runtime.pose")
local sight = require("runtime.sight")

local SPOT_CHECK_MOVES = 6
local LOST = "I cannot tell where I am. Put me back at my start, with the chest behind me, and run me again."

--- `REPLAY` is thrown to have the program run again from its top, up to the saved progress.
-- `STOP` is thrown to end it where it is, and go home.
local recovery = { REPLAY = {}, STOP = {} }

--- Stop until the player has put the turtle at home.
-- @tparam[opt] string cause What to say first.
function recovery.give_up(job, cause)
    local progress = job.progress
    progress.doubt, progress.placing = "lost", nil
    progress:save()
    error(cause and cause .. " " .. LOST or LOST, 0)
end

--- Put the poses that the turtle may have into the job's progress.
function recovery.list_guesses(job)
    local progress = job.progress
    -- A command that was queued before the cut still runs, and this one waits for it.
    sight.look("down")
    local guesses = list_guesses(job)
    if #guesses == 0 then error(LOST, 0) end
    local is_sure = #guesses == 1 and guesses[1].origin == "current" and not progress.doubt
    -- With no chest, nothing else shows that a player has put it at home.
    if is_sure and not progress.chest then guesses[1].hits, is_sure = 0, false end
    progress.guesses = guesses
    progress.doubt = not is_sure and (progress.doubt == "unsure" and "unsure" or "searching") or nil
    progress:save()
end

--- Fill the holes that can still be reached. Returns how many could not.
local function place_again(job, holes)
    local unfilled = 0
    job.leg.needs = {}
    for _, hole in ipairs(holes) do
        if hole.item then job.leg.needs[hole.item.name] = (job.leg.needs[hole.item.name] or 0) + 1 end
    end
    for _, hole in ipairs(holes) do
        local item = hole.item
        -- Later blocks may stand where it was placed from. One with no state can go in from any side.
        local side = item and job.pilot:try_to_reach(hole.from) and hole.side
        job.here = hole.from
        if item and not side and not item.is_oriented then
            side = job.pilot:approach(hole.cell)
            job.here = job.pilot:pose()
        end
        if side then
            job.hands:place(side, item, hole.is_doubling)
            job.terrain:fill(hole.cell, item)
        elseif item then
            unfilled = unfilled + 1
        end
        if item then job.leg.needs[item.name] = job.leg.needs[item.name] - 1 end
    end
    return unfilled
end

--- Make the progress what it was at an earlier command. The program will look before it acts up to `horizon`.
local function rewind(job, resumption, history)
    local progress = job.progress
    for _, change in ipairs(job.changes) do
        for _, cell in ipairs(change.command >= resumption and { change.cell, change.second } or {}) do
            job.host.withdraw(cell.x, cell.y, cell.z)
        end
    end
    local earlier = { loaded = 0, margin = 0, skipped = 0 }
    for index = #history, 1, -1 do
        earlier = history[index].done <= resumption and history[index] or earlier
    end
    progress.horizon, progress.done = math.max(progress.horizon or 0, progress.done), resumption
    progress.loaded, progress.margin, progress.skipped = earlier.loaded, earlier.margin, earlier.skipped
    -- The crash may have taken a load back too, and a member must not leave home without it.
    for _, state in ipairs(job.crew and history or {}) do
        if state.done == resumption then progress.loaded = math.min(progress.loaded, state.loaded) end
    end
end

--- The last of a guess's times that lies after a change that was kept, and up to a command. Or nil.
local function instant_between(guess, kept, command)
    local latest
    for _, done in ipairs(guess.times or {}) do
        if done <= command and done > (kept and kept.command or -1) then latest = math.max(latest or 0, done) end
    end
    return latest
end

--- Keep out of the cells that the guesses may be in the middle of filling, as with layers of snow.
local function bar_cells_in_hand(job, guesses)
    local is_in_hand = {}
    for _, guess in ipairs(guesses) do is_in_hand[guess.done or -1] = true end
    for _, cell in ipairs(is_in_hand[job.count] and job.held.is_fragile and job.changing or {}) do
        job.pilot.barred[pose.key(cell)] = true
    end
    for _, change in ipairs(job.changes) do
        if is_in_hand[change.command] and change.finish then job.pilot.barred[pose.key(change.cell)] = true end
    end
end

--- The commands done when the turtle was last at home and sure of it.
local function last_at_home(job, history, before)
    for _, state in ipairs(history) do
        local is_home = not state.doubt and pose.distance(state.guesses[1].pose, job.home) == 0
        if is_home and state.done <= before then return state.done end
    end
    return 0
end

--- Air that was seen from a wrong pose leaves no trace, so what was dug since a command cannot count.
local function withdraw_digs(job, since)
    for _, change in ipairs(job.changes) do
        local cell = change.cell
        if change.command >= since and not change.item then job.host.withdraw(cell.x, cell.y, cell.z) end
    end
end

--- Learn how much of its work the world has kept, and take the progress back to that.
-- @treturn boolean Whether the world was just as a saved state had it at some instant.
local function take_stock(job, guess)
    local progress, history = job.progress, job.progress:history()
    local was_moved = guess.origin == "player"
    job.screen:say("Something has changed. I am checking my last blocks.")
    progress.placing, job.pilot.barred = nil, {}
    job.terrain:rewind(guess.done)
    bar_cells_in_hand(job, { guess })
    local stock = job.supply:prepare_audit(Audit.MOVES)

    local trusted = was_moved and last_at_home(job, history, guess.done) or guess.done
    withdraw_digs(job, trusted)

    local audit = Audit.new(job, guess.done, history)
    local resumption, last_kept = audit:find_resumption()
    local holes = audit:find_holes(resumption, was_moved)
    local instant = instant_between(guess, last_kept, resumption) or resumption == guess.done and resumption
    local is_as_saved = instant and #holes == 0
    resumption = instant or resumption
    -- An older chunk may lack the end of the part before, which this one cannot look at.
    if job.plan.first > 0 and audit:earliest(resumption) < 0 then job.host.withdraw() end
    -- With no block of its own and no saved state to go by, the work before this program may be gone too.
    local is_sequel = job.plan.first > 0 or job.plan.standing and not job.plan.ground
    local is_undated = is_sequel and #(guess.times or {}) == 0 or job.plan.first > 0 and resumption < guess.done
    if is_undated and not last_kept then
        job.host.withdraw()
        error("The world went back to before this part. Run me with 'forget', then `turtlegp repair --survey`.", 0)
    end
    -- A rollback gives the items back and leaves no holes. Otherwise blocks were placed from a wrong pose.
    local used = last_kept and last_kept.used or 0
    local is_rollback = is_as_saved or #holes == 0 and (stock and stock + used >= (progress.stock or 0))
    if was_moved and (job.has_seen_stray or not is_rollback) then progress.strayed = "strayed" end
    if resumption < progress.done then job.host.notice("The world went back. I am building that part again.") end
    local unfilled = 0
    local is_ground_work = job.plan.ground and resumption <= job.plan.ground.last + 1 and not job.crew
    if is_ground_work and (not is_as_saved or next(job.pilot.barred)) then
        -- Land has come back in another chunk. Ground work does no harm a second time.
        resumption = math.max(math.min(audit:earliest(resumption), trusted), 0)
    elseif is_ground_work then
        resumption = math.min(resumption, trusted)
    elseif not job.crew then
        unfilled = place_again(job, holes)
    end
    rewind(job, resumption, history)
    progress.skipped = progress.skipped + unfilled
    return is_as_saved
end

--- The true one among the guesses in a job's progress.
-- @throws If the world does not tell.
local function locate(job, changing)
    local progress = job.progress
    local first = progress.guesses[1]
    local found = find_bearings(job, progress.guesses, changing)
    if found then return found end
    progress.guesses = { Progress.guess(job.home, "player", first.done or progress.done) }
    recovery.give_up(job)
end

--- Settle the guesses in a job's progress.
-- @tparam table changing The cells that the command in hand may have changed already.
-- @treturn boolean Whether the progress has been taken back, so that the program must be replayed.
-- @treturn boolean Whether the world was just as a saved state had it at some instant.
-- @treturn table|nil The commands done in each saved state that has the turtle's pose, fuel and items.
-- @throws If the world does not tell where the turtle is.
function recovery.settle(job, changing)
    local progress = job.progress
    for _, cell in ipairs(progress.placing and changing or {}) do job.pilot.barred[pose.key(cell)] = true end
    if not progress.doubt then return false, true end
    job.is_cautious = true
    bar_cells_in_hand(job, progress.guesses)
    local found = locate(job, changing)
    local is_current = found.origin == "current"
    local is_as_saved = is_current or take_stock(job, found)
    progress.guesses, progress.doubt, job.is_cautious = { Progress.guess(job.pilot:pose()) }, nil, false
    progress:save()
    return not is_current, is_as_saved, found.times
end

--- A crash may have kept the turtle's own chunk and lost another. If its last block is gone, it looks
-- at its recent work for the host's sake. It mends nothing, as a player may have taken that block.
-- @treturn boolean Whether it found that block gone.
local function spot_check(job)
    local audit = Audit.new(job, job.progress.done, job.progress:history())
    local last = audit.changes[1]
    local is_near = last and pose.distance(last.cell, job.pilot:pose()) <= SPOT_CHECK_MOVES
    if not (is_near and last.item and job.supply:can_spare_trip(last.cell)) then return false end
    job.is_cautious = true
    local is_lost = audit:examine(last) == Audit.LOST and not last.item.is_fragile
    if is_lost then audit:find_holes(job.progress.done) end
    job.is_cautious = false
    return is_lost
end

--- Recover a turtle that works alone.
function recovery.recover(job, changing)
    recovery.list_guesses(job)
    if recovery.settle(job, changing) or job.host.is_listening and spot_check(job) then error(recovery.REPLAY, 0) end
end

return recovery
