if vim.b.did_indent then
  return
end
vim.b.did_indent = true

vim.bo.autoindent = true
vim.bo.indentexpr = "v:lua.require'ferrule.indent'.of_line(v:lnum)"
vim.bo.indentkeys = "0{,0},0),0],0<Bar>,0.,0&,0+,0%,0^,0<<>,0<>>,0?,!^F,o,O"
  -- With its space, a word is known not to be the start of a longer name.
  .. ",0=where ,0=else ,0=with ,0=using ,0=effects ,0=- ,0=/ ,0=* ,0=->,0==,0=!=,0=.."

vim.b.undo_indent = "setlocal autoindent< indentexpr< indentkeys<"
