--- Waiting that is safe from both a paused game and a fast one.
--
-- Timers count game ticks, which stop in a paused game and race under `/tick sprint`, while the
-- network runs in real time. A wait is therefore over only when both clocks say so.

local POLL_SECONDS = 0.5

--- Start a countdown.
-- @tparam number seconds How long it lasts.
-- @treturn function Call it with each event pulled; it returns true once the time is up.
-- @treturn function Ends it early. Timers that were left running could fill the event queue.
local function countdown(seconds)
    local deadline = os.epoch("utc") + seconds * 1000
    local game_seconds_left = seconds
    local timer = os.startTimer(POLL_SECONDS)
    local function is_up(event, id)
        if event ~= "timer" or id ~= timer then return false end
        game_seconds_left = game_seconds_left - POLL_SECONDS
        if game_seconds_left <= 0 and os.epoch("utc") >= deadline then return true end
        timer = os.startTimer(POLL_SECONDS)
        return false
    end
    return is_up, function() os.cancelTimer(timer) end
end

--- Sleep, waking early if there is reason to.
-- @tparam number seconds The longest time to sleep.
-- @tparam function is_urgent Asked after each event whether to wake.
local function pause(seconds, is_urgent)
    if is_urgent() then return end
    local is_up, cancel = countdown(seconds)
    while not is_up(os.pullEvent()) and not is_urgent() do end
    cancel()
end

return { countdown = countdown, pause = pause }
