--- Boots the mod's own ROM: supplies what only that needs, and puts our prompt after its startup.

local globals, kit = ...

local function nothing() end

globals._CC_DEFAULT_SETTINGS = "motd.enable=false"
globals.redstone = { getSides = function() return { "bottom", "top", "back", "front", "right", "left" } end }
globals.rs = redstone

for _, spelling in ipairs({ "Colour", "Color" }) do
    term["setPalette" .. spelling] = nothing
    term["getPalette" .. spelling] = function() return 0, 0, 0 end
    term["nativePalette" .. spelling] = term["getPalette" .. spelling]
end

function fs.attributes(path)
    return { size = fs.getSize(path), isDir = fs.isDir(path), isReadOnly = fs.isReadOnly(path) }
end

if http then
    function http.checkURL(url)
        os.queueEvent("http_check", url, true)
        return true
    end
end
if commands then
    function commands.list() return {} end
end

-- The mod's Lua lets `%` stand before any character in a replacement.
local gsub = string.gsub
function string.gsub(text, pattern, replacement, limit)
    if type(replacement) == "string" then
        replacement = gsub(replacement, "%%(.)", function(character) return character:match("[^%d%%]") end)
    end
    return gsub(text, pattern, replacement, limit)
end

local function source_of(path)
    return kit.checked(kit.native.read(path))
end

--- The mod's shell says only that a program failed. What it printed last is the reason.
local function remember_errors()
    local print_error = printError
    function globals.printError(problem, ...)
        kit.last_error = kit.last_error or tostring(problem)
        return print_error(problem, ...)
    end
end

function kit.main()
    local open = fs.open
    function fs.open(path, mode)
        if fs.combine(path) ~= "rom/startup.lua" then return open(path, mode) end
        fs.open, globals._prompt = open, kit.prompt
        remember_errors()
        return kit.reader(source_of(path) .. "\n_prompt(shell)")
    end
    assert(load(source_of("rom/bios.lua"), "@bios.lua"))()
end
