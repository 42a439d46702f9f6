--- Turns what codegen/packing.py makes of a long route into a program.

local each_number = require("runtime.digits")

local COMMANDS = {
    "forward", "back", "up", "down", "turnLeft", "turnRight",
    "place", "placeUp", "placeDown", "dig", "digUp", "digDown",
    "detect", "detectUp", "detectDown", "inspect", "inspectUp", "inspectDown",
}

--- `WORDS` has two numbers a word: 0 and an action, or the two words that it joins.
local function play(packed, t)
    local words, recent = {}, {}
    for item = 0, packed.highest_item do recent[item + 1] = item end
    each_number(packed.WORDS, packed.ending, function(number) words[#words + 1] = number end)

    local function perform(word)
        local first, second = words[2 * word - 1], words[2 * word]
        if first > 0 then
            perform(first)
            return perform(second)
        elseif second < #COMMANDS then
            t[COMMANDS[second + 1]]()
        else
            table.insert(recent, 1, table.remove(recent, second - #COMMANDS + 1))
            t.select(recent[1])
        end
    end

    each_number(packed.ROUTE, packed.ending, perform)
end

return function(packed)
    return function(t) play(packed, t) end
end
