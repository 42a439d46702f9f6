--- Chests as peripherals, and a command computer's `commands`.

local globals, kit = ...
local native, expect, whole, task = kit.native, kit.expect, kit.whole, kit.task

local SIDES = { "bottom", "top", "back", "front", "right", "left" }
local NO_LIMIT = 2 ^ 31 - 1

local function move_items(from, to, slot, limit, to_slot)
    return task("move_items", from, to, whole(2, slot), whole(3, limit or NO_LIMIT), to_slot and whole(4, to_slot))
end

local chest = {
    size = function(side) return task("size", side) end,
    list = function(side) return task("list", side) end,
    getItemDetail = function(side, slot) return task("chest_item", side, whole(1, slot)) end,
    getItemLimit = function(side) return task("size", side) and 64 end,
    pushItems = function(side, to, ...) return move_items(side, expect(1, to, "string"), ...) end,
    pullItems = function(side, from, ...) return move_items(expect(1, from, "string"), side, ...) end,
}

local peripheral, sides_of = {}, setmetatable({}, { __mode = "k" })
globals.peripheral = peripheral

function peripheral.getType(side)
    local name = native.peripheral_type(sides_of[side] or expect(1, side, "string"))
    if name then return name, "inventory" end
    return nil
end

function peripheral.isPresent(side) return peripheral.getType(side) ~= nil end
function peripheral.getName(wrapped) return sides_of[wrapped] end

function peripheral.hasType(side, wanted)
    local name, general = peripheral.getType(side)
    return name and (wanted == name or wanted == general)
end

function peripheral.getNames()
    local names = {}
    for _, side in ipairs(SIDES) do names[#names + 1] = peripheral.isPresent(side) and side or nil end
    return names
end

function peripheral.getMethods(side)
    if not peripheral.isPresent(side) then return nil end
    local names = {}
    for name in pairs(chest) do names[#names + 1] = name end
    return names
end

function peripheral.call(side, method, ...)
    if not peripheral.isPresent(side) then return nil end
    if not chest[method] then error("No such method " .. tostring(method), 2) end
    return chest[method](side, ...)
end

function peripheral.wrap(side)
    if not peripheral.isPresent(side) then return nil end
    local wrapped = {}
    for name in pairs(chest) do
        wrapped[name] = function(...) return peripheral.call(side, name, ...) end
    end
    sides_of[wrapped] = side
    return wrapped
end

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
