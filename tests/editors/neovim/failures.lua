local t = require("support")

vim.fn.writefile({
  "pub function share(total: i32, people: i32) -> i32 {",
  "  /* é */ return total / people;",
  "}",
}, "sharing.fe")
vim.fn.writefile({
  "import sharing { share };",
  "function main() { share(12, 0); }",
  'test "even" { assert_eq(share(12, 4), 3); }',
  'test "rounded up" { assert_eq(share(13, 4), 4); }',
}, "trap.fe")
vim.cmd.edit("trap.fe")
local window = vim.api.nvim_get_current_win()

local function quickfix()
  return vim.tbl_map(function(entry)
    local file = vim.fs.basename(vim.fn.bufname(entry.bufnr))
    return ("%s:%d:%d: %s"):format(file, entry.lnum, entry.col, entry.text)
  end, vim.fn.getqflist())
end

local function marks()
  return vim.tbl_map(function(mark)
    return { mark.lnum + 1, mark.message }
  end, vim.diagnostic.get(nil, { namespace = vim.api.nvim_get_namespaces()["ferrule.run"] }))
end

local function run(command)
  vim.api.nvim_set_current_win(window)
  vim.cmd.buffer("trap.fe")
  vim.cmd(command)
  t.shows(t.text, "[Process exited")
  vim.api.nvim_set_current_win(window)
end

-- A trap is listed with its caller, and marked.
local TRAP = "trap[division-by-zero]: the divisor is zero"
run("FerruleRun")
t.becomes(quickfix, { "sharing.fe:2:19: " .. TRAP, "trap.fe:2:19: in main" })
t.equal(marks(), { { 2, TRAP } })
vim.cmd.cfirst()
t.equal(vim.fn.expand("<cword>"), "total")

-- An edit ends the mark.
vim.api.nvim_exec_autocmds("TextChanged", { buffer = 0 })
t.equal(#marks(), 1)
vim.fn.append(0, "// Shares.")
vim.api.nvim_exec_autocmds("TextChanged", { buffer = 0 })
t.equal(marks(), {})

-- A failed test gives both values, and a run that passes clears it.
run("FerruleTest")
t.becomes(quickfix, { "trap.fe:4:21: rounded up: expected 4, but it is 3" })
run("FerruleTest even")
t.equal({ quickfix(), marks() }, { {}, {} })
t.equal(t.notices, {})
