--- What the turtle has seen and said, until the host has acknowledged it.
--
-- Sightings go into numbered pages, each complete in itself, so that a page can be sent and
-- deleted alone. Pages are files while the disk has room, and after that stay in memory.

local files = require("client.files")

local PAGE_BYTES = 8000
local REPORT_BYTES = 48000
local DISK_RESERVE = 20000
local MOST_PAGES = 2000
local LONGEST_BLOCK = 1000
local STOCK_BYTES = 30000
-- This file exists while a page that takes sightings back is in memory only.
local AT_RISK = "at-risk"

local Journal = {}
Journal.__index = Journal

local function word(value)
    return (tostring(value):gsub("[^%w_:./+-]", "?"))
end

--- A block in the game's notation, from the table that `inspect` returns.
local function describe(block)
    local name, properties = word(block.name), {}
    for key, value in pairs(block.state or {}) do
        properties[#properties + 1] = word(key) .. "=" .. word(value)
    end
    local text = name .. "[" .. table.concat(properties, ",") .. "]"
    if #properties == 0 or #text > LONGEST_BLOCK then return name:sub(1, LONGEST_BLOCK) end
    return text
end

--- Open a folder's journal, with the pages that an earlier run left there.
-- @tparam number serial Higher than that of every journal that this turtle has opened for the host.
local function open(folder, serial)
    fs.makeDir(folder)
    local pages = {}
    for _, name in ipairs(fs.list(folder)) do
        pages[#pages + 1] = tonumber(name) and { number = tonumber(name), path = fs.combine(folder, name) }
    end
    table.sort(pages, function(a, b) return a.number < b.number end)
    local last = #pages > 0 and pages[#pages].number or 0
    local self = setmetatable({ folder = folder, serial = serial, pages = pages, last = last }, Journal)
    if fs.exists(fs.combine(folder, AT_RISK)) then self:withdraw() end
    return self
end

function Journal:start_page()
    self.last = self.last + 1
    local page = { number = self.last, lines = {}, size = 0, palette = {}, colours = 0 }
    if fs.getFreeSpace(self.folder) > DISK_RESERVE + 2 * PAGE_BYTES then
        page.path = fs.combine(self.folder, tostring(self.last))
        page.file = fs.open(page.path, "w")
    end
    self.current = page
    self:append(("page %d %d\n"):format(self.serial, self.last))
    return page
end

--- Add lines to the page being written. Returns whether they are on the disk.
function Journal:append(text)
    local page = self.current or self:start_page()
    page.lines[#page.lines + 1] = text
    page.size = page.size + #text
    if page.file and not (pcall(page.file.write, text) and pcall(page.file.flush)) then
        pcall(page.file.close)
        page.file = nil
    end
    if page.size >= PAGE_BYTES then self:seal() end
    return page.file ~= nil
end

--- Close the page being written, which makes it ready to send.
function Journal:seal()
    local page = self.current
    if not page then return end
    if page.file then
        page.file.close()
    else
        page.text = table.concat(page.lines)
    end
    self.pages[#self.pages + 1] = { path = page.path, text = page.text }
    self.current = nil
end

--- Note what a cell holds. This never yields.
-- @tparam table|nil block The table that `inspect` returned, or nothing for air.
function Journal:see(x, y, z, block)
    -- A cell that goes unrecorded counts as unseen, which is better than a turtle that stops.
    if #self.pages >= MOST_PAGES then return end
    local page = self.current or self:start_page()
    local number, definition = 0, ""
    if type(block) == "table" then
        local text = describe(block)
        number = page.palette[text]
        if not number then
            number = page.colours + 1
            page.palette[text], page.colours = number, number
            definition = number .. "=" .. text .. "\n"
        end
    end
    self:append(("%s%d %d %d %d\n"):format(definition, x, y, z, number))
end

--- If a power cut lost such a line, wrong sightings would count. The next run then withdraws them all.
function Journal:take_back(line)
    if self:append(line) then return end
    local file = fs.open(fs.combine(self.folder, AT_RISK), "w")
    if file then file.close() end
end

--- The sightings since the last confirmation count.
function Journal:confirm()
    self:append("confirm\n")
end

--- The sightings since the last confirmation never will.
function Journal:retract()
    self:take_back("retract\n")
end

--- Forget what was seen in one cell, or with no arguments in all.
function Journal:withdraw(x, y, z)
    self:take_back(x and ("withdraw %d %d %d\n"):format(x, y, z) or "withdraw\n")
end

--- Note a line of plain ASCII for the player.
function Journal:notice(text)
    self:append("notice " .. text .. "\n")
end

--- Note what the chest or the store holds, unless that is as it was.
function Journal:stock(counts)
    local entries, size = {}, 0
    for name, count in pairs(counts) do
        local entry = (" %s=%d"):format(word(name):sub(1, 200), math.min(count, 2 ^ 30))
        size = size + #entry
        if size <= STOCK_BYTES then entries[#entries + 1] = entry end
    end
    table.sort(entries)
    local line = "stock" .. table.concat(entries) .. "\n"
    -- While the host is away, old counts would only fill the disk.
    if line == self.last_stock or #self.pages > 1 then return end
    self.last_stock = line
    self:append(line)
end

--- Whether whole pages are waiting.
function Journal:has_backlog()
    return #self.pages > 0
end

function Journal:is_empty()
    return not self:has_backlog() and not self.current
end

--- The oldest sightings, as many as fit one message.
-- @treturn string The body of a report.
-- @treturn number How many pages to `discard` once the host has it.
function Journal:oldest()
    if not self:has_backlog() then self:seal() end
    local texts, size = {}, 0
    for index, page in ipairs(self.pages) do
        -- A power cut may have left half a line at the end.
        local text = page.text or (files.read(page.path) or ""):match("^.*\n") or ""
        size = size + #text
        if index > 1 and size > REPORT_BYTES then break end
        texts[index] = text
    end
    return table.concat(texts), #texts
end

--- Forget the oldest pages.
function Journal:discard(count)
    for _ = 1, count do
        local page = table.remove(self.pages, 1)
        if page.path then fs.delete(page.path) end
    end
    local warning = fs.combine(self.folder, AT_RISK)
    if self:is_empty() and fs.exists(warning) then fs.delete(warning) end
end

return { open = open }
