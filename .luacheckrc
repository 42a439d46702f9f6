-- What Lua 5.1 and 5.2 share, and what CraftOS adds.
std = "min"
max_line_length = 120

read_globals = {
    "_ENV", "_HOST", "unpack", "commands", "fs", "http", "parallel", "peripheral", "printError", "shell", "sleep", "term",
    "textutils", "turtle", "write",
    table = { fields = { "unpack" } },
    os = {
        fields = {
            "cancelTimer", "epoch", "getComputerID", "pullEvent", "pullEventRaw", "queueEvent", "reboot", "startTimer",
        },
    },
}
