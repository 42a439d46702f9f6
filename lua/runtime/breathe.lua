--- Yields now and then, as the game ends a program that computes for 7 seconds on end.
--
-- Call it in any long loop. It takes no game time.

local EVENT = "turtlegp_breath"
local CALLS_PER_YIELD = 10000

local calls = 0

return function()
    calls = calls + 1
    if calls < CALLS_PER_YIELD then return end
    calls = 0
    os.queueEvent(EVENT)
    os.pullEvent(EVENT)
end
