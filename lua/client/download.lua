--- Fetches a program in checksummed chunks, and goes on where it was after a cut.

local MODULUS = 65521
local EMPTY_CHECKSUM = 1

--- Extend an Adler-32 checksum, which needs no bit operators.
local function adler32(checksum, text)
    local low, high = checksum % 65536, math.floor(checksum / 65536)
    -- The sums stay far below 2^53 within a chunk, so they are reduced only at its end.
    for index = 1, #text do
        low = low + text:byte(index)
        high = high + low
    end
    return high % MODULUS * 65536 + low % MODULUS
end

local partial = {}

--- Fetch the program of a task.
-- @tparam table link An open link.
-- @tparam table offer The host's `task` message.
-- @treturn string The program.
-- @throws As the link does. The chunks that arrived are kept for the next call.
return function(link, offer)
    if partial.task ~= offer.task or partial.variant ~= offer.variant then
        partial = { task = offer.task, variant = offer.variant, chunks = {}, size = 0, checksum = EMPTY_CHECKSUM }
    end
    while partial.size < offer.size do
        local reply, chunk = link:request({ type = "fetch", task = offer.task, offset = partial.size })
        local checksum = adler32(partial.checksum, chunk)
        if #chunk == 0 or checksum ~= reply.checksum then link:fail("A chunk arrived damaged") end
        partial.chunks[#partial.chunks + 1] = chunk
        partial.size, partial.checksum = partial.size + #chunk, checksum
    end
    local program = table.concat(partial.chunks)
    partial = {}
    return program
end
