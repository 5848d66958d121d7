local M = {}

-- Every wait is for a condition. This is how long a busy machine may take to meet one.
local PATIENCE_MS = 120000

--- What the user has been told.
M.notices = {}

function vim.notify(message)
  table.insert(M.notices, message)
end

function M.equal(found, expected)
  local message = ("expected %s\nfound %s"):format(vim.inspect(expected), vim.inspect(found))
  assert(vim.deep_equal(found, expected), message)
end

function M.contains(text, part)
  assert(text:find(part, 1, true), ("expected %q in:\n%s"):format(part, text))
end

--- Waits until `read()` gives `expected`.
function M.becomes(read, expected)
  vim.wait(PATIENCE_MS, function()
    return vim.deep_equal(read(), expected)
  end, 20)
  M.equal(read(), expected)
end

--- Waits until the text that `read()` gives holds `part`.
function M.shows(read, part)
  vim.wait(PATIENCE_MS, function()
    return read():find(part, 1, true) ~= nil
  end, 20)
  M.contains(read(), part)
end

function M.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false), "\n")
end

function M.told()
  return table.concat(M.notices, "\n")
end

function M.press(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), "mtx", false)
end

--- Puts the cursor on the first place where `text` stands.
function M.go_to(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search("\\V" .. text, "c") > 0, text .. " is not in the buffer")
end

--- Waits until the buffer's errors have these codes.
function M.has_errors(buffer, codes)
  M.becomes(function()
    return vim.tbl_map(function(diagnostic)
      return diagnostic.code
    end, vim.diagnostic.get(buffer, { severity = vim.diagnostic.severity.ERROR }))
  end, codes)
end

function M.health()
  vim.cmd("checkhealth ferrule")
  local report = M.text()
  vim.cmd.bwipeout()
  return report
end

return M
