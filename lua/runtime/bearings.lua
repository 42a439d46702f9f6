--- Finds out which of its guesses is the turtle's true pose. It places nothing meanwhile.
--
-- First it makes only motions that are safe under every guess, and looks where they expect different
-- things. If that leaves a doubt, it flies home by the best guess, and by the next if its chest is
-- not there.

local Evidence = require("runtime.evidence")
local Search = require("runtime.search")
local depot = require("runtime.depot")
local fuel = require("runtime.fuel")
local pose = require("runtime.pose")

local HOPELESS = 2 * Evidence.DECISIVE
-- With no chest to go by, this many blocks of the build have to bear a guess out.
local CONVINCING_HITS = 3
-- Trips to a block of the best guess, and trips home by it, that are not safe under the others.
local MOST_VENTURES, MOST_FLIGHTS, FLIGHTS_PER_STRIKE = 6, 2000, 12
-- Each power cut during a search doubles the guesses. With more than these, the player is quicker.
local MOST_CURRENT_GUESSES = 128

--- The strikes that come from what the turtle saw, and not from how unlikely the guess was at first.
local function earned_strikes(guess)
    return guess.strikes - (guess.handicap or 0)
end

--- The one of some guesses that nothing has spoken against, or nil.
-- @tparam[opt] string origin To consider only those with this origin.
local function flawless(guesses, origin)
    local found
    for _, guess in ipairs(guesses) do
        local is_flawless = earned_strikes(guess) == 0 and guess.origin == (origin or guess.origin)
        if is_flawless and found then return nil end
        found = is_flawless and guess or found
    end
    return found
end

--- Look round until one guess is left and has been borne out, or until no safe look tells any more.
local function narrow(search, relies_on_home)
    local function lacks_hits(guess)
        return guess.hits < (guess.origin == "current" and 1 or relies_on_home and 0 or CONVINCING_HITS)
    end
    local ventures = 0
    while (#search.guesses > 1 or lacks_hits(search.guesses[1])) and search.fewest < HOPELESS do
        -- Fewer guesses leave more moves that are safe, so the likelier ones come first.
        local guesses = search:favourites()
        local motions = #guesses > 1 and #guesses < #search.guesses and search:way_to_evidence(guesses)
        if not motions then guesses, motions = search.guesses, search:way_to_evidence(search.guesses) end
        if not motions and #search.guesses > 1 and ventures < MOST_VENTURES then
            motions, ventures = search:way_to_evidence(guesses, search:leader()), ventures + 1
        end
        if not motions then return end
        search:gather(guesses, motions)
    end
end

--- Of the guesses that have the depot ahead, the true one or nil. A chest looks the same from every side.
local function choose_at_depot(search)
    local facing = {}
    while search.aside[1] do table.insert(search.all, table.remove(search.aside)) end
    for _, guess in ipairs(search.all) do
        local ahead = pose.after(pose.seen_from(guess.start, search.at), "forward")
        facing[#facing + 1] = depot.is_cell(search.job, ahead) and guess or nil
    end
    search.all = facing
    search:shortlist()
    while #search.guesses > 1 do
        -- No move is safe under such guesses, so one that is safe under the leader has to do.
        local motions = search:way_to_evidence(search.guesses, search:leader())
        -- Until a block stands, nothing else tells. A power cut is far more common than a crash.
        if not motions then return flawless(search.guesses) or flawless(search.guesses, "current") end
        search:gather(search.guesses, motions)
    end
    return search.guesses[1]
end

--- Fly home by one guess after another. Returns the one under which the chest was there, or nil.
local function find_home(search)
    for _ = 1, MOST_FLIGHTS do
        local guess = search:leader()
        local motions = guess.strikes < 2 * HOPELESS and search:way_home(guess)
        if motions and search:follow(motions) then
            if depot.is_block(search.job, search:look("forward")) and depot.open(pose.TOWARDS_DEPOT) then
                local found = choose_at_depot(search)
                if not found or search.job.terrain:is_free(found.pose, found.done) then return found end
            else
                motions = nil
            end
        end
        -- Under a wrong guess home may lie inside a hill, whose whole surface the turtle would try.
        guess.flights = (guess.flights or 0) + 1
        if guess.flights % FLIGHTS_PER_STRIKE == 0 then guess.strikes = guess.strikes + 1 end
        if not motions then search:set_aside(guess) end
        if #search.all == 0 then return nil end
        search:shortlist()
    end
end

local function identify(search)
    local job = search.job
    local current = 0
    for _, guess in ipairs(search.guesses) do current = current + (guess.origin == "current" and 1 or 0) end
    if current > MOST_CURRENT_GUESSES then return nil end
    -- Other turtles may stand in the way home, so a member of a crew goes there only if it must.
    local relies_on_home = job.progress.chest and not job.crew
    narrow(search, relies_on_home)
    local best = #search.guesses == 1 and search.guesses[1] or flawless(search.guesses)
    if best and best.strikes < HOPELESS then
        -- The fuel level and the items together are evidence too.
        local is_matched = job.crew and fuel.level() < math.huge and #(best.times or {}) > 0
        local is_borne_out = (best.hits >= CONVINCING_HITS or is_matched) and best.strikes == 0 and not relies_on_home
        local is_unchallenged = best.origin == "current" and (best.hits > 0 or best.strikes == 0)
        local is_inside = job.terrain:is_free(best.pose, best.done)
        if (is_borne_out or is_unchallenged) and (is_inside or not job.progress.chest) then return best end
    end
    local found = job.progress.chest and find_home(search)
    if not (found and job.crew) then return found or nil end
    -- Every modem of the row looks like its own.
    search.all, found.hits = { found }, 0
    search:shortlist()
    narrow(search, false)
    return earned_strikes(found) < Evidence.DECISIVE and found or nil
end

--- The true one among some guesses, or nil if the world does not tell. It becomes the progress's only one.
-- @tparam table changing The cells that the command in hand may have changed already.
return function(job, guesses, changing)
    local search = Search.new(job, guesses, changing)
    local found = identify(search)
    if found then found.pose, job.progress.guesses = pose.seen_from(found.start, search.at), { found } end
    return found
end
