--- What the members of a crew tell each other, through the host. docs/crew.md explains the rounds.
--
-- A post has these fields. All but `id` hold for its round alone.
--
-- * `id`: the computer's number.
-- * `round`: grows whenever a member has to leave the plan, and so needs the others to stand still.
-- * `step`: "halted" until its turn to move is over; then "ready", "running", "home" and "done".
-- * `count`: the commands done. `least` is lower if the world may have gone back.
-- * `settled`: the count when it became ready.
-- * `outcome`: "ok", "blocked" if it could not get back to its route, or "stop" if the crew must give up.
-- * `x`, `y`, `z`: its cell while it stands still, if it knows.

local FIELDS = { "id", "round", "step", "count", "least", "settled", "outcome", "x", "y", "z" }
-- Polls that come at once, before a long wait slows them down.
local QUICK_POLLS = 12
-- Seconds.
local ROUTE_SLOWDOWN, LONGEST_PAUSE = 0.005, 1

local Board = {}
Board.__index = Board

--- Make a board. It outlasts a replay of the program, so a round can go on after one.
function Board.new(host, size)
    local own = { id = os.getComputerID(), round = 0, step = "running", count = 0 }
    return setmetatable({ host = host, size = size, own = own, texts = {}, posts = {} }, Board)
end

--- Change some fields of this member's post, and send it.
function Board:post(changes)
    local words = {}
    for index, name in ipairs(FIELDS) do
        if changes[name] ~= nil then self.own[name] = changes[name] or nil end
        local value = self.own[name]
        words[index] = type(value) == "number" and ("%d"):format(value) or value or "-"
    end
    self.host.post(table.concat(words, " "))
end

--- The last post that has come from a member, counted from 0, or nil.
function Board:read(member)
    if member == self.host.member then return self.own end
    local text = self.host.board[member]
    if text and text ~= self.texts[member] then
        local post, next_word = {}, text:gmatch("%S+")
        for _, name in ipairs(FIELDS) do
            local word = next_word()
            post[name] = word ~= "-" and (tonumber(word or "") or word) or nil
        end
        self.texts[member], self.posts[member] = text, post
    end
    return self.posts[member]
end

function Board:newest_round()
    local newest = 0
    for member = 0, self.size - 1 do newest = math.max(newest, (self:read(member) or self.own).round) end
    return newest
end

--- The first member whose post for this round is missing or fails a test, or nil.
-- One that is done answers no more rounds, and stays at home.
function Board:first_lacking(test)
    for member = 0, self.size - 1 do
        local post = self:read(member)
        local is_current = post and (post.round == self.own.round or post.step == "done")
        if not (is_current and test(post, member)) then return member end
    end
end

--- Wait for fresh posts.
-- @tparam number polls How often this wait has done so already.
function Board:refresh(polls)
    -- A late answer costs build time only while the turtle is on its route.
    local pause = self.own.step == "running" and polls * ROUTE_SLOWDOWN or LONGEST_PAUSE
    if polls > QUICK_POLLS then sleep(math.min(pause, LONGEST_PAUSE)) end
    self.host.listen()
end

return Board
