--- A websocket to the host, used in strict request and reply.
--
-- With one message in flight, the host can never overflow the event queue. All calls must come
-- from one coroutine that waits for nothing else, as any other wait would discard the reply.

local clock = require("client.clock")

local VERSION = 1
local OLDEST_RELEASE = 101
local FIRST_PATIENCE, MOST_PATIENCE = 20, 320

local Link = {}
Link.__index = Link

--- Before 1.101 the mod may send the header by which the host knows a web page.
local function why_refused()
    local minor = tonumber(tostring(_G._HOST):match("^ComputerCraft 1%.(%d+)"))
    if minor and minor < OLDEST_RELEASE then return "turtlegp needs CC: Tweaked 1.101 or later" end
    return "wrong token; the host has another job now"
end

--- Make a link that is not yet open.
-- @tparam string url The host's websocket.
-- @tparam string ticket The secret by which the host knows this turtle.
local function new(url, ticket)
    return setmetatable({ url = url, ticket = ticket, attempts = 0, patience = FIRST_PATIENCE }, Link)
end

--- Close the link, if it is open.
function Link:close()
    if self.socket then pcall(self.socket.close) end
    self.socket = nil
end

--- Throw a table, which tells trouble with the link from a mistake in the code.
function Link:fail(reason, is_final)
    self:close()
    error({ reason = tostring(reason or "Connection closed"), is_final = is_final }, 0)
end

--- Wait for the named event on the current socket, and return its argument.
function Link:await(wanted)
    local is_up, cancel = clock.countdown(self.patience)
    while true do
        local event, subject, value = os.pullEvent()
        if subject == self.address then
            if event == wanted then
                cancel()
                return value
            end
            if event == "websocket_closed" then self:fail("Connection closed") end
            if event == "websocket_failure" then
                local is_refused = tostring(value):find("403 Forbidden", 1, true) ~= nil
                self:fail(is_refused and why_refused() or value, is_refused)
            end
        elseif event == "websocket_success" and subject:sub(1, #self.url) == self.url then
            -- An attempt that was given up on. A computer may have only four sockets.
            pcall(value.close)
        elseif is_up(event, subject) then
            -- Perhaps the link is only slow, so the next try gets longer.
            self.patience = math.min(2 * self.patience, MOST_PATIENCE)
            self:fail("Timed out")
        end
    end
end

--- Send a message and wait for the reply.
-- @tparam table header A flat table with a `type`.
-- @tparam[opt] string body ASCII text to follow it.
-- @treturn table The reply's header.
-- @treturn string The reply's body.
-- @throws A table with a `reason`, and `is_final` if the host turned this turtle away.
function Link:request(header, body)
    local message = textutils.serialiseJSON(header)
    if body then message = message .. "\n" .. body end
    local sent, problem = pcall(self.socket.send, message)
    if not sent then self:fail(problem) end

    local frame = self:await("websocket_message")
    local line_end = frame:find("\n", 1, true) or #frame + 1
    local reply = textutils.unserialiseJSON(frame:sub(1, line_end - 1))
    if type(reply) ~= "table" then self:fail("The host's reply was garbled") end
    if reply.type == "refusal" then self:fail(reply.reason, true) end
    return reply, frame:sub(line_end + 1)
end

--- Connect and say hello.
-- @throws As `request` does.
function Link:open()
    -- Events are matched to sockets by URL alone, so each attempt has its own.
    self.attempts = self.attempts + 1
    self.address = ("%s?%.0f-%d"):format(self.url, os.epoch("utc"), self.attempts)
    local started, problem = pcall(http.websocketAsync, self.address)
    if not started then self:fail(problem, tostring(problem):find("disabled") ~= nil) end
    self.socket = self:await("websocket_success")
    self:request({
        type = "hello",
        version = VERSION,
        ticket = self.ticket,
        computer = os.getComputerID(),
        turtle = turtle ~= nil,
        confirms = true,
    })
end

return { new = new }
