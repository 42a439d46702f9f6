--- Fetches tasks for the worker and delivers what it sees, reconnecting for as long as it takes.

local clock = require("client.clock")
local download = require("client.download")
local surroundings = require("client.surroundings")
local workplace = require("client.workplace")

local REPORT_SECONDS = 0.5
local FIRST_DELAY, LONGEST_DELAY = 0.5, 15
-- With no job under way, there is nothing to lose by giving up.
local IDLE_ATTEMPTS = 4

local last_text

--- Ask for a task. Returns true if there will be none.
local function fetch_task(link, worker)
    workplace.clear_task()
    local request = surroundings.row()
    request.type, request.free = "next", math.min(fs.getFreeSpace("/"), 2 ^ 30)
    local reply = link:request(request)
    if reply.text and reply.text ~= last_text then
        print(("%s (I am turtle %d.)"):format(reply.text, os.getComputerID()))
    end
    last_text = reply.text
    -- The host holds back a plain `wait`, but says at once what is wrong with a crew's row.
    if reply.text then sleep(REPORT_SECONDS) end
    if reply.type == "task" then worker:accept(reply, download(link, reply)) end
    return reply.type == "bye"
end

--- Send the oldest pages of the journal, and take in the reply.
local function report(link, worker)
    local journal, board = worker.journal, worker.board
    local entries, pages = journal:oldest()
    -- A post never overtakes sightings, so the host gets a crew's in the order in which they were made.
    local is_last = pages == #journal.pages and not journal.current
    local asked = is_last and board.asked or board.answered
    worker.report.post = is_last and board.own or nil
    local reply, posts = link:request(worker.report, entries)
    journal:discard(pages)
    board:renew(posts, asked)
    if reply.over then worker:hear_it_is_over() end
    if worker:is_outdated_by(reply) then worker:switch(reply, download(link, reply)) end
end

--- Report until the task has ended and the host knows all about it. Returns true if it went well.
local function follow_task(link, worker)
    local is_held = false
    local function is_urgent()
        return worker.finish and not is_held or worker.journal:has_backlog() or worker.board:is_waiting()
    end
    while true do
        clock.pause(REPORT_SECONDS, is_urgent)
        local had_finished = worker.finish
        report(link, worker)
        if had_finished and worker.journal:is_empty() then
            -- The host holds a crew's member until all have finished.
            is_held = link:request(worker.finish).type == "wait"
            if not is_held then return worker.finish.ok end
        end
    end
end

local function converse(link, worker)
    while true do
        if worker.state.task then
            if not follow_task(link, worker) then return "stopped" end
            worker:release()
        elseif fetch_task(link, worker) then
            return "dismissed"
        end
    end
end

--- Keep in touch with the host until there is nothing left to do.
-- @treturn string "dismissed" by the host, "stopped" by the task's error, or "cut off".
-- @treturn string|nil Why it was cut off.
return function(link, worker)
    local failures, told = 0, false
    while true do
        local ok, result = pcall(function()
            link:open()
            local reached = os.epoch("utc")
            if told then print("The host is back.") end
            told = false
            local went_well, ending = pcall(converse, link, worker)
            -- Only a link that held for a while ends the back-off, so a flapping one is not hammered.
            if os.epoch("utc") - reached > 1000 * FIRST_DELAY then failures = 0 end
            if not went_well then error(ending, 0) end
            return ending
        end)
        if ok then return result end
        if type(result) ~= "table" then error(result, 0) end

        failures = failures + 1
        local state = worker.state
        local was_working = state.task and not worker.finish
        if not was_working then
            if worker.finish and not worker.finish.ok and failures > 1 then return "stopped" end
            local is_idle = not state.task and not state.more
            if result.is_final or is_idle and failures >= IDLE_ATTEMPTS then return "cut off", result.reason end
            if not told and not is_idle then
                print((state.more and "The host has the rest of the job." or "My work is done.")
                    .. " Waiting for the host (" .. result.reason .. "). Hold Ctrl+T to stop.")
                told = true
            end
        end
        local delay = math.min(FIRST_DELAY * 2 ^ (failures - 1), LONGEST_DELAY)
        clock.pause(delay, function() return was_working and worker.finish end)
    end
end
