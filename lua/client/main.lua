--- The client's commands.
--
-- @usage turtlegp          Go on with the job. This is also what runs at boot.
-- @usage turtlegp forget   Give the job up and delete the client.

local courier = require("client.courier")
local link = require("client.link")
local worker = require("client.worker")
local workplace = require("client.workplace")

local DELIVER = "Run that job's command again, and type 'turtlegp' here. Or type 'turtlegp forget' to drop the result."

--- Whether all the work is done, and only the host does not know yet.
local function holds_result(state)
    return state.task and state.task.result and not state.more
end

local function serve(state)
    workplace.run_at_boot(true)
    local line, hands = link.new(state.url, state.ticket), worker.new(state)
    local ending, reason
    local ok, problem = pcall(parallel.waitForAny,
        function() hands:work() end,
        function() ending, reason = courier(line, hands) end)
    line:close()
    if hands.journal then hands.journal:seal() end

    local is_unfinished = state.task or state.more
    if not ok and problem ~= "Terminated" then printError(problem) end
    if reason then printError("No host: " .. reason) end
    if not is_unfinished then
        workplace.uninstall()
        if ending == "dismissed" then print("Done. The host has the result.") end
        return
    end
    if problem == "Terminated" then workplace.run_at_boot(false) end
    if holds_result(state) then
        print("My work is done, but the host does not have the result. " .. DELIVER)
    elseif problem == "Terminated" then
        print("Paused. Run 'turtlegp' to go on, or 'turtlegp forget' to give up.")
    else
        print("Run 'turtlegp' to try again, or 'turtlegp forget' to give up.")
    end
end

local function is_under_way(state)
    return state.more and not state.task or state.task and state.task.begun
end

--- Called by the bootstrap program.
local function join(url, token, ticket, source)
    local state = workplace.load()
    if state and state.token ~= token then
        local name = state.title and " (" .. state.title .. ")" or ""
        if holds_result(state) then
            printError("This turtle holds the result of a finished job" .. name .. ".")
            print(DELIVER .. " Then paste the new line again.")
            return
        elseif is_under_way(state) then
            printError("This turtle is partway through another job" .. name .. ".")
            print("Run 'turtlegp' to finish it. Or run 'turtlegp forget', put the turtle back at its start,"
                .. " and paste the line again.")
            return
        end
        state = nil
    end
    state = state or { token = token, ticket = ticket }
    state.url = url
    workplace.install(source, state)
    serve(state)
end

return function(command, ...)
    if command == "join" then return join(...) end
    if command == "forget" then
        workplace.uninstall()
        print("The job is forgotten.")
    elseif command then
        print("Usage: turtlegp [forget]")
    else
        local state = workplace.load()
        if state then return serve(state) end
        workplace.uninstall()
        print("There is no job to go on with.")
    end
end
