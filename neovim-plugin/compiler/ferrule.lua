if vim.g.current_compiler then
  return
end
vim.g.current_compiler = "ferrule"

local function set(option, value)
  vim.cmd(("CompilerSet %s=%s"):format(option, vim.fn.escape(value, ' \\|"')))
end

local program = require("ferrule.programs").command_line() or "ferrule"
set("makeprg", vim.fn.shellescape(program, true) .. " check --output-format=concise")
set("errorformat", "%f:%l:%c: %trror%m,%f:%l:%c: %tarning%m,%f:%l:%c: h%tnt%m,%-G%.%#")
