--- What the turtle has seen and the host has not yet confirmed.
--
-- Sightings go into numbered pages, each complete in itself, so that a page can be sent and
-- deleted alone. Pages are files while the disk has room, and after that stay in memory.

local files = require("client.files")

local PAGE_BYTES = 8000
local REPORT_BYTES = 48000
local DISK_RESERVE = 20000
local MOST_PAGES = 2000
local LONGEST_BLOCK = 1000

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
local function open(folder)
    fs.makeDir(folder)
    local pages = {}
    for _, name in ipairs(fs.list(folder)) do
        pages[#pages + 1] = tonumber(name) and { number = tonumber(name), path = fs.combine(folder, name) }
    end
    table.sort(pages, function(a, b) return a.number < b.number end)
    local last = #pages > 0 and pages[#pages].number or 0
    return setmetatable({ folder = folder, pages = pages, last = last }, Journal)
end

function Journal:start_page()
    self.last = self.last + 1
    local page = { number = self.last, lines = {}, size = 0, palette = {}, colours = 0 }
    if fs.getFreeSpace(self.folder) > DISK_RESERVE + 2 * PAGE_BYTES then
        page.path = fs.combine(self.folder, tostring(self.last))
        page.file = fs.open(page.path, "w")
    end
    self.current = page
    return page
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
    local line = ("%s%d %d %d %d\n"):format(definition, x, y, z, number)
    page.lines[#page.lines + 1] = line
    page.size = page.size + #line
    if page.file and not (pcall(page.file.write, line) and pcall(page.file.flush)) then
        pcall(page.file.close)
        page.file = nil
    end
    if page.size >= PAGE_BYTES then self:seal() end
end

--- Whether whole pages are waiting.
function Journal:has_backlog()
    return #self.pages > 0
end

--- The oldest sightings, as many as fit one message.
-- @treturn string The body of a report.
-- @treturn number How many pages to `confirm` once the host has it.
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
function Journal:confirm(count)
    for _ = 1, count do
        local page = table.remove(self.pages, 1)
        if page.path then fs.delete(page.path) end
    end
end

return { open = open }
