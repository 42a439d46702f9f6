--- The `peripheral` that programs see, which also reaches through wired modems.

local globals, kit = ...

local SIDES = { "bottom", "top", "back", "front", "right", "left" }

local sides, wrapped_names = peripheral, setmetatable({}, { __mode = "k" })
local peripheral = {}
globals.peripheral = peripheral

local function is_hub(side) return sides.hasType(side, "peripheral_hub") end

--- A function that asks the side itself, or else the modem that knows the name.
local function routed(direct, remote)
    return function(name, ...)
        name = wrapped_names[name] or kit.expect(1, name, "string")
        if sides.isPresent(name) then return sides[direct](name, ...) end
        for _, side in ipairs(SIDES) do
            if is_hub(side) and sides.call(side, "isPresentRemote", name) then
                return sides.call(side, remote, name, ...)
            end
        end
        return nil
    end
end

peripheral.getType = routed("getType", "getTypeRemote")
peripheral.hasType = routed("hasType", "hasTypeRemote")
peripheral.getMethods = routed("getMethods", "getMethodsRemote")
peripheral.call = routed("call", "callRemote")

function peripheral.isPresent(name) return peripheral.getType(name) ~= nil end
function peripheral.getName(wrapped) return wrapped_names[wrapped] end

function peripheral.getNames()
    local names = {}
    for _, side in ipairs(SIDES) do
        names[#names + 1] = sides.isPresent(side) and side or nil
        for _, name in ipairs(is_hub(side) and sides.call(side, "getNamesRemote") or {}) do
            names[#names + 1] = name
        end
    end
    return names
end

function peripheral.wrap(name)
    local methods, wrapped = peripheral.getMethods(name), {}
    if not methods then return nil end
    for _, method in ipairs(methods) do
        wrapped[method] = function(...) return peripheral.call(name, method, ...) end
    end
    wrapped_names[wrapped] = name
    return wrapped
end

function peripheral.find(kind, is_wanted)
    local found = {}
    for _, name in ipairs(peripheral.getNames()) do
        local wrapped = peripheral.hasType(name, kind) and peripheral.wrap(name)
        if wrapped and (not is_wanted or is_wanted(name, wrapped)) then found[#found + 1] = wrapped end
    end
    return table.unpack(found)
end
