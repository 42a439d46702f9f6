--- The native `peripheral`, which knows only the six sides, and a command computer's `commands`.
--
-- Every method gets `via`, the side of the modem that leads to it or nil, and the peripheral's name.

local globals, kit = ...
local native, expect, whole, task = kit.native, kit.expect, kit.whole, kit.task

local NO_LIMIT = 2 ^ 31 - 1

local function move_items(via, from, to, slot, limit, to_slot)
    slot, limit, to_slot = whole(2, slot), whole(3, limit or NO_LIMIT), to_slot and whole(4, to_slot)
    return task("move_items", via, from, to, slot, limit, to_slot)
end

local inventory = {
    size = function(via, name) return task("size", via, name) end,
    list = function(via, name) return task("list", via, name) end,
    getItemDetail = function(via, name, slot) return task("chest_item", via, name, whole(1, slot)) end,
    getItemLimit = function(via, name, slot) return task("slot_limit", via, name, whole(1, slot)) end,
    pushItems = function(via, name, to, ...) return move_items(via, name, expect(1, to, "string"), ...) end,
    pullItems = function(via, name, from, ...) return move_items(via, expect(1, from, "string"), name, ...) end,
}

local turtle, modem = {}, {}
for _, method in ipairs({ "getID", "getLabel", "isOn", "turnOn", "shutdown", "reboot" }) do
    turtle[method] = function(via, name) return native.call_turtle(via, name, method) end
end

local function types(via, name)
    local kind = native.peripheral_type(via, expect(1, name, "string"))
    if kind == nil or kind == "turtle" then return kind end
    return kind, kind == "modem" and "peripheral_hub" or "inventory"
end

local function has_type(via, name, wanted)
    local kind, general = types(via, name)
    return kind and (wanted == kind or wanted == general)
end

local function methods(via, name)
    local kind = types(via, name)
    return kind == "turtle" and turtle or kind == "modem" and modem or kind and inventory
end

local function method_names(via, name)
    if not types(via, name) then return nil end
    local names = {}
    for method in pairs(methods(via, name)) do names[#names + 1] = method end
    return names
end

local function call(via, name, method, ...)
    local known = methods(via, name) or error(via and "No peripheral: " .. name or "No peripheral attached", 0)
    return (known[method] or error("No such method " .. tostring(method), 0))(via, name, ...)
end

function modem.isWireless() return false end
function modem.getNameLocal(_, side) return native.local_name(side) end
function modem.getNamesRemote(_, side) return native.table(native.remote_names(side)) end
function modem.isPresentRemote(_, side, name) return types(side, name) ~= nil end
function modem.getTypeRemote(_, ...) return types(...) end
function modem.hasTypeRemote(_, ...) return has_type(...) end
function modem.getMethodsRemote(_, ...) return method_names(...) end
function modem.callRemote(_, ...) return call(...) end

globals.peripheral = {
    isPresent = function(side) return types(nil, side) ~= nil end,
    getType = function(side) return types(nil, side) end,
    hasType = function(...) return has_type(nil, ...) end,
    getMethods = function(side) return method_names(nil, side) end,
    call = function(...) return call(nil, ...) end,
}

if native.is_turtle then return end

local commands = {}
globals.commands = commands

function commands.getBlockPosition() return native.position() end

function commands.getBlockInfos(...)
    local corners = {}
    for index = 1, 6 do corners[index] = whole(index, (select(index, ...))) end
    return task("block_infos", table.unpack(corners))
end

function commands.getBlockInfo(x, y, z) return commands.getBlockInfos(x, y, z, x, y, z)[1] end
