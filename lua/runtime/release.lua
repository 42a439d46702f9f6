--- Which releases of the mod and of Minecraft the turtle runs on, and what they mean for a plan.

local release = {}

--- A dotted version as one number that orders as versions do, or nil.
local function ordinal(text)
    local major, minor, patch = (text or ""):match("^(%d+)%.(%d+)%.?(%d*)")
    return major and (tonumber(major) * 1000 + tonumber(minor)) * 1000 + (tonumber(patch) or 0) or nil
end

local function versions()
    local host = tostring(_HOST)
    return host:match("ComputerCraft (%d[%d.]*)"), host:match("Minecraft (%d[%d.]*)")
end

--- Whether the mod is known to be older than a release.
function release.is_before(version)
    local mod = ordinal((versions()))
    return mod ~= nil and mod < ordinal(version)
end

local function has_item(plan, pattern)
    for _, item in ipairs(plan.items) do
        if item.name:find(pattern) then return true end
    end
    return false
end

local function has_finish(plan, field, pattern)
    for _, finish in ipairs(plan.finishes or {}) do
        if tostring(finish[field] or ""):find(pattern) then return true end
    end
    return false
end

--- What the player should know before the first block, as a list of sentences.
function release.warnings(plan)
    local mod, minecraft = versions()
    local game, planned, warnings = ordinal(minecraft), ordinal(plan.minecraft), {}
    local function warn(applies, text, ...)
        if applies then warnings[#warnings + 1] = text:format(...) end
    end
    local function is_game(from, to) return game ~= nil and game >= ordinal(from) and game < ordinal(to) end

    warn(game and planned and game ~= planned,
        "This plan is for Minecraft %s, and this is %s. If a block is unknown here, plan again with --minecraft %s.",
        tostring(plan.minecraft), tostring(minecraft), tostring(minecraft))
    warn(release.is_before("1.101"),
        "CC: Tweaked %s is older than 1.101, the oldest that turtlegp supports.", tostring(mod))
    warn(release.is_before("1.101.1") and not release.is_before("1.101") and is_game("1.19", "1.20"),
        "This release of the mod cannot refuel. Update it.")
    local has_halves = has_item(plan, "_stairs$") or has_item(plan, "_slab$") or has_item(plan, "_trapdoor$")
    warn(release.is_before("1.105") and is_game("1.18", "1.20") and has_halves,
        "Before CC: Tweaked 1.105, stairs, slabs and trapdoors come out upside down below the world's y = 0.")
    warn(release.is_before("1.105") and has_item(plan, "_door$"),
        "Before CC: Tweaked 1.105, a door may get the other hinge.")
    local fills_cauldrons = has_item(plan, "cauldron$") and has_finish(plan, "use", "bucket")
    warn(release.is_before("1.104") and (fills_cauldrons or has_finish(plan, "tool", "stick")),
        "Before CC: Tweaked 1.104, a turtle cannot fill a cauldron or open a trapdoor.")
    warn(release.is_before("1.108.4") and is_game("1.20", "1.21") and has_finish(plan, "text", "."),
        "Before CC: Tweaked 1.108.4, signs stay blank on Minecraft 1.20.")
    warn(release.is_before("1.115.1") and is_game("1.20.5", "99.0") and has_finish(plan, "tool", "stick"),
        "On this Minecraft, the data pack may have no effect before CC: Tweaked 1.115.1.")
    return warnings
end

return release
