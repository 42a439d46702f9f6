--- One run of a plan's program: its map, and the parts of the runtime that share it.

local Finisher = require("runtime.finisher")
local Hands = require("runtime.hands")
local Leg = require("runtime.leg")
local Loader = require("runtime.loader")
local Obstacles = require("runtime.obstacles")
local Pilot = require("runtime.pilot")
local Screen = require("runtime.screen")
local Supply = require("runtime.supply")
local Terrain = require("runtime.terrain")
local pose = require("runtime.pose")
local preview = require("runtime.preview")

local function new_terrain(plan, home)
    local terrain = Terrain.new(plan.size, plan.standing, plan.depth)
    terrain:set(home, Terrain.OPEN)
    return terrain
end

--- A part of a split build does not know what the earlier ones built. It marks the cells that it
-- will pass through itself, and the turtle keeps to those when it has to leave the route.
local function confine_to_route(job, program)
    preview(job.plan, program, job.home, Terrain.new(job.plan.size), function(_, kind, cell)
        if kind == "place" or job.terrain:get(cell) then return end
        job.terrain:set(cell, kind == "move" and Terrain.PASSAGE or Terrain.UNCLEAR)
    end)
    job.terrain.is_confined = true
end

--- Make a job.
--
-- `here` is the program's pose, `count` its commands so far and `used` the items that it has placed.
-- `held` is the item that it has selected.
-- `changes` has the places and digs of a replay. While `is_cautious`, the turtle digs no obstacle,
-- and `has_seen_stray` tells whether it has found a block where the plan has put none, or another.
return function(plan, program, host, progress)
    local home = plan.home or pose.HOME
    local job = {
        plan = plan, host = host, progress = progress, home = home, here = home, count = 0, used = 0,
        changes = {}, materials = {}, terrain = new_terrain(plan, home), screen = Screen.new(host),
    }
    for _, item in ipairs(plan.items) do job.materials[item.name] = item end

    --- Whether the turtle has been further than this before the world went back.
    function job.is_retracing()
        return progress.horizon ~= nil and job.count <= progress.horizon
    end

    local outcomes = {}
    --- The item that the plan leaves in a cell in the end, or nil.
    function job.final_item(cell)
        for index, member in ipairs(plan.members or { { program = program, home = home } }) do
            outcomes[index] = outcomes[index] or preview(plan, member.program, member.home, new_terrain(plan, home))
            if type(outcomes[index]:get(cell)) == "table" then return outcomes[index]:get(cell) end
        end
    end

    if plan.is_part then confine_to_route(job, program) end
    job.leg, job.finisher = Leg.new(job), Finisher.new(job)
    job.loader = Loader.new(job)
    job.pilot, job.supply = Pilot.new(job), Supply.new(job)
    job.hands, job.obstacles = Hands.new(job), Obstacles.new(job)
    job.hooks = plan.hooks and plan.hooks(job) or {}
    job.crew = plan.crew and plan.crew(job)
    return job
end
