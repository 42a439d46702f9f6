--- A plan's loads, which build.lua packs if there are many.

local each_number = require("runtime.digits")

local ENDING_DIGITS = 70

--- The loads as tables. Packed, each is: the commands since the last, its fuel, how many items it
-- has, and for each of those the step from the last item's number, and its count.
return function(loads)
    if type(loads) == "table" then return loads end
    local numbers, unpacked, index, at = {}, {}, 1, 0
    each_number(loads, ENDING_DIGITS, function(number) numbers[#numbers + 1] = number end)
    while numbers[index] do
        at = at + numbers[index]
        local load, item = { at = at, fuel = numbers[index + 1] }, 0
        for pair = 1, numbers[index + 2] do
            item = item + numbers[index + 2 * pair + 1]
            load[2 * pair - 1], load[2 * pair] = item, numbers[index + 2 * pair + 2]
        end
        unpacked[#unpacked + 1], index = load, index + 3 + #load
    end
    return unpacked
end
