--- Lua values as text and back.

local _, kit = ...

local function encode(value, seen)
    local kind = type(value)
    if kind == "string" then return ("%q"):format(value) end
    if kind == "number" or kind == "boolean" or kind == "nil" then return tostring(value) end
    if kind ~= "table" then error("Cannot serialize type " .. kind, 0) end
    if seen[value] then error("Cannot serialize table with repeated entries", 0) end
    seen[value] = next(value) ~= nil
    local fields = {}
    for key, item in pairs(value) do
        fields[#fields + 1] = "[" .. encode(key, seen) .. "]=" .. encode(item, seen)
    end
    return "{" .. table.concat(fields, ",") .. "}"
end

function textutils.serialise(value) return encode(value, {}) end

function textutils.unserialise(text)
    local chunk = load("return " .. kit.expect(1, text, "string"), "=unserialize", "t", {})
    local ok, value = pcall(chunk)
    if ok then return value end
    return nil
end

textutils.serialize, textutils.unserialize = textutils.serialise, textutils.unserialise
