--- Everything that the client keeps on the turtle's disk.

local files = require("client.files")
local startup = require("runtime.startup")

local CLIENT = "/turtlegp.lua"
local FOLDER = "/.turtlegp-client"
local CLIENT_DRAFT = FOLDER .. "/client"
local STATE = FOLDER .. "/state"
local TASK = FOLDER .. "/task"

local workplace = {
    JOURNAL = TASK .. "/seen",
    JOB_FOLDER = TASK .. "/job",
}

--- The file with a task's program. Two names take turns, so that one variant can replace another.
function workplace.program(task)
    return TASK .. (task.switched and "/variant" or "/program")
end

--- The saved state, or nil: the host's `url` and `token`, this turtle's `ticket`, the `task` in
-- hand, the job's `title`, whether `more` of it is to come, and how the turtle `left_off` after the last task.
function workplace.load()
    local state = textutils.unserialiseJSON(files.read(STATE) or "")
    return type(state) == "table" and state or nil
end

function workplace.save(state)
    files.write(STATE, textutils.serialiseJSON(state))
end

--- Keep the client on disk.
-- @tparam string source The client's own text.
function workplace.install(source, state)
    local present, first_line = files.read(CLIENT), source:match("^[^\n]*")
    if present and present:sub(1, #first_line) ~= first_line then
        error(CLIENT .. " is some other program. Rename it, then paste the line again.", 0)
    end
    fs.makeDir(FOLDER)
    workplace.save(state)
    if present == source then return end
    -- By way of the folder, so that a power cut leaves no drafts among the owner's files.
    files.write(CLIENT_DRAFT, source)
    fs.delete(CLIENT)
    fs.move(CLIENT_DRAFT, CLIENT)
end

--- Have the client run at each boot, or no longer.
function workplace.run_at_boot(is_wanted)
    if is_wanted then startup.install(CLIENT) else startup.remove(CLIENT) end
end

--- Delete the last task's program, progress and sightings.
function workplace.clear_task()
    fs.delete(TASK)
end

--- Leave the disk as it was found.
function workplace.uninstall()
    fs.delete(FOLDER)
    startup.remove(CLIENT)
    fs.delete(CLIENT)
end

return workplace
