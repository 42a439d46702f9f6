--- Has a program run at each boot, after the user's own startup files.
--
-- The hook is a file in the `/startup` folder. A user's file of that name becomes `/startup.lua`
-- meanwhile, which the shell runs just the same, so no instant of a power cut can disable it.

local FOLDER, BESIDE_FOLDER = "/startup", "/startup.lua"
local HOOK, DRAFT = "/startup/turtlegp.lua", "/.turtlegp-hook"
local RENAMED, SHADOWED = "/.turtlegp-renamed-startup", "/.turtlegp-shadowed-startup.lua"

local function write(path, text)
    local file = assert(fs.open(path, "w"))
    file.write(text)
    file.close()
end

--- The shell splits a line at spaces, unless they are in quotes.
local function hook_text(program)
    return ("-- Resumes turtlegp's job, and goes when that is done.\nshell.run(%q)\n"):format('"' .. program .. '"')
end

--- Whether the hook runs this program.
local function is_installed(program)
    -- Before release 1.109 of the mod, text mode drops the last line feed.
    local file = fs.exists(HOOK) and fs.open(HOOK, "rb")
    if not file then return false end
    local text = file.readAll()
    file.close()
    return text == hook_text(program)
end

--- Run a program at each boot, in place of any that was installed before.
-- @tparam string program Its absolute path.
local function install(program)
    if is_installed(program) then return end
    if fs.exists(FOLDER) and not fs.isDir(FOLDER) then
        write(RENAMED, "")
        -- With both there, the shell ran only the first.
        if fs.exists(BESIDE_FOLDER) then fs.move(BESIDE_FOLDER, SHADOWED) end
        fs.move(FOLDER, BESIDE_FOLDER)
    end
    write(DRAFT, hook_text(program))
    if fs.exists(HOOK) then fs.delete(HOOK) end
    fs.makeDir(FOLDER)
    fs.move(DRAFT, HOOK)
end

--- Undo `install`, unless the hook has since been given to another program.
local function remove(program)
    if fs.exists(HOOK) and not is_installed(program) then return end
    if fs.isDir(FOLDER) then
        -- One step, where it can be, leaves nothing behind after a power cut.
        local is_alone = #fs.list(FOLDER) == 1 and fs.exists(HOOK)
        fs.delete(is_alone and FOLDER or HOOK)
    end
    if not fs.exists(RENAMED) then return end
    if not fs.exists(FOLDER) and fs.exists(BESIDE_FOLDER) then fs.move(BESIDE_FOLDER, FOLDER) end
    if fs.exists(SHADOWED) and not fs.exists(BESIDE_FOLDER) then fs.move(SHADOWED, BESIDE_FOLDER) end
    fs.delete(RENAMED)
end

return { install = install, remove = remove, is_installed = is_installed }
