--- Runs a plan from start to finish, or from where it was cut off.
--
-- @usage build          Build, or go on building.
-- @usage build forget   Drop the saved progress.

local Progress = require("runtime.progress")
local Screen = require("runtime.screen")
local confirmation = require("runtime.confirmation")
local depot = require("runtime.depot")
local inventory = require("runtime.inventory")
local list_items = require("runtime.items")
local list_loads = require("runtime.loads")
local make_actor = require("runtime.actor")
local make_commands = require("runtime.commands")
local new_job = require("runtime.job")
local pose = require("runtime.pose")
local preflight = require("runtime.preflight")
local recovery = require("runtime.recovery")
local startup = require("runtime.startup")
local unpacked = require("runtime.packed")

local FOLDER = "/.turtlegp-build"

local function ignore() end

--- A host with every member, of which an older client has only some, and a lone turtle none.
local function complete(host)
    local members = { is_listening = host.confirm ~= nil }
    for name in ("see progress status confirm withdraw notice stock extra"):gmatch("%S+") do
        members[name] = host[name] or ignore
    end
    return setmetatable(members, { __index = host })
end

--- The file that this plan is being run from, or nil, as under `wget run`.
local function own_file(plan)
    local path = shell and "/" .. shell.getRunningProgram()
    local file = path and fs.exists(path) and fs.open(path, "rb")
    if not file then return nil end
    local text = file.readAll() or ""
    file.close()
    return text:find(plan.id, 1, true) and path or nil
end

local function is_at_start(progress, home)
    local at = progress.guesses[1].pose
    local has_left = pose.distance(at, home) > 0 or at.heading ~= 0 or #progress.guesses > 1
    if progress.doubt == "lost" or progress.horizon or progress.round then return false end
    return not (has_left or progress.motion or progress.placing or progress.done > 0 or progress.loaded > 0)
end

--- This plan's saved progress, or nil.
-- @throws If the turtle is in the middle of something else.
local function saved_progress(plan, folder)
    local progress, problem = Progress.load(folder)
    local remedy = " To start afresh, put me at my start and run this with the word 'forget'."
    if problem then error("My saved progress " .. problem .. "." .. remedy, 0) end
    if not progress or progress.id == plan.id then return progress end
    if not is_at_start(progress, plan.home) then error("I am partway through another build." .. remedy, 0) end
end

local function work(job, program)
    local actor = make_actor(job)
    if is_at_start(job.progress, job.home) then preflight.check(job) end
    local ok, problem = pcall(function()
        program(make_commands(job, actor))
        actor.catch_up()
    end)
    if not ok and problem ~= recovery.STOP then error(problem, 0) end
    if job.refusal and job.crew then job.crew:stop() end
    local is_home, doubt = (job.crew and job.crew.conclude or confirmation.conclude)(job, program)

    if job.refusal then
        job.screen:say(job.refusal)
        return job.refusal
    end
    local notes = { job.plan.is_part and "Part done." or "Done." }
    notes[#notes + 1] = is_home and job.hooks.finish and job.hooks.finish() or nil
    notes[#notes + 1] = job.progress.skipped > 0 and ("Blocks left out: %d."):format(job.progress.skipped) or nil
    notes[#notes + 1] = not is_home and "The build leaves no way home." or nil
    notes[#notes + 1] = doubt
    job.progress:save()
    job.screen:say(table.concat(notes, " "))
    return notes[2] and table.concat(notes, " ", 2)
end

local function begin(plan, host)
    preflight.check_disk()
    local progress, found = Progress.new(host.folder, plan.id, plan.home), depot.open(0)
    if plan.first > 0 and not found then
        host.withdraw()
        error("This part starts at home, and I have no chest behind me. If the server has crashed, put me at"
            .. " my start, run me with 'forget', and then run `turtlegp repair`.", 0)
    end
    fs.delete(host.folder)
    fs.makeDir(host.folder)
    progress.chest = found and found.kind
    progress:save()
    return progress
end

--- Build, keeping the progress in the host's folder. `on_saved` is called once there is some.
local function run(plan, program, host, on_saved)
    local progress = saved_progress(plan, host.folder)
    local is_unmoved = progress and is_at_start(progress, plan.home) and (not progress.chest or depot.open(0))
    local is_resuming = progress ~= nil and not is_unmoved
    print((is_resuming and "Going on with " or "Building ") .. plan.title)
    progress = progress or begin(plan, host)
    on_saved()
    inventory.watch(function() progress:save("load") end)

    local job, ok, result
    repeat
        local is_replayed = job ~= nil
        job = new_job(plan, program, host, progress)
        job.is_resuming, job.is_rewound = is_resuming and not is_replayed, is_replayed
        parallel.waitForAny(function() ok, result = pcall(work, job, program) end, Screen.listen)
        job.screen:clear_gauge()
    until result ~= recovery.REPLAY
    if not ok then pcall(progress.interrupt, progress) end
    progress:close()
    if not ok then error(result, 0) end
    return result
end

local function run_alone(plan, program, argument)
    local file = own_file(plan)
    local function clean_up()
        fs.delete(FOLDER)
        if file then startup.remove(file) end
    end
    if argument and argument ~= "forget" then error("Run me with no arguments, or with 'forget'.", 0) end
    -- The hook outlives the progress only if the power was cut while cleaning up.
    if argument or file and startup.is_installed(file) and not fs.exists(FOLDER) then
        clean_up()
        print(argument and "The saved progress is forgotten." or "Done.")
        return
    end

    local ok, problem = pcall(run, plan, program, complete({ folder = FOLDER }), function()
        if file then return startup.install(file) end
        print("I am not run from a file, so after a reboot you must run me again.")
    end)
    if ok then return clean_up() end
    if problem ~= "Terminated" then error(problem, 0) end
    if file then startup.remove(file) end
    print("Paused. Run me again to go on.")
end

--- Build a plan.
-- @tparam table plan See codegen/templates/build.lua.j2.
-- @tparam function|table program Called with the commands, or a packed route.
-- @param argument The bridge's `host`, a word from the shell, or nil.
-- @treturn string|nil For the host, what did not go to plan.
return function(plan, program, argument)
    if not turtle then error("This program is for a turtle.", 0) end
    plan.items, plan.loads, plan.home = list_items(plan), list_loads(plan.loads), plan.home or pose.HOME
    if type(program) == "table" then program = unpacked(program) end
    if type(argument) == "table" then return run(plan, program, complete(argument), ignore) end
    return run_alone(plan, program, argument)
end
