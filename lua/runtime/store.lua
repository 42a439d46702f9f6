--- Every container on the network of a wired modem beside the turtle.
--
-- Stacks are pushed straight into the turtle, in a tick each. No slot is named for them, as some
-- mods' containers ignore it, and no count is relied on, as other turtles take from the same store.

local inventory = require("runtime.inventory")

-- The mod drops events beyond 256.
local MOST_AT_ONCE = 64
local NAME_TRIES = 5

local Store = { KIND = "modem" }
Store.__index = Store

--- The store on a side of the turtle, named as for `peripheral`, or nil.
function Store.open(side)
    local modem = peripheral and peripheral.getType(side) == "modem" and peripheral.wrap(side)
    return modem and modem.getNamesRemote and setmetatable({ kind = Store.KIND, modem = modem }, Store) or nil
end

--- The turtle's name on the network, or nil if the modem is switched off. It comes a tick after the turtle.
function Store:own_name()
    for _ = 1, NAME_TRIES do
        self.name = self.name or self.modem.getNameLocal()
        if self.name then return self.name end
        sleep(0)
    end
end

--- Call a container's method. Returns nil if the container has gone.
function Store:call(container, method, ...)
    local ok, result = pcall(self.modem.callRemote, container, method, ...)
    if result == "Terminated" then error(result, 0) end
    return ok and result or nil
end

function Store:containers()
    local found = {}
    for _, name in ipairs(self.modem.getNamesRemote()) do
        for _, method in ipairs(self.modem.getMethodsRemote(name) or {}) do
            if method == "pushItems" then found[#found + 1] = name end
        end
    end
    table.sort(found)
    return found
end

--- Read all the containers, many in one tick, into `stacks`: a list for each `inventory.kind`.
function Store:list()
    local containers, readers, lists = self:containers(), {}, {}
    for index, container in ipairs(containers) do
        readers[#readers + 1] = function() lists[index] = self:call(container, "list") end
        if #readers == MOST_AT_ONCE or index == #containers then
            parallel.waitForAll((table.unpack or unpack)(readers))
            readers = {}
        end
    end
    self.stacks = {}
    for index, container in ipairs(containers) do
        for slot, stack in pairs(lists[index] or {}) do
            local kind = inventory.kind(stack)
            self.stacks[kind] = self.stacks[kind] or {}
            table.insert(self.stacks[kind], { container = container, slot = slot, count = stack.count })
        end
    end
end

--- What it holds, as counts by `inventory.kind`.
function Store:counts()
    self:list()
    local counts = {}
    for kind, stacks in pairs(self.stacks) do
        for _, stack in ipairs(stacks) do counts[kind] = (counts[kind] or 0) + stack.count end
    end
    return counts
end

--- Take up to one stack of an item. Returns how many came.
function Store:take(name, count)
    if not self:own_name() then return 0 end
    local before = inventory.count(name)
    local started = inventory.find_started(name)
    count = math.min(count, started and turtle.getItemSpace(started) or 64)
    for attempt = 1, 2 do
        if attempt == 2 or not self.stacks then self:list() end
        local stacks = self.stacks[name] or {}
        while stacks[1] do
            local stack = stacks[#stacks]
            local moved = inventory.change(self.call, self, stack.container, "pushItems", self.name, stack.slot, count)
            stack.count = stack.count - (moved or 0)
            if stack.count <= 0 or (moved or 0) == 0 then table.remove(stacks) end
            if inventory.count(name) > before then return inventory.count(name) - before end
        end
    end
    return 0
end

--- Put the stack in one of the turtle's slots into any container. Returns whether all of it went.
function Store:put(slot)
    for _, container in ipairs(self:own_name() and self:containers() or {}) do
        if turtle.getItemCount(slot) == 0 then break end
        inventory.change(self.call, self, container, "pullItems", self.name, slot)
    end
    self.stacks = nil
    return turtle.getItemCount(slot) == 0
end

return Store
