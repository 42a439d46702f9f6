--- Keeps one turtle in step with its crew.
--
-- On its route it waits only until another has done so many commands. To leave the route, as after
-- a power cut, it begins a round: all stand still, and those that have to move do so one at a time.

local confirmation = require("runtime.confirmation")
local map_others = require("crew.map")
local pose = require("runtime.pose")
local recovery = require("runtime.recovery")

-- Polls after which a wait for a member that is not heard from is worth a word.
local POLLS_BEFORE_ASKING = 40
local STOPPED = "The world went back unevenly, so the crew stopped. Run `turtlegp repair` to finish."
local NOT_IN_ROW = "I am not where I began in the row, so what I saw does not count. Run `turtlegp verify`."

local Member = {}
Member.__index = Member

function Member.new(job, board)
    local number = job.host.member
    local self = setmetatable({ job = job, board = board, number = number, awaited = {}, next_signal = 1 }, Member)
    self.waits, self.next_wait = job.plan.members[number + 1].waits, 1
    for _, member in ipairs(job.plan.members) do
        for _, wait in ipairs(member.waits) do
            if wait.turtle == number then self.awaited[#self.awaited + 1] = wait.count end
        end
    end
    table.sort(self.awaited)
    function job.screen.on_pause() self:serve() end
    return self
end

--- Wait until no member's post fails a test. Returns false if a newer round began first.
function Member:await(test)
    local board, screen = self.board, self.job.screen
    for polls = 0, math.huge do
        if board:newest_round() > board.own.round then return false end
        local lacking = board:first_lacking(test)
        if not lacking then break end
        if polls > POLLS_BEFORE_ASKING and not self.job.host.board[lacking] then
            screen:ask(("Waiting for turtle %d of the row, which is not connected."):format(lacking + 1))
        end
        board:refresh(polls)
    end
    if screen.request and screen.request:find("^Waiting for turtle") then screen:carry_on() end
    return true
end

--- Post where the turtle stands, and how far it has come.
function Member:post_standstill(step, outcome)
    local progress = self.job.progress
    local least, at = progress.done, progress.guesses[1].pose
    for _, guess in ipairs(progress.guesses) do
        least = math.min(least, guess.least or least)
        if at and pose.distance(guess.pose, at) > 0 then at = false end
    end
    for _, done in ipairs(self.board.times or {}) do least = math.min(least, done) end
    progress:save()
    self.board:post({
        round = progress.round, step = step, count = progress.done, least = least, settled = progress.done,
        outcome = progress.strayed and "stop" or outcome or "ok",
        x = at and at.x, y = at and at.y, z = at and at.z,
    })
end

--- Those of some counts since which the turtle has only moved. The world cannot tell them apart.
local function equivalent_times(job, times)
    local earliest, found = 0, {}
    for _, change in ipairs(job.changes) do
        if change.command < job.progress.done then earliest = change.command + 1 end
    end
    for _, done in ipairs(times) do
        if done >= earliest and done <= job.progress.done then found[#found + 1] = done end
    end
    return found
end

--- Do what needs the others to stand still. Returns whether the turtle is on its route afterwards.
function Member:take_turn()
    local job, board = self.job, self.board
    map_others(job, board)
    local is_rewound, is_as_saved, times = recovery.settle(job, job.changing)
    if times then board.times = equivalent_times(job, times) end
    if not is_as_saved then job.progress.strayed = job.progress.strayed or "stopped" end
    if is_rewound then error(recovery.REPLAY, 0) end
    if self.action then self.action() end
    self.action = nil
    local is_back = job.progress.strayed ~= nil or job.pilot:try_to_reach(job.here)
    job.terrain.others, job.pilot.barred = nil, {}
    return is_back
end

--- The first wait that a member has passed for a command which the world has taken back, or nil.
function Member:broken_wait(number)
    local post = self.board:read(number)
    for _, wait in ipairs(self.job.plan.members[number + 1].waits) do
        if wait.at < post.settled and self.board:read(wait.turtle).settled < wait.count then return wait end
    end
end

--- Check that the members' counts fit together. If they cannot be made to, the crew has to stop.
-- @treturn boolean False if another round is needed, for a member to take an earlier count.
function Member:is_even()
    local board, progress, is_even = self.board, self.job.progress, true
    for number = 0, board.size - 1 do
        local post, wait = board:read(number), self:broken_wait(number)
        if post.outcome == "stop" or wait and wait.at < (post.least or post.settled) then
            progress.strayed = progress.strayed or "stopped"
            return true
        end
        is_even = is_even and not wait
    end
    -- A turtle that steps aside and comes back has one pose at two counts, and may have taken the wrong one.
    local wait = self:broken_wait(self.number)
    if not wait then return is_even end
    progress.done = 0
    for _, done in ipairs(board.times) do progress.done = math.max(progress.done, done <= wait.at and done or 0) end
    board.is_off_route = true
    error(recovery.REPLAY, 0)
end

--- Go through one round. Returns whether it ended with every member on its route.
function Member:play_round()
    local board = self.board
    local must_move = board.is_off_route or self.action ~= nil
    self:post_standstill(must_move and "halted" or "ready")
    if must_move then
        if not self:await(function(post, member) return member >= self.number or post.step ~= "halted" end) then
            return false
        end
        board.is_off_route = not self:take_turn()
        self:post_standstill("ready", board.is_off_route and "blocked")
    end
    if not self:await(function(post) return post.step ~= "halted" end) then return false end
    local is_even = self:is_even()
    return is_even and not board:first_lacking(function(post) return post.outcome ~= "blocked" end)
end

--- Take part in rounds until the crew can go on.
-- @tparam[opt] boolean is_needed Whether to begin one.
function Member:serve(is_needed)
    local board, progress = self.board, self.job.progress
    if self.is_in_round then return end
    local was_in_round = board.own.step == "halted"
    if not (is_needed or was_in_round or board:newest_round() > board.own.round) then return end
    self.is_in_round = true
    for tries = 0, math.huge do
        local own_round = (progress.round or 0) + (was_in_round and tries == 0 and 0 or 1)
        progress.round = math.max(own_round, board:newest_round())
        if self:play_round() then break end
        if board:newest_round() == board.own.round then sleep(math.min(tries, 5)) end
    end
    self.is_in_round = false
    board.times = nil
    board:post({ step = "running" })
    if progress.strayed and not self.is_concluding then error(recovery.STOP, 0) end
end

--- Run a function while the other members stand still, and come back to the route.
function Member:alone(action)
    if self.is_in_round then return action() end
    self.action = action
    self:serve(true)
end

--- Before each command: recover if need be, answer rounds, and post a count that another waits for.
function Member:catch_up()
    local job, board = self.job, self.board
    if job.is_resuming then
        recovery.list_guesses(job)
        board.is_off_route = job.progress.doubt ~= nil or pose.distance(job.pilot:pose(), job.here) > 0
    end
    self:serve(board.own.round == 0 or board.is_off_route)
    if (self.awaited[self.next_signal] or math.huge) > job.count then return end
    while (self.awaited[self.next_signal] or math.huge) <= job.count do self.next_signal = self.next_signal + 1 end
    -- A count that others act on must outlive a power cut.
    job.progress:save()
    board:post({ count = job.count })
end

--- Wait until the other members have done what the command in hand depends on.
function Member:await_dependencies()
    local board = self.board
    while self.waits[self.next_wait] and self.waits[self.next_wait].at <= self.job.count do
        local wait = self.waits[self.next_wait]
        local function is_met(post, member) return member ~= wait.turtle or post.count >= wait.count end
        if board:first_lacking(is_met) then self.job.progress:save() end
        if self:await(is_met) then self.next_wait = self.next_wait + 1 else self:serve() end
    end
end

--- Have the whole crew give up and go home.
function Member:stop()
    self.job.progress.strayed, self.is_concluding = self.job.progress.strayed or "stopped", true
    self:serve(true)
end

--- Whether the turtle has the neighbours that it began with.
function Member:is_in_row()
    turtle.detect()
    for side, member in pairs({ left = self.number - 1, right = self.number + 1 }) do
        local post = member >= 0 and member < self.board.size and self.board:read(member)
        if post and (peripheral.getType(side) ~= "turtle" or peripheral.call(side, "getID") ~= post.id) then
            return false
        end
    end
    return true
end

--- Get home and wait for the others. Returns as `confirmation.conclude` does.
function Member.conclude(job)
    local self, board = job.crew, job.crew.board
    self.is_concluding = true
    -- Each round lets at least one member out of the others' way.
    for rounds = 0, math.huge do
        if pose.distance(job.pilot:pose(), job.home) == 0 then break end
        if rounds > board.size then recovery.give_up(job, "I find no way home.") end
        self:alone(function() job.pilot:try_to_reach(job.home) end)
    end
    job.here = job.home
    job.pilot:face(0)
    confirmation.arrive(job)
    if job.progress.strayed then
        -- A repair takes them from the store.
        job.leg.needs = {}
        job.supply:store_spoil()
    end
    repeat
        self:serve()
        job.progress:save()
        board:post({ step = "home", count = job.progress.done, x = job.home.x, y = job.home.y, z = job.home.z })
    until self:await(function(post) return post.step == "home" or post.step == "done" end)

    local is_trusted = self:is_in_row() and job.progress.strayed ~= "strayed"
    if is_trusted then job.host.confirm() else job.host.withdraw() end
    board:post({ step = "done", least = false, settled = job.progress.done })
    return true, not is_trusted and NOT_IN_ROW or job.progress.strayed and STOPPED or nil
end

return Member
