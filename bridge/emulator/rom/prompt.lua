--- The prompt, which runs pasted lines and tells Python how each ended.
--
-- A line `lua SOURCE` runs that source, whose results go to Python too.

local _, kit = ...

local function conclude(ok, ...)
    if ok then return kit.native.prompt(nil, ...) end
    printError((...))
    kit.native.prompt(tostring((...)))
end

local function evaluate(source, shell)
    local chunk, problem = load(source, "=lua", "t", setmetatable({ shell = shell }, { __index = _G }))
    return (chunk or error(problem, 0))()
end

--- Take lines for ever. The shell keeps the error of its last program in `kit.last_error`.
function kit.prompt(shell)
    kit.native.prompt(kit.last_error)
    while true do
        local event, line = coroutine.yield("paste")
        if event == "paste" and line:find("^lua ") then
            conclude(pcall(evaluate, line:sub(#"lua " + 1), shell))
        elseif event == "paste" then
            kit.last_error = nil
            kit.native.prompt(not shell.run(line) and (kit.last_error or "") or nil)
        end
    end
end
