--- Waiting that is safe from both a paused game and a fast one.
--
-- Timers count game ticks, which stop in a paused game and race under `/tick sprint`, while the
-- network runs in real time. A wait is therefore over only when both clocks say so.

local POLL_SECONDS = 0.5

--- Start a countdown.
-- @tparam number seconds How long it lasts.
-- @treturn function Call it with each event pulled; it returns true once the time is up.
local function countdown(seconds)
    local deadline = os.epoch("utc") + seconds * 1000
    local game_seconds_left = seconds
    local timer = os.startTimer(POLL_SECONDS)
    return function(event, id)
        if event ~= "timer" or id ~= timer then return false end
        game_seconds_left = game_seconds_left - POLL_SECONDS
        if game_seconds_left <= 0 and os.epoch("utc") >= deadline then return true end
        timer = os.startTimer(POLL_SECONDS)
        return false
    end
end

--- Sleep, waking early if there is reason to.
-- @tparam number seconds The longest time to sleep.
-- @tparam function is_urgent Asked twice a second whether to wake.
local function pause(seconds, is_urgent)
    local is_up = countdown(seconds)
    while not is_urgent() and not is_up(os.pullEvent("timer")) do end
end

return { countdown = countdown, pause = pause }
