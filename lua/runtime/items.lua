--- A plan's items, from the lists in which build.lua names them.

--- A table for each item, with its `number` from 0, `name`, `footprint`, `is_oriented` and `is_fragile`.
-- An oriented block's state depends on how it is placed. A fragile one may not stay.
return function(plan)
    local items = {}
    for index, name in ipairs(plan.names) do
        items[index] = { number = index - 1, name = name:find(":") and name or "minecraft:" .. name }
    end
    local function mark(list, field, value)
        for _, number in ipairs(plan[list] or {}) do items[number + 1][field] = value end
    end
    mark("oriented", "is_oriented", true)
    mark("fragile", "is_fragile", true)
    for _, footprint in ipairs({ "tall", "long", "half" }) do mark(footprint, "footprint", footprint) end
    return items
end
