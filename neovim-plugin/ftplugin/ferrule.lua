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
vim.cmd.compiler("ferrule")

vim.b.undo_ftplugin = "setlocal commentstring< comments< formatoptions< expandtab< shiftwidth<"
  .. " softtabstop< textwidth< makeprg< errorformat<"
  .. " | unlet! b:current_compiler | call v:lua.vim.treesitter.stop()"

require("ferrule.parser").highlight(0)
require("ferrule.server").complain_if_missing(0)
