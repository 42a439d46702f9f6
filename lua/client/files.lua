--- Whole files, written so that a power cut leaves the old content or the new.

local function read_plain(path)
    local file = fs.exists(path) and fs.open(path, "rb")
    if not file then return nil end
    local content = file.readAll()
    file.close()
    return content or ""
end

--- A file's content, or nil if there is no such file.
local function read(path)
    return read_plain(path) or read_plain(path .. ".new")
end

--- Write a file that nothing relies on yet.
local function create(path, content)
    local file, problem = fs.open(path, "wb")
    if not file then error(problem, 0) end
    local written, why = pcall(file.write, content)
    file.close()
    if not written then
        fs.delete(path)
        error(why, 0)
    end
end

--- Replace a file. The draft gets its name only when complete, as `read` falls back on it.
-- Before 1.102 of the mod a move is a copy, so this needs room for the content twice.
local function write(path, content)
    local draft, complete = path .. ".part", path .. ".new"
    create(draft, content)
    if fs.exists(complete) and not fs.exists(path) then fs.move(complete, path) end
    fs.delete(complete)
    fs.move(draft, complete)
    fs.delete(path)
    fs.move(complete, path)
end

return { read = read, create = create, write = write }
