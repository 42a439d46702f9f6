--- A crew's board: the latest text that each member has posted, which the host relays.

local clock = require("client.clock")

local NEWS = "turtlegp_board"
local LONGEST_POST = 400
local OFFLINE_SECONDS = 1

local Board = {}
Board.__index = Board

--- Make an empty board. `asked` counts the calls that want a round trip, and `answered` those that have had one.
function Board.new()
    return setmetatable({ texts = {}, asked = 0, answered = 0 }, Board)
end

function Board:ask()
    if not self:is_waiting() then os.queueEvent(NEWS) end
    self.asked = self.asked + 1
end

function Board:is_waiting()
    return self.answered < self.asked
end

function Board:post(text)
    self.own = tostring(text):gsub("[^ -~]", "?"):sub(1, LONGEST_POST)
    self:ask()
end

--- Wait for the reply to a request that is sent after this call. Returns whether it came.
function Board:listen()
    self:ask()
    local wanted = self.asked
    clock.pause(OFFLINE_SECONDS, function() return self.answered >= wanted end)
    return self.answered >= wanted
end

--- Take the board from a reply's body.
-- @tparam number asked The value of `asked` when the request was sent.
function Board:renew(body, asked)
    for member in pairs(self.texts) do self.texts[member] = nil end
    for member, text in body:gmatch("(%d+) ([^\n]*)\n") do self.texts[tonumber(member)] = text end
    if asked > self.answered then os.queueEvent(NEWS) end
    self.answered = asked
end

return Board
