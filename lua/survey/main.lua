--- Looks at a work area, and reports each cell to the bridge's host.

local fly = require("survey.flight")
local read = require("survey.reading")

--- Survey with whichever machine this is.
-- @tparam table order The `title`; the area's `size`; the `fuel` that it is likely to take; whether to
-- `dig` for what is hidden; whether the site `knows_chest` to be behind home; a set of `spared` fuels;
-- a set of `avoided` cells, each as "x y z", which may be seen but not entered.
return function(order, host)
    if turtle then return fly(order, host) end
    if commands then return read(order, host) end
    error("This is neither a turtle nor a command computer.", 0)
end
