--- Equipping a pickaxe, a hoe or a shovel, and using it.

local Screen = require("runtime.screen")
local inventory = require("runtime.inventory")

local DIGS = { forward = "dig", up = "digUp", down = "digDown" }
local EQUIPS = { left = "equipLeft", right = "equipRight" }
local QUERIES = { left = "getEquippedLeft", right = "getEquippedRight" }
local ARMS = { "right", "left" }
local NOTHING = ""

local tool = { PICKAXE = "minecraft:diamond_pickaxe", NONE = "No tool to dig with" }

local BY_LETTER = { p = tool.PICKAXE, h = "minecraft:diamond_hoe", s = "minecraft:diamond_shovel" }

-- What each arm is known to hold, and which arm held each tool before a reboot.
local held, remembered = {}, {}

--- Dig on one side with whatever is equipped. Returns what the turtle API does.
function tool.dig(side)
    return turtle[DIGS[side]]()
end

--- Swap a slot with an arm. Returns whether the mod allowed it.
local function swap(arm, slot)
    local selected = turtle.getSelectedSlot()
    inventory.select(slot)
    local swapped = inventory.change(turtle[EQUIPS[arm]])
    inventory.select(selected)
    return swapped
end

--- A modem or a crafting table stays where it is. A neighbour or a chest shows up on that side too.
local function has_peripheral(arm)
    local kind = peripheral.getType(arm)
    return kind == "workbench" or kind == "speaker" or kind == "modem" and peripheral.call(arm, "isWireless")
end

--- What an arm holds. Before release 1.116 no call tells, so the tool is taken off and put back.
local function inspect(arm)
    if held[arm] then return held[arm] end
    if turtle[QUERIES[arm]] then
        held[arm] = (turtle[QUERIES[arm]]() or { name = NOTHING }).name
    elseif has_peripheral(arm) then
        held[arm] = "peripheral"
    elseif inventory.find(nil) then
        local slot, selected = inventory.find(nil), turtle.getSelectedSlot()
        inventory.select(slot)
        inventory.change(turtle[EQUIPS[arm]])
        held[arm] = (turtle.getItemDetail(slot) or { name = NOTHING }).name
        if held[arm] ~= NOTHING then inventory.change(turtle[EQUIPS[arm]]) end
        inventory.select(selected)
    end
    return held[arm]
end

--- The arm that holds a tool, or nil.
function tool.arm_with(name)
    for _, arm in ipairs(ARMS) do
        if inspect(arm) == name then return arm end
    end
    -- With no free slot to take it off into, the arm that held it before a reboot is trusted.
    local arm = remembered[name]
    return arm and not held[arm] and arm or nil
end

--- Tell which arms held tools, in a word such as `rp,lh`: the pickaxe on the right, the hoe on the left.
function tool.describe()
    local words = {}
    for _, arm in ipairs(ARMS) do
        for letter, name in pairs(BY_LETTER) do
            local is_held = held[arm] == name or not held[arm] and remembered[name] == arm
            words[#words + 1] = is_held and arm:sub(1, 1) .. letter or nil
        end
    end
    return words[1] and table.concat(words, ",")
end

--- Take up what `describe` gave before a reboot.
function tool.recall(word)
    for arm, letter in (word or ""):gmatch("([lr])([phs])") do
        remembered[BY_LETTER[letter]] = arm == "l" and "left" or "right"
    end
end

--- The arm to give a new tool: an empty one, or else one that holds no pickaxe.
local function spare_arm()
    local best, least
    for _, arm in ipairs(ARMS) do
        local has_pickaxe = tool.arm_with(tool.PICKAXE) == arm
        local worth = has_peripheral(arm) and 3 or inspect(arm) == NOTHING and 0 or has_pickaxe and 2 or 1
        if not least or worth < least then best, least = arm, worth end
    end
    return best
end

--- Have a tool on an arm, if the turtle carries one. Returns the arm, or nil.
-- Even a new tool has data of its own, so each is tried. The mod refuses worn and enchanted ones.
function tool.equip(name)
    local arm = tool.arm_with(name)
    for slot = 1, arm and 0 or inventory.SLOTS do
        local stack = turtle.getItemDetail(slot)
        local spare = stack and stack.name == name and spare_arm()
        if spare and swap(spare, slot) then
            held[spare] = name
            return spare
        end
    end
    return arm
end

function tool.request(name)
    return ("I have to dig and lack a tool. Put a new %s in my inventory."):format((Screen.short(name):gsub("_", " ")))
end

--- Dig on one side with a certain tool, waiting for one if need be. Returns what the turtle API does.
function tool.use(name, side, job)
    while true do
        local arm = tool.equip(name)
        if arm then
            if job.screen.request == tool.request(name) then job.screen:carry_on() end
            job.progress:save("dig")
            local dug, problem = turtle[DIGS[side]](arm)
            job.progress.motion = nil
            if problem ~= tool.NONE then return dug, problem end
            held, remembered = {}, {}
        else
            job.progress:save()
            job.screen:wait(tool.request(name))
        end
    end
end

return tool
