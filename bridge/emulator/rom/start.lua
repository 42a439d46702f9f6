--- Builds the computer's globals, and returns the function by which Python hands it events.
--
-- The first modules stand in for what the mod does in Java. On them runs our small ROM, or the mod's.

local native = ...
local HOOK_INSTRUCTIONS = 100000

local sethook, load, type, error = debug.sethook, load, type, error
local create, resume, status, yield = coroutine.create, coroutine.resume, coroutine.status, coroutine.yield

local function abort() error("Too long without yielding", 0) end

local threads, was_warned = setmetatable({}, { __mode = "k" }), false

--- Fail at every instruction from now on, which gets past any pcall.
local function halt()
    local current = coroutine.running()
    for thread in pairs(threads) do
        if thread ~= current then sethook(thread, abort, "", 1) end
    end
    if threads[current] then sethook(abort, "", 1) end
end

-- An exception in Python, such as Ctrl+C, is not for the program to catch.
local exception

local function pass(ok, ...)
    if ok then return ... end
    exception = ...
    halt()
    abort()
end

for name, member in pairs(native) do
    if type(member) == "userdata" then native[name] = function(...) return pass(pcall(member, ...)) end end
end

local function watch()
    local patience = native.patience()
    if patience == "no" then
        halt()
    elseif patience == "warn" and not was_warned then
        was_warned = true
        abort()
    end
end

local function watched(body)
    local thread = create(body)
    threads[thread] = true
    sethook(thread, watch, "", HOOK_INSTRUCTIONS)
    return thread
end

local kit = { native = native, watched = watched }

--- Throw unless an argument has one of the types.
function kit.expect(index, value, wanted, other)
    local found = type(value)
    if found ~= wanted and found ~= other then
        error(("bad argument #%d (%s expected, got %s)"):format(index, wanted, found), 3)
    end
    return value
end

--- An argument that must be a number, rounded down.
function kit.whole(index, value)
    return math.floor(kit.expect(index, value, "number"))
end

--- The value of a native that can refuse. With the power off, this never returns.
function kit.checked(ok, value)
    while ok == nil do yield("power") end
    if not ok then error(value, 0) end
    return value
end

local function answer(name, number, event, responder, ...)
    if event == "terminate" then error("Terminated", 0) end
    if event == name and responder == number then return ... end
    return answer(name, number, yield(name))
end

--- Wait for the event with this name and number. Every other event is lost to the caller.
function kit.await(name, number)
    return answer(name, number, yield(name))
end

--- Run a task on the game's thread.
function kit.task(...)
    return kit.checked(kit.await("task_complete", native.task(...)))
end

local globals = {}
local function install(...)
    for _, name in ipairs({ ... }) do
        assert(load(native.source(name), "=" .. name, "t", name == "language" and _G or globals))(globals, kit)
    end
end

install("language", "system", "files", "turtle", "peripherals", "network", "prompt")
if native.has_craftos then
    install("craftos")
else
    install("console", "wrapping", "parallel", "json", "textutils", "http", "shell")
end

local main, filter = watched(kit.main), nil

return function(name, ...)
    if filter and name ~= filter and name ~= "terminate" then return true end
    was_warned = false
    local ok, wanted = resume(main, kit.dress_event(name, ...))
    if exception then error(exception, 0) end
    filter = ok and type(wanted) == "string" and wanted or nil
    return status(main) ~= "dead"
end
