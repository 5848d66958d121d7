-- A user's init.lua of one line, then the scenario, once Neovim has started.
vim.opt.runtimepath:prepend(vim.env.PLUGIN)

package.path = vim.fs.dirname(vim.env.SCENARIO) .. "/?.lua;" .. package.path

local function play()
  local has_passed, problem = xpcall(function()
    require("support")
    dofile(vim.env.SCENARIO)
    assert(vim.v.errmsg == "", vim.v.errmsg)
  end, debug.traceback)
  io.stdout:write(has_passed and "passed" or "failed")
  io.stderr:write("\n", problem or "", "\n")
  vim.cmd("qall!")
end

vim.api.nvim_create_autocmd("VimEnter", { callback = vim.schedule_wrap(play) })
