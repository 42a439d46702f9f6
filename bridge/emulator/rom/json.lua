--- JSON, with the mod's traps: empty tables, holes, repeated tables and bytes beyond ASCII.

local globals, kit = ...

local function sentinel(name)
    return setmetatable({}, {
        __newindex = function() error("attempt to mutate textutils." .. name, 2) end,
    })
end

local EMPTY_ARRAY, NULL = sentinel("empty_json_array"), sentinel("json_null")
local ESCAPES = { ['"'] = '"', ["\\"] = "\\", b = "\b", f = "\f", n = "\n", r = "\r", t = "\t" }
local ESCAPED = {}
for letter, character in pairs(ESCAPES) do ESCAPED[character] = "\\" .. letter end
ESCAPES["/"] = "/"

local function quote(text)
    return '"' .. text:gsub('[%z\1-\31"\\\127-\255]', function(character)
        return ESCAPED[character] or ("\\u%04X"):format(character:byte())
    end) .. '"'
end

local function encode(value, seen, options)
    local kind = type(value)
    if value == EMPTY_ARRAY then return "[]" end
    if value == NULL then return "null" end
    if kind == "string" then return quote(value) end
    if kind == "number" or kind == "boolean" then return tostring(value) end
    if kind ~= "table" then error("Cannot serialize type " .. kind, 0) end
    if seen[value] then error("Cannot serialize table with " .. seen[value] .. " entries", 0) end

    seen[value] = "recursive"
    local members, elements, length = {}, {}, 0
    for key, item in pairs(value) do
        if type(key) == "string" then
            members[#members + 1] = quote(key) .. ":" .. encode(item, seen, options)
        elseif type(key) == "number" then
            length = math.max(length, key)
        end
    end
    for index = 1, #members == 0 and length or 0 do
        elements[index] = value[index] == nil and "null" or encode(value[index], seen, options)
    end
    seen[value] = not options.allow_repetitions and next(value) and "repeated"
    if #elements > 0 then return "[" .. table.concat(elements, ",") .. "]" end
    return "{" .. table.concat(members, ",") .. "}"
end

local anchored = setmetatable({}, { __index = function(self, pattern)
    self[pattern] = "^(" .. pattern .. ")"
    return self[pattern]
end })

local function decode(text, options)
    local position = 1
    local function fail()
        local found = position > #text and "end of input" or ("%q"):format(text:sub(position, position))
        error({ ("Malformed JSON at position %d: Unexpected %s."):format(position, found) }, 0)
    end
    local function take(pattern)
        local _, last, found = text:find(anchored[pattern], position)
        if last then position = last + 1 end
        return found
    end
    local function skip_to(pattern)
        position = text:find("[^ \t\r\n]", position) or #text + 1
        return take(pattern)
    end

    local function rest_of_string()
        local plain, after = text:match('^([^"\\%z\1-\31]*)"()', position)
        if plain then
            position = after
            return plain
        end
        local parts = { take('[^"\\%z\1-\31]*') }
        while not take('"') do
            local escape = take("\\u%x%x%x%x") or take('\\["\\/bfnrt]') or fail()
            parts[#parts + 1] = ESCAPES[escape:sub(2)] or utf8.char(tonumber(escape:sub(3), 16))
            parts[#parts + 1] = take('[^"\\%z\1-\31]*')
        end
        return table.concat(parts)
    end

    local value
    local function rest_of_table(closing, next_key)
        local result = {}
        repeat
            local key = next_key()
            result[key] = value()
        until not skip_to(",")
        return skip_to(closing) and result or fail()
    end
    local function member_name()
        local name = skip_to('"') and rest_of_string() or fail()
        return skip_to(":") and name or fail()
    end

    function value()
        if skip_to('"') then return rest_of_string() end
        if take("true") then return true end
        if take("false") then return false end
        if take("null") then return options.parse_null and NULL or nil end
        if take("{") then return skip_to("}") and {} or rest_of_table("}", member_name) end
        if not take("%[") then return tonumber(take("%-?%d[%d.eE+-]*") or "") or fail() end
        if skip_to("%]") then return options.parse_empty_array == false and {} or EMPTY_ARRAY end
        local count = 0
        return rest_of_table("%]", function()
            count = count + 1
            return count
        end)
    end

    local result = value()
    if not skip_to("") or position <= #text then fail() end
    return result
end

globals.textutils = { empty_json_array = EMPTY_ARRAY, json_null = NULL }

function textutils.serialiseJSON(value, options)
    return encode(value, {}, type(options) == "table" and options or {})
end

function textutils.unserialiseJSON(text, options)
    local ok, result = pcall(decode, kit.expect(1, text, "string"), options or {})
    if ok then return result end
    if type(result) ~= "table" then error(result, 0) end
    return nil, result[1]
end

textutils.serializeJSON, textutils.unserializeJSON = textutils.serialiseJSON, textutils.unserialiseJSON
