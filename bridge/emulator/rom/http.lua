--- The calls of `http` that wait for their answer.

if not http then return end

local function address(url) return type(url) == "table" and url.url or url end

--- Wait for the outcome of a native call, losing every other event.
local function outcome(prefix, url, failed, started, problem)
    if not started then return failed, problem end
    while true do
        local event, subject, result, response = os.pullEvent()
        if subject == address(url) and event == prefix .. "_success" then return result end
        if subject == address(url) and event == prefix .. "_failure" then return failed, result, response end
    end
end

local request, open = http.request, http.websocket

function http.get(url) return outcome("http", url, nil, request(url)) end
function http.post(url, body) return outcome("http", url, nil, request(url, body)) end
function http.websocket(url) return outcome("websocket", url, false, open(url)) end

function http.websocketAsync(url)
    local started, problem = open(url)
    if not started then os.queueEvent("websocket_failure", address(url), problem) end
    return started, problem
end
