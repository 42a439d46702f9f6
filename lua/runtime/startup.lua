--- Has a program run at each boot, beside the user's own startup files.
--
-- The hook is a file in the `/startup` folder. Where the user has a file of that name instead, the
-- hook takes its place and runs it first. Both calls can be repeated after a power cut.

local STARTUP = "/startup"
local IN_FOLDER = "/startup/turtlegp.lua"
local USERS_FILE = "/.startup-before-turtlegp"
local DRAFT = "/.turtlegp-hook"
local FIRST_LINE = "-- Resumes turtlegp's job, and is deleted when that is done.\n"

local function read(path)
    local file = fs.exists(path) and not fs.isDir(path) and fs.open(path, "r")
    if not file then return nil end
    local text = file.readAll() or ""
    file.close()
    return text
end

--- The hook's path and text, if there is one.
local function find()
    for _, path in ipairs({ STARTUP, IN_FOLDER }) do
        local text = read(path)
        if text and text:sub(1, #FIRST_LINE) == FIRST_LINE then return path, text end
    end
end

--- The shell splits its arguments at spaces, unless they are in quotes.
local function call(program)
    return ("shell.run(%q)\n"):format('"' .. program .. '"')
end

--- Whether the hook runs this program.
local function is_installed(program)
    local _, text = find()
    return text ~= nil and text:find(call(program), 1, true) ~= nil
end

--- Run a program at each boot, in place of any that was installed before.
-- @tparam string program Its absolute path.
local function install(program)
    if is_installed(program) then return end
    local old_hook = find()
    local is_in_the_way = old_hook ~= STARTUP and read(STARTUP) ~= nil
    local stands_in = is_in_the_way or fs.exists(USERS_FILE) and not fs.isDir(STARTUP)

    local draft = assert(fs.open(DRAFT, "w"))
    draft.write(FIRST_LINE .. (stands_in and call(USERS_FILE) or "") .. call(program))
    draft.close()
    if old_hook then fs.delete(old_hook) end
    if is_in_the_way then fs.move(STARTUP, USERS_FILE) end
    if not stands_in then fs.makeDir(STARTUP) end
    fs.move(DRAFT, stands_in and STARTUP or IN_FOLDER)
end

--- Undo `install`, unless the hook has since been given to another program.
local function remove(program)
    local hook = find()
    if hook and not is_installed(program) then return end
    if hook then fs.delete(hook) end
    if fs.exists(USERS_FILE) and not fs.exists(STARTUP) then fs.move(USERS_FILE, STARTUP) end
    if hook == IN_FOLDER and #fs.list(STARTUP) == 0 then fs.delete(STARTUP) end
end

return { install = install, remove = remove, is_installed = is_installed }
