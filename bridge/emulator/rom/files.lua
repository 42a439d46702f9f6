--- The native `fs`.

local globals, kit = ...
local native, expect, checked = kit.native, kit.expect, kit.checked

local MOST_OPEN, BUFFER_BYTES = 128, 8192
local open_count = 0

--- Older releases read and write text as UTF-8, through a buffer, and cannot seek in it.
local function is_decoded(is_binary) return not is_binary and not native.has_raw_text end

local function add_reading(handle, file, is_binary)
    local function take(last)
        local text = file.content():sub(file.offset + 1, last)
        file.offset = file.offset + #text
        return text
    end
    function handle.readAll()
        local text = take(-1)
        if native.has_raw_text then return text end
        if is_binary then return text ~= "" and text or nil end
        return (text:gsub("\r\n?", "\n"):gsub("\n$", ""))
    end
    function handle.read(count)
        if file.offset >= #file.content() then return nil end
        local text = take(file.offset + (count or 1))
        return is_binary and not count and text:byte() or text
    end
    function handle.readLine(with_end)
        if file.offset >= #file.content() then return nil end
        local line = take(file.content():find("\n", file.offset + 1, true) or -1)
        return with_end and line or (line:gsub("\r?\n$", ""))
    end
end

local function add_writing(handle, file, is_binary)
    local function store(text)
        checked(native.write_at(file.path, file.offset, text))
        file.offset = file.offset + #text
    end
    local buffer = ""
    function handle.flush()
        local text = buffer
        buffer = ""
        if text ~= "" then store(native.encode(text)) end
    end
    local function put(text)
        if not is_decoded(is_binary) then return store(text) end
        buffer = buffer .. text
        if #buffer >= BUFFER_BYTES then handle.flush() end
    end
    function handle.write(value)
        put(is_binary and type(value) == "number" and string.char(value % 256) or tostring(value))
    end
    function handle.writeLine(value) put(tostring(value) .. "\n") end
end

--- Finish a handle: give it `seek` and `close`, and have every method fail once it is closed.
local function closable(methods, file, is_binary, on_close)
    local is_open = true
    function methods.seek(whence, distance)
        local base = whence == "set" and 0 or whence == "end" and #file.content() or file.offset
        if base + (distance or 0) < 0 then return nil, "Position is negative" end
        file.offset = base + (distance or 0)
        return file.offset
    end
    if is_decoded(is_binary) then methods.seek = nil end
    function methods.close()
        is_open = false
        if on_close then on_close() end
        if methods.flush then methods.flush() end
    end
    local handle = {}
    for name, method in pairs(methods) do
        handle[name] = function(...)
            if not is_open then error("attempt to use a closed file", 2) end
            return method(...)
        end
    end
    return handle
end

--- A handle that reads from a string.
function kit.reader(text, is_binary, on_close)
    if is_decoded(is_binary) then text = native.decode(text) end
    local methods, file = {}, { offset = 0, content = function() return text end }
    add_reading(methods, file, is_binary)
    return closable(methods, file, is_binary, on_close)
end

local function release() open_count = open_count - 1 end

local function open(path, kind, is_update, is_binary)
    if open_count >= MOST_OPEN then error("Too many files already open", 0) end
    if kind == "r" and not is_update then
        return kit.reader(checked(native.read(path)), is_binary, release)
    end
    local methods, file = {}, { path = path, offset = 0 }
    function file.content() return checked(native.read(path)) end
    if kind == "w" or kind == "a" and not native.exists(path) then
        checked(native.create(path))
    else
        local size = #file.content()
        file.offset = kind == "a" and size or 0
    end
    add_writing(methods, file, is_binary)
    if is_update then add_reading(methods, file, is_binary) end
    return closable(methods, file, is_binary, release)
end

local function on_path(action)
    return function(path) return checked(action(expect(1, path, "string"))) end
end

local function on_paths(action)
    return function(from, to) checked(action(expect(1, from, "string"), expect(2, to, "string"))) end
end

globals.fs = {
    exists = function(path) return native.exists(expect(1, path, "string")) end,
    isDir = function(path) return native.is_folder(expect(1, path, "string")) end,
    isReadOnly = function(path) return (fs.combine(path) .. "/"):sub(1, 4) == "rom/" end,
    list = function(path) return native.table(checked(native.names(expect(1, path, "string")))) end,
    getSize = on_path(native.size),
    makeDir = on_path(native.make_folder),
    delete = on_path(native.delete),
    move = on_paths(native.move),
    copy = on_paths(native.copy),
    getFreeSpace = function(path) return expect(1, path, "string") and (native.disk_space()) end,
    getCapacity = function(path) return expect(1, path, "string") and select(2, native.disk_space()) end,
    getDrive = function(path) return fs.exists(path) and "hdd" or nil end,
    getName = function(path) return fs.combine(path):match("[^/]+$") or "root" end,
    getDir = function(path) return fs.combine(path, "..") end,
}

function fs.combine(...)
    for index = 1, math.max(select("#", ...), 1) do expect(index, (select(index, ...)), "string") end
    return native.tidy(table.concat({ ... }, "/"))
end

function fs.open(path, mode)
    expect(1, path, "string")
    local kind, update, binary = expect(2, mode, "string"):match("^([rwa])(%+?)(b?)$")
    local is_supported = kind and (update == "" or kind ~= "a" and native.has_raw_text)
    if not is_supported then error("Unsupported mode", 2) end
    local ok, handle = pcall(open, native.tidy(path), kind, update ~= "", binary ~= "")
    if not ok then return nil, handle end
    open_count = open_count + 1
    return handle
end
