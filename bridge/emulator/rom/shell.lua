--- Startup files, a shell, and its two programs: wget and delete.

local _, kit = ...

local shell, running = {}, {}

local function new_environment(name, ...)
    local environment = setmetatable({ shell = shell, arg = { [0] = name, ... } }, { __index = _G })
    local loaded = {}
    function environment.require(module)
        if loaded[module] == nil then
            local path = fs.combine(fs.getDir(running[#running] or ""), module:gsub("%.", "/") .. ".lua")
            local chunk = loadfile(path, "t", environment) or error("module '" .. module .. "' not found", 2)
            loaded[module] = chunk(module) or true
        end
        return loaded[module]
    end
    return environment
end

local function run_loaded(arguments, chunk, problem)
    if not chunk then error(problem, 0) end
    return chunk(table.unpack(arguments))
end

local function download(url)
    if not http then error("wget requires the http API, but it is not enabled", 0) end
    write("Connecting to " .. url .. "... ")
    local response, problem = http.get(url)
    local is_explained = kit.native.explains_downloads or problem == "Domain not permitted"
    if not response then error(is_explained and problem or "Failed.", 0) end
    print("Success.")
    return response.readAll()
end

local builtins = {}

function builtins.wget(first, second, ...)
    if first == "run" and second then
        return run_loaded({ ... }, load(download(second), "=wget", "t", new_environment("wget", ...)))
    end
    if not second then error("Usage: wget <url> <filename>, or wget run <url>", 0) end
    if fs.exists(second) then error("File already exists", 0) end
    local content = download(first)
    local file = assert(fs.open(second, "w"))
    file.write(content)
    file.close()
end

function builtins.delete(path) fs.delete(path) end

function shell.dir() return "" end
function shell.resolve(path) return fs.combine(path) end
function shell.getRunningProgram() return running[#running] end

function shell.resolveProgram(name)
    for _, path in ipairs({ name, name .. ".lua" }) do
        if fs.exists(path) and not fs.isDir(path) then return fs.combine(path) end
    end
end

local function launch(path, name, ...)
    if path then return run_loaded({ ... }, loadfile(path, "t", new_environment(name, ...))) end
    return (builtins[name] or error("No such program", 0))(...)
end

function shell.execute(name, ...)
    local path = shell.resolveProgram(name)
    running[#running + 1] = path or "rom/programs/" .. name .. ".lua"
    local ok, problem = pcall(launch, path, name, ...)
    running[#running] = nil
    if not ok and problem and problem ~= "" then printError(problem) end
    kit.last_error = not ok and tostring(problem) or nil
    return ok
end

function shell.run(...)
    local words, is_quoted = {}, false
    for part in (table.concat({ ... }, " ") .. '"'):gmatch('(.-)"') do
        for word in part:gmatch(is_quoted and ".+" or "%S+") do words[#words + 1] = word end
        is_quoted = not is_quoted
    end
    return #words > 0 and shell.execute(table.unpack(words))
end

local function start_up()
    local paths = { shell.resolveProgram("startup") }
    for _, name in ipairs(fs.isDir("startup") and fs.list("startup") or {}) do
        local path = fs.combine("startup", name)
        if not fs.isDir(path) then paths[#paths + 1] = path end
    end
    for _, path in ipairs(paths) do shell.execute(path) end
end

function kit.main()
    start_up()
    kit.prompt(shell)
end
