--- Runs the task in hand, whether or not the host is there.

local files = require("client.files")
local journal = require("client.journal")
local workplace = require("client.workplace")

local WAKE = "turtlegp_task"
local LONGEST_TEXT = 2000
local SPARE_BYTES = 2000

local Worker = {}
Worker.__index = Worker

--- The mod's JSON garbles every byte beyond ASCII.
local function plain(text)
    return (tostring(text or ""):gsub("%s", " "):gsub("[^ -~]", "?"):sub(1, LONGEST_TEXT))
end

function Worker:take_up()
    self.journal = journal.open(workplace.JOURNAL)
    self.report = {
        type = "report", task = self.state.task.id, done = 0, x = 0, y = 0, z = 0, heading = 0, status = "",
    }
end

--- Make a worker.
--
-- Its `report` and `journal` say how the task is going. `finish` is set once the program has ended.
-- @tparam table state The client's saved state.
local function new(state)
    local worker = setmetatable({ state = state }, Worker)
    if state.task then worker:take_up() end
    return worker
end

--- Store a task and start on it.
function Worker:accept(offer, program)
    fs.makeDir(workplace.JOB_FOLDER)
    files.write(workplace.PROGRAM, program)
    self.state.task = { id = offer.task, variant = offer.variant, begun = self.state.more }
    self.state.more = offer.more
    workplace.save(self.state)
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
    if fs.getFreeSpace("/") < #program + SPARE_BYTES then fs.delete(workplace.PROGRAM) end
    files.write(workplace.PROGRAM, program)
    self.state.task.variant = offer.variant
    workplace.save(self.state)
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
    local task, report, seen = self.state.task, self.report, self.journal
    return {
        folder = workplace.JOB_FOLDER,
        see = function(x, y, z, block) seen:see(x, y, z, block) end,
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
    if task.result then return true, task.result end
    local source = files.read(workplace.PROGRAM)
    if not source then return false, "The program is gone. Run 'turtlegp forget'." end
    local program, problem = load(source, "@job.lua", "t", setmetatable({}, { __index = _ENV }))
    if not program then return false, problem end
    local ok, result = pcall(program, self:host())
    if result == "Terminated" then error(result, 0) end
    if ok then
        task.result = type(result) == "string" and plain(result) or ""
        workplace.save(self.state)
    end
    return ok, task.result or result
end

--- Run tasks as they come. This never returns.
function Worker:work()
    while true do
        if self.state.task and not self.finish then
            local ok, text = self:run_task()
            if not ok then printError(text) end
            self.finish = { type = "finish", task = self.state.task.id, ok = ok, text = plain(text) }
        end
        os.pullEvent(WAKE)
    end
end

return { new = new }
