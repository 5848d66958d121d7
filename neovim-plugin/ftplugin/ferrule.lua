if vim.b.did_ftplugin or not require("ferrule.version").is_supported() then
  return
end
vim.b.did_ftplugin = true

vim.bo.commentstring = "// %s"
vim.bo.comments = "s1:/*,mb:*,ex:*/,:///,://"
vim.opt_local.formatoptions:remove("t")
vim.opt_local.formatoptions:append("crqj")
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.bo.softtabstop = -1
vim.bo.textwidth = 100
-- A suggestion is taken only from a menu, which by default doesn't open for a single one.
if vim.go.completeopt == vim.api.nvim_get_option_info2("completeopt", {}).default then
  vim.bo.completeopt = "menuone," .. vim.go.completeopt
end
vim.cmd.compiler("ferrule")

vim.b.undo_ftplugin = "setlocal commentstring< comments< formatoptions< expandtab< shiftwidth<"
  .. " softtabstop< textwidth< completeopt< makeprg< errorformat<"
  .. " | unlet! b:current_compiler | call v:lua.vim.treesitter.stop()"

require("ferrule.parser").highlight(0)
require("ferrule.server").complain_if_missing(0)
