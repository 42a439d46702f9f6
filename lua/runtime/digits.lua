--- Reads the numbers that `spell` in codegen/packing.py writes.

local FIRST_DIGIT, DIGITS = 33, 94

--- The first `ending` digits end a number, and the others continue it.
return function(text, ending, use)
    local high = 0
    for index = 1, #text do
        local digit = text:byte(index) - FIRST_DIGIT
        if digit >= ending then
            high = high * (DIGITS - ending) + digit - ending + 1
        elseif digit >= 0 then
            use(high * ending + digit)
            high = 0
        end
    end
end
