--- Runs the task in hand, whether or not the host is there.

local Board = require("client.board")
local files = require("client.files")
local journal = require("client.journal")
local surroundings = require("client.surroundings")
local workplace = require("client.workplace")

local WAKE = "turtlegp_task"
local LONGEST_TEXT = 2000
local SPARE_BYTES = 2000
local GONE_BACK = "The world seems to have gone back since I finished, so nothing that I saw counts."

local Worker = {}
Worker.__index = Worker

--- The mod's JSON garbles every byte beyond ASCII.
local function plain(text)
    return (tostring(text or ""):gsub("%s", " "):gsub("[^ -~]", "?"):sub(1, LONGEST_TEXT))
end

function Worker:take_up()
    local state = self.state
    state.journals = (state.journals or 0) + 1
    workplace.save(state)
    self.journal, self.board = journal.open(workplace.JOURNAL, state.journals), Board.new()
    self.report = {
        type = "report", task = state.task.id, done = 0, x = 0, y = 0, z = state.task.member or 0, heading = 0,
        status = "",
    }
end

--- Make a worker.
--
-- Its `report` and `journal` say how the task is going. `finish` is set once the program has ended.
-- @tparam table state The client's saved state.
local function new(state)
    local worker = setmetatable({ state = state }, Worker)
    if state.left_off and surroundings.has_gone_back(state.left_off) then
        state.has_gone_back = true
        workplace.save(state)
    end
    if state.task then worker:take_up() end
    return worker
end

--- Store a task and start on it.
function Worker:accept(offer, program)
    fs.makeDir(workplace.JOB_FOLDER)
    local state = self.state
    local task = {
        id = offer.task, variant = offer.variant, begun = state.more, member = offer.member, confirms = offer.confirms,
    }
    files.create(workplace.program(task), program)
    state.task, state.title, state.more, state.left_off = task, offer.title, offer.more, nil
    self:take_up()
    os.queueEvent(WAKE)
end

--- Whether the host now has another variant of the unfinished task.
function Worker:is_outdated_by(offer)
    local task = self.state.task
    return offer.task == task.id and offer.variant ~= task.variant and not task.result
end

--- Go on with that variant. Every program survives a reboot, so that is how this one is ended.
function Worker:switch(offer, program)
    local task = self.state.task
    local outdated = workplace.program(task)
    if fs.getFreeSpace("/") < #program + SPARE_BYTES then fs.delete(outdated) end
    files.create(workplace.program({ switched = not task.switched }), program)
    task.variant, task.confirms, task.switched = offer.variant, offer.confirms, not task.switched
    workplace.save(self.state)
    fs.delete(outdated)
    os.reboot()
end

--- The host has closed the task. A crew's member that began it again after a reboot would wait for ever.
function Worker:hear_it_is_over()
    if not self.state.task.member or self.finish then return end
    self:release()
    os.reboot()
end

--- Drop a task whose end the host has confirmed.
function Worker:release()
    self.state.task, self.finish = nil, nil
    workplace.save(self.state)
    workplace.clear_task()
end

--- What a task's program is called with.
function Worker:host()
    local task, report, seen, board = self.state.task, self.report, self.journal, self.board
    return {
        folder = workplace.JOB_FOLDER,
        see = function(x, y, z, block) seen:see(x, y, z, block) end,
        confirm = function() seen:confirm() end,
        retract = function() seen:retract() end,
        withdraw = function(x, y, z) seen:withdraw(x, y, z) end,
        notice = function(text) seen:notice(plain(text)) end,
        stock = function(counts) seen:stock(counts) end,
        extra = function(ticks) report.extra = math.floor(math.min(ticks or 0, 2 ^ 30)) end,
        member = task.member,
        board = board.texts,
        post = function(text) board:post(text) end,
        listen = function() return board:listen() end,
        status = function(text) report.status = plain(text) end,
        progress = function(done, x, y, z, heading)
            report.done, report.x, report.y, report.z = done, x or 0, y or 0, z or 0
            report.heading = heading or 0
            -- From here on the turtle may be away from home, where no other job can start.
            if not task.begun and (done > 0 or report.heading ~= 0) then
                task.begun = true
                workplace.save(self.state)
            end
        end,
    }
end

function Worker:run_task()
    local task = self.state.task
    if self.state.has_gone_back then
        self.journal:withdraw()
        if task.result and not self.state.more then return true, GONE_BACK .. " Run turtlegp verify." end
        return false, GONE_BACK .. " Run 'turtlegp forget', put me back at my start, and run turtlegp repair."
    end
    if task.result then return true, task.result end
    local source = files.read(workplace.program(task))
    if not source then return false, "The program is gone. Run 'turtlegp forget'." end
    local program, problem = load(source, "@job.lua", "t", setmetatable({}, { __index = _ENV }))
    if not program then return false, problem end
    local ok, result = pcall(program, self:host())
    if result == "Terminated" then error(result, 0) end
    if not ok then return false, result end
    result = type(result) == "string" and plain(result) or ""
    -- A crew's member runs its task again after a reboot, as the others may still need its posts.
    if not task.member then
        self.state.left_off = task.confirms and turtle and surroundings.note() or nil
        task.result = result
        workplace.save(self.state)
    end
    return true, result
end

--- Run tasks as they come. This never returns.
function Worker:work()
    while true do
        if self.state.task and not self.finish then
            local ok, text = self:run_task()
            if not ok then printError(text) end
            self.finish = { type = "finish", task = self.state.task.id, ok = ok, text = plain(text) }
            os.queueEvent(WAKE)
        end
        os.pullEvent(WAKE)
    end
end

return { new = new }
