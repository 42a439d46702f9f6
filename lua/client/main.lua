--- The client's commands.
--
-- @usage turtlegp          Go on with the job. This is also what runs at boot.
-- @usage turtlegp forget   Give the job up and delete the client.

local courier = require("client.courier")
local link = require("client.link")
local worker = require("client.worker")
local workplace = require("client.workplace")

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
    elseif problem == "Terminated" then
        workplace.run_at_boot(false)
        print("Paused. Run 'turtlegp' to go on, or 'turtlegp forget' to give up.")
    else
        print("Run 'turtlegp' to try again, or 'turtlegp forget' to give up.")
    end
end

local function is_under_way(state)
    local task = state.task
    return state.more and not task or task and task.begun and (state.more or not task.result)
end

--- Called by the bootstrap program.
local function join(url, token, ticket, source)
    local state = workplace.load()
    if state and state.token ~= token then
        if is_under_way(state) then
            printError("This turtle is partway through another job.")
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
