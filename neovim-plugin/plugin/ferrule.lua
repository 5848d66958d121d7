if vim.g.loaded_ferrule then
  return
end
vim.g.loaded_ferrule = true

local version = require("ferrule.version")
if not version.is_supported() then
  vim.notify(version.requirement, vim.log.levels.ERROR)
  return
end

vim.lsp.enable("ferrule")
require("ferrule.lenses").keep_current()
require("ferrule.completion").enable_on_first_use()

-- By the time a file is opened, nvim-dap is on the runtime path in whatever order plugins load.
vim.api.nvim_create_autocmd("FileType", {
  group = vim.api.nvim_create_augroup("ferrule.debugging", {}),
  pattern = "ferrule",
  callback = function()
    require("ferrule.debugging").register()
  end,
})

local command = vim.api.nvim_create_user_command

command("FerruleRun", function(given)
  require("ferrule.run").program(0, given.fargs)
end, { nargs = "*", complete = "file", desc = "Run this Ferrule file, with these arguments" })

command("FerruleTest", function(given)
  require("ferrule.run").tests(0, given.args ~= "" and given.args or nil)
end, { nargs = "?", desc = "Run the tests in this Ferrule file, or the one with this name" })

command("FerruleRestart", function()
  require("ferrule.server").restart()
end, { bar = true, desc = "Find ferrule-ls again and restart it" })

command("FerruleBuildParser", function()
  require("ferrule.parser").build()
end, { bar = true, desc = "Build the tree-sitter parser for Ferrule" })
