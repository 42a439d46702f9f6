--- Runs one turtle's share of a crew's plan. Every member has this same program, with all the shares.

local Board = require("crew.board")
local Member = require("crew.member")
local list_loads = require("runtime.loads")
local pose = require("runtime.pose")
local unpacked = require("runtime.packed")

-- Moves to spare. A member cannot go home for fuel without stopping the whole crew.
local RESERVE = 320

local function parse_waits(text)
    local waits = {}
    for at, turtle, count in text:gmatch("(%d+)%s+(%d+)%s+(%d+)") do
        waits[#waits + 1] = { at = tonumber(at), turtle = tonumber(turtle), count = tonumber(count) }
    end
    return waits
end

return function(plan, _, host)
    if type(host) ~= "table" or not host.member then
        error(("This plan is for %d turtles, which need the host. Use `turtlegp build`."):format(#plan.members), 0)
    end
    for index, member in ipairs(plan.members) do
        member.home, member.waits = pose.new(0, 0, index - 1, 0), parse_waits(member.waits)
        member.loads = list_loads(member.loads)
        if type(member.program) == "table" then member.program = unpacked(member.program) end
    end
    local own, board = plan.members[host.member + 1], Board.new(host, #plan.members)
    plan.loads, plan.total, plan.home, plan.reserve = own.loads, own.total, own.home, RESERVE
    function plan.crew(job) return Member.new(job, board) end
    -- The first turtle prepares the land, and the others begin on what it leaves.
    if host.member > 0 then plan.standing = plan.standing_later end
    return require(host.member == 0 and plan.entry or "runtime.build")(plan, own.program, host)
end
