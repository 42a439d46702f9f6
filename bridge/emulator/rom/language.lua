--- The standard library as the mod's Lua has it, with nothing that leads out of the emulator.

local globals, kit = ...

local function copy(library, names)
    local result = {}
    for name in names:gmatch("%S+") do result[name] = library[name] end
    return result
end

for name, value in pairs(copy(_G, [[
    _VERSION assert bit32 error getmetatable ipairs math next pairs pcall rawequal rawget rawlen
    rawset select setmetatable string table tonumber type xpcall
]])) do
    globals[name] = value
end

globals._G = globals
globals._HOST = kit.native.host
globals.unpack = table.unpack
globals.debug = copy(debug, "getinfo getmetatable traceback")
local registry = {}
function globals.debug.getregistry() return registry end
globals.coroutine = copy(coroutine, "resume running status yield")
globals.coroutine.create = kit.watched
string.dump = nil

local function rethrow(ok, ...)
    if not ok then error((...), 0) end
    return ...
end

function globals.coroutine.wrap(body)
    local thread = kit.watched(body)
    return function(...) return rethrow(coroutine.resume(thread, ...)) end
end

function globals.load(chunk, name, _, environment)
    return load(chunk, name, "t", environment or globals)
end

function globals.loadstring(text, name)
    return load(text, name, "t", globals)
end

function globals.tostring(value)
    local is_whole = type(value) == "number" and value % 1 == 0 and math.abs(value) < 2 ^ 63
    return is_whole and ("%d"):format(value) or tostring(value)
end

function table.move(source, first, last, start, sink)
    sink = sink or source
    local from, to, step = 0, last - first, 1
    if start > first and sink == source then from, to, step = to, from, -1 end
    for offset = from, to, step do sink[start + offset] = source[first + offset] end
    return sink
end

-- Of this library, only what JSON needs.
globals.utf8 = {}

function globals.utf8.char(code)
    local function tail(shift) return 0x80 + math.floor(code / 2 ^ shift) % 64 end
    if code < 0x80 then return string.char(code) end
    if code < 0x800 then return string.char(0xC0 + math.floor(code / 64), tail(0)) end
    return string.char(0xE0 + math.floor(code / 4096), tail(6), tail(0))
end
