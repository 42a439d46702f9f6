--- The native `http`, whose calls start something, and the handles that its events carry.

local globals, kit = ...
local native, expect, checked = kit.native, kit.expect, kit.checked

local function socket_handle(url, number)
    local handle = {}
    function handle.send(message, binary) checked(native.send(number, tostring(message), binary == true)) end
    function handle.close() native.close_socket(number) end
    function handle.receive(seconds)
        if not native.is_open(number) then error("attempt to use a closed file", 2) end
        native.await_reply(number)
        local timer = seconds and os.startTimer(seconds)
        while true do
            local event, subject, message, binary = coroutine.yield()
            if event == "terminate" then error("Terminated", 0) end
            if event == "websocket_message" and subject == url then return message, binary end
            if event == "websocket_closed" and subject == url and not native.is_open(number) then return end
            if event == "timer" and subject == timer then return end
        end
    end
    return handle
end

local function response_event(url, code, reason, body)
    local handle = kit.reader(body)
    function handle.getResponseCode() return code, reason end
    function handle.getResponseHeaders() return {} end
    if code < 400 then return "http_success", url, handle end
    return "http_failure", url, reason, handle
end

--- Turn an event from Python into the one that Lua is to see.
function kit.dress_event(name, ...)
    if name == "http_response" then return response_event(...) end
    if name == "websocket_success" then return name, (...), socket_handle(...) end
    return name, ...
end

if not native.has_http then return end

globals.http = {}

function http.request(url, body)
    if type(url) == "table" then url, body = url.url, url.body end
    return native.request(expect(1, url, "string"), body)
end

function http.websocket(url)
    checked(native.check_room())
    return native.open_socket(expect(1, type(url) == "table" and url.url or url, "string"))
end
