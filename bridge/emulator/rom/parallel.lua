--- Several functions at once. Each is offered every event.

local globals, kit = ...

local function run(most_left, ...)
    local threads, filters, count = {}, {}, select("#", ...)
    for index = 1, count do
        threads[index] = coroutine.create(kit.expect(index, (select(index, ...)), "function"))
    end
    local left, event = count, { n = 0 }
    while left > 0 do
        for index = 1, count do
            local thread, filter = threads[index], filters[index]
            if thread and (not filter or filter == event[1] or event[1] == "terminate") then
                local ok, wanted = coroutine.resume(thread, table.unpack(event, 1, event.n))
                if not ok then error(wanted, 0) end
                filters[index] = wanted
                if coroutine.status(thread) == "dead" then
                    threads[index], left = false, left - 1
                    if left <= most_left then return index end
                end
            end
        end
        event = table.pack(os.pullEventRaw())
    end
end

globals.parallel = {
    waitForAny = function(...) return run(math.huge, ...) end,
    waitForAll = function(...) run(0, ...) end,
}
