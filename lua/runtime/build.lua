--- Runs a plan from start to finish, or from where it was cut off.
--
-- @usage build          Build, or go on building.
-- @usage build forget   Drop the saved progress.

local Chest = require("runtime.chest")
local Hands = require("runtime.hands")
local Leg = require("runtime.leg")
local Obstacles = require("runtime.obstacles")
local Pilot = require("runtime.pilot")
local Progress = require("runtime.progress")
local Screen = require("runtime.screen")
local Supply = require("runtime.supply")
local Terrain = require("runtime.terrain")
local list_items = require("runtime.items")
local make_commands = require("runtime.commands")
local mark_corridor = require("runtime.corridor")
local pose = require("runtime.pose")
local preflight = require("runtime.preflight")
local startup = require("runtime.startup")
local unpacked = require("runtime.packed")

local FOLDER = "/.turtlegp-build"

local function ignore() end

--- The file that this plan is being run from, or nil, as under `wget run`.
local function own_file(plan)
    local path = shell and "/" .. shell.getRunningProgram()
    local file = path and fs.exists(path) and fs.open(path, "r")
    if not file then return nil end
    local text = file.readAll() or ""
    file.close()
    return text:find(plan.id, 1, true) and path or nil
end

local function new_job(plan, program, host, progress)
    local job = {
        plan = plan, host = host, progress = progress, here = pose.HOME, materials = {},
        terrain = Terrain.new(plan.size, plan.standing), screen = Screen.new(host),
    }
    for _, item in ipairs(plan.items) do job.materials[item.name] = true end
    job.terrain:set(pose.HOME, Terrain.OPEN)
    if plan.is_part then mark_corridor(job.terrain, program) end
    job.leg = Leg.new(job)
    job.pilot, job.supply = Pilot.new(job), Supply.new(job)
    job.hands, job.obstacles = Hands.new(job), Obstacles.new(job)
    return job
end

local function is_at_start(progress)
    local at = progress.guesses[1].pose
    local has_left = pose.distance(at, pose.HOME) > 0 or at.heading ~= 0 or #progress.guesses > 1
    if progress.doubt == "lost" then return false end
    return not (has_left or progress.motion or progress.placing or progress.done > 0 or progress.loaded > 0)
end

--- This plan's saved progress, or nil.
-- @throws If the turtle is in the middle of something else.
local function saved_progress(plan, folder)
    local progress, problem = Progress.load(folder)
    local remedy = " To start afresh, put me at my start and run this with the word 'forget'."
    if problem then error("My saved progress " .. problem .. "." .. remedy, 0) end
    if not progress or is_at_start(progress) then return progress and progress.id == plan.id and progress or nil end
    if progress.id ~= plan.id then error("I am partway through another build." .. remedy, 0) end
    return progress
end

local function work(job, program)
    local t, catch_up = make_commands(job)
    if is_at_start(job.progress) then preflight.check_supplies(job) end
    program(t)
    catch_up()
    local is_home = job.pilot:travel(pose.HOME)
    job.progress:save()

    local notes = { job.plan.is_part and "Part done." or "Done." }
    if job.progress.skipped > 0 then notes[#notes + 1] = ("Blocks left out: %d."):format(job.progress.skipped) end
    if not is_home then notes[#notes + 1] = "The build leaves no way home." end
    job.screen:say(table.concat(notes, " "))
    return notes[2] and table.concat(notes, " ", 2)
end

--- Build, keeping the progress in the host's folder. `on_saved` is called once there is some.
local function run(plan, program, host, on_saved)
    local progress = saved_progress(plan, host.folder)
    local job = new_job(plan, program, host, progress or Progress.new(host.folder, plan.id))
    job.is_resuming = progress and not is_at_start(progress)
    job.screen:say((job.is_resuming and "Going on with " or "Building ") .. plan.title)
    if not progress then
        preflight.check_disk()
        fs.delete(host.folder)
        fs.makeDir(host.folder)
        job.progress.chest = Chest.open("back") and "chest"
        job.progress:save()
    end
    on_saved()

    local ok, result = pcall(work, job, program)
    if not ok then pcall(job.progress.interrupt, job.progress) end
    job.progress:close()
    job.screen:clear_gauge()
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

    local host = { folder = FOLDER, see = ignore, progress = ignore, status = ignore }
    local ok, problem = pcall(run, plan, program, host, function()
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
    plan.items = list_items(plan)
    if type(program) == "table" then program = unpacked(program) end
    if type(argument) == "table" then return run(plan, program, argument, ignore) end
    return run_alone(plan, program, argument)
end
