--- Looks at a work area, and reports each cell to the bridge's host.

local fly = require("survey.flight")
local read = require("survey.reading")

--- Survey with whichever machine this is.
-- @tparam table order The `title`; the area's `size`, and its `depth` below home; the block that should be
-- `nearest` home; the `fuel` that it is likely to take; whether to `dig` for what is hidden; whether the site
-- `knows_chest` to be behind home; a set of `spared` fuels; the `avoided` cells, which may be seen but not
-- entered; and the `land`, where only air is entered. Those two are lengths of runs of other cells and of
-- such cells by turns, with z varying fastest.
return function(order, host)
    -- The client of release 0.1.0 has no such calls, and all that is seen under it counts.
    for _, name in ipairs({ "confirm", "retract", "withdraw" }) do host[name] = host[name] or function() end end
    if turtle then return fly(order, host) end
    if commands then return read(order, host) end
    error("This is neither a turtle nor a command computer.", 0)
end
