--- After a rollback, looks at recent work again to learn what the world has kept of it.
--
-- Chunks are not saved at one instant, and a turtle cannot see their borders. But within a chunk,
-- whatever was done before a surviving change has survived too. So a change needs no look if later
-- ones survive close by on all four sides, as one of those must share its chunk.

local breathe = require("runtime.breathe")
local fuel = require("runtime.fuel")
local pose = require("runtime.pose")
local sight = require("runtime.sight")

local KEPT, LOST, UNCLEAR, HIDDEN = "kept", "lost", "unclear", "hidden"
-- Commands. The game saves every chunk at least once in five minutes.
local AUTOSAVE = 900
-- Ground work takes up to this many commands for an action, as most of its digs find air.
local GROUND_COMMANDS = 4
local HALF_CHUNK = 8
-- After a player has moved the turtle, this many of the last changes are all looked at.
local DISTRUSTED = 24

local Audit = { MOVES = 400, LOST = LOST }
Audit.__index = Audit

--- Begin with the changes that a job's program made before a command, the newest first.
function Audit.new(job, done, history)
    local dug, placed, changes = {}, {}, {}
    for _, state in ipairs(history) do
        dug[state.done] = dug[state.done] or state.motion == "dig"
        placed[state.done] = placed[state.done] or state.placing ~= nil
    end
    for index = #job.changes, 1, -1 do
        local change = job.changes[index]
        -- A dig of air leaves no trace, and nor does a temporary support.
        local was_dug = dug[change.command] or change.command < history[#history].done
        local is_lasting = change.item and not change.is_temporary or was_dug and not change.undoes
        if change.is_optional then is_lasting = placed[change.command] end
        -- Another member of a crew may have built in a cell that this one dug.
        local other = not change.item and job.terrain.others and job.terrain.others[pose.key(change.cell)]
        if type(other) == "table" or other == job.terrain.UNSURE then is_lasting = false end
        if change.command < done and is_lasting then changes[#changes + 1] = change end
    end
    return setmetatable({ job = job, done = done, changes = changes, results = {} }, Audit)
end

local function judge(change, block, progress)
    local item = change.item
    if not item then return block and not sight.is_fluid(block) and LOST or KEPT end
    if not block then return progress.skipped_items[item.number] and UNCLEAR or LOST end
    if change.is_doubling and block.state and block.state.type ~= "double" then return LOST end
    if block.name == item.name then return KEPT end
    local is_land = sight.is_natural(block) and not sight.is_made_of(block, item.name) and not change.finish
    if change.is_optional or is_land then return LOST end
    -- A torch, a seed or a field has another name as a block.
    return (item.is_fragile or not sight.is_solid(block)) and UNCLEAR or change.finish and KEPT or UNCLEAR
end

--- Fly to a changed cell, look at it, and tell the host.
function Audit:examine(change)
    local job, cell = self.job, change.cell
    local side = job.pilot:approach(cell)
    local block = side and sight.look(side) or nil
    -- Another turtle could not stand in the cell if anything else were there.
    local has_visitor = block and sight.is_turtle(block)
    if has_visitor then block = nil end
    local result = side and judge(change, block, job.progress) or HIDDEN
    if side and (change.item or not has_visitor) then job.host.see(cell.x, cell.y, cell.z, block) end
    self.results[change] = result
    local is_another = result == UNCLEAR and block and job.materials[block.name] and not change.item.is_fragile
    job.has_seen_stray = job.has_seen_stray or is_another
    return result, block
end

--- Go back through the changes while they are lost. Returns the command from which to build again.
function Audit:find_resumption()
    local job, resumption, guess = self.job, self.done, self.job.progress.guesses[1]
    for _, change in ipairs(self.changes) do
        job.supply:keep_in_range()
        local result, block = self:examine(change)
        -- The world may have been saved between a place and the end of its finish.
        local finish = result ~= HIDDEN and block and resumption == self.done and change.finish
        if finish and not job.finisher.is_complete(finish, block) then
            result, job.pilot.barred[pose.key(change.cell)] = LOST, true
        end
        if result == KEPT or result == HIDDEN then return resumption, change end
        if result == LOST then
            resumption = change.command
            job.terrain:rewind(resumption)
            -- Should the power go now, the next search must not count on these blocks.
            guess.least = math.min(guess.least or resumption, resumption)
        end
    end
    return resumption
end

local function is_vouched_for(cell, witnesses)
    local quadrants, count = {}, 0
    for _, witness in ipairs(witnesses) do
        local x, z = witness.x - cell.x, witness.z - cell.z
        for quadrant = 0, math.abs(x) < HALF_CHUNK and math.abs(z) < HALF_CHUNK and 3 or -1 do
            if not quadrants[quadrant] and x * (quadrant % 2 - 0.5) >= 0 and z * (quadrant - 1.5) >= 0 then
                quadrants[quadrant], count = true, count + 1
            end
        end
        if count == 4 then return true end
    end
    return false
end

--- Whether a cell lies beyond all of some others along an axis.
-- If blocks were placed one cell off, the outermost cell on one side has been left empty.
function Audit.is_outermost(cell, others)
    for _, axis in ipairs({ "x", "y", "z" }) do
        local is_least, is_most = true, true
        for _, other in ipairs(others) do
            is_least, is_most = is_least and cell[axis] < other[axis], is_most and cell[axis] > other[axis]
        end
        if is_least or is_most then return true end
    end
    return false
end

--- The earliest command whose change may be lost in some chunk, if one at this command was kept.
function Audit:earliest(command)
    local ground = self.job.plan.ground
    return command - AUTOSAVE * (ground and command - AUTOSAVE <= ground.last and GROUND_COMMANDS or 1)
end

--- The changes before a command that still need a look, if all of those turn out to have been kept.
function Audit:unvouched(before, was_moved)
    local pending, witnesses, is_superseded, since = {}, {}, {}, self:earliest(before)
    local distrusted, unconfirmed = was_moved and DISTRUSTED or 0, was_moved and self.job.leg:start_of(before) or before
    for _, change in ipairs(self.changes) do
        if change.command < math.min(since, unconfirmed) then break end
        local key, result = pose.key(change.cell), self.results[change]
        if change.command < before and not is_superseded[key] then
            is_superseded[key], distrusted = true, distrusted - 1
            local is_due = not result and (distrusted >= 0
                or change.command >= unconfirmed and Audit.is_outermost(change.cell, witnesses)
                or change.command >= since and not is_vouched_for(change.cell, witnesses))
            if is_due then pending[#pending + 1] = change end
            if is_due or result == KEPT then witnesses[#witnesses + 1] = change.cell end
            if result == LOST then since = math.min(since, change.command - AUTOSAVE / 9) end
        end
        breathe()
    end
    return pending
end

local function take_nearest(changes, at)
    local nearest = 1
    for index, change in ipairs(changes) do
        if pose.distance(change.cell, at) < pose.distance(changes[nearest].cell, at) then nearest = index end
    end
    return table.remove(changes, nearest)
end

--- Look at enough of the changes before a command to know that the others were kept.
-- @tparam boolean was_moved Whether the turtle may have made them from a wrong pose.
-- @treturn table Those that were lost, the oldest first.
function Audit:find_holes(before, was_moved)
    local job = self.job
    local spare = job.crew and job.leg.reserve or Audit.MOVES
    local floor = fuel.level() == math.huge and 0 or math.max(fuel.level() - spare, 0)
    local pending, holes, hidden = self:unvouched(before, was_moved), {}, {}
    while #pending > 0 and fuel.level() > floor + 2 * pose.distance(job.pilot:pose(), job.home) do
        local change = take_nearest(pending, job.pilot:pose())
        local result = self:examine(change)
        if result == LOST then holes[#holes + 1] = change end
        if result == LOST and change.item then job.terrain:empty(change.cell) end
        if result == HIDDEN then hidden[#hidden + 1] = change end
        if result ~= KEPT then pending = self:unvouched(before, was_moved) end
    end
    -- What is sealed in stands as it was seen, unless the chunks round it turn out to differ.
    local unknown = #holes > 0 and hidden or {}
    for _, change in ipairs(#pending > 0 and self.changes or {}) do
        local is_recent = change.command >= self:earliest(before) and change.command < before
        unknown[#unknown + 1] = is_recent and (self.results[change] or HIDDEN) == HIDDEN and change or nil
    end
    for _, change in ipairs(unknown) do job.host.withdraw(change.cell.x, change.cell.y, change.cell.z) end
    table.sort(holes, function(a, b) return a.command < b.command end)
    return holes
end

return Audit
