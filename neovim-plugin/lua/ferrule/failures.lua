-- Shows what went wrong in a run: in the quickfix list, and as a mark at each failure's line.
-- It reads the report that docs/cli.md describes.
local M = {}

local TITLE = "Ferrule run"
local NAMESPACE = vim.api.nvim_create_namespace("ferrule.run")

--- A report's columns count code points, and Neovim's count bytes. Both start at 1 here.
local function byte_column(buffer, point)
  local line = vim.fn.getbufoneline(buffer, point.line)
  return vim.str_byteindex(line, "utf-32", point.column - 1, false) + 1
end

local function entry_at(place, cwd, text, type)
  local is_absolute = vim.fn.isabsolutepath(place.file) == 1
  local buffer = vim.fn.bufadd(is_absolute and place.file or vim.fs.joinpath(cwd, place.file))
  -- A swap file's warning must not lose the entry.
  pcall(vim.fn.bufload, buffer)
  return {
    bufnr = buffer,
    lnum = place.start.line,
    col = byte_column(buffer, place.start),
    end_lnum = place["end"].line,
    end_col = byte_column(buffer, place["end"]),
    text = text,
    type = type,
  }
end

local function describe(failure)
  if failure.expected then
    return ("expected %s, but it is %s"):format(failure.expected, failure.actual)
  end
  return (failure.trap and ("trap[%s]: "):format(failure.trap) or "") .. failure.message
end

--- The failure's own entry, then one for each other place on its stack.
local function entries_of(failure, cwd, prefix)
  local entries = { entry_at(failure, cwd, prefix .. describe(failure), "E") }
  for _, frame in ipairs(failure.stack) do
    if frame.file ~= failure.file or not vim.deep_equal(frame.start, failure.start) then
      table.insert(entries, entry_at(frame, cwd, "in " .. frame["function"], "N"))
    end
  end
  return entries
end

local function mark(entries)
  local by_buffer = {}
  for _, entry in ipairs(entries) do
    if entry.type == "E" then
      by_buffer[entry.bufnr] = by_buffer[entry.bufnr] or {}
      table.insert(by_buffer[entry.bufnr], {
        lnum = entry.lnum - 1,
        col = entry.col - 1,
        end_lnum = entry.end_lnum - 1,
        end_col = entry.end_col - 1,
        message = entry.text,
        source = "ferrule run",
      })
    end
  end
  local group = vim.api.nvim_create_augroup("ferrule.run", {})
  for buffer, marks in pairs(by_buffer) do
    vim.diagnostic.set(NAMESPACE, buffer, marks)
    local ticks = vim.b[buffer].changedtick
    vim.api.nvim_create_autocmd({ "TextChanged", "TextChangedI" }, {
      group = group,
      buffer = buffer,
      callback = function()
        -- The event also comes on first entering a buffer that was loaded in the background.
        if vim.b[buffer].changedtick ~= ticks then
          vim.diagnostic.reset(NAMESPACE, buffer)
          return true
        end
      end,
    })
  end
end

--- A list that isn't a run's stays in the history, for `:colder`.
local function set_list(entries)
  local is_ours = vim.fn.getqflist({ title = true }).title == TITLE
  if is_ours or #entries > 0 then
    vim.fn.setqflist({}, is_ours and "r" or " ", { title = TITLE, items = entries })
  end
end

function M.clear()
  vim.diagnostic.reset(NAMESPACE)
  set_list({})
end

--- A run that was stopped leaves no report, and neither does an older `ferrule`.
---@param report_file string
---@param cwd string the folder that the command ran in
function M.show(report_file, cwd)
  local is_read, report = pcall(function()
    local text = table.concat(vim.fn.readfile(report_file))
    return vim.json.decode(text, { luanil = { object = true } })
  end)
  if not is_read then
    return
  end
  local entries = report.failure and entries_of(report.failure, cwd, "") or {}
  for _, test in ipairs(report.tests or {}) do
    if test.failure then
      vim.list_extend(entries, entries_of(test.failure, cwd, test.name .. ": "))
    end
  end
  mark(entries)
  -- The server marks errors itself, so they only join the list.
  for _, found in ipairs(report.errors) do
    table.insert(entries, entry_at(found, cwd, found.message, "E"))
  end
  set_list(entries)
end

return M
