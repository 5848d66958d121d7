---@type vim.lsp.Config
return {
  cmd = { require("ferrule.programs").default_server(), "--stdio" },
  filetypes = { "ferrule" },
  root_dir = function(buffer, use)
    use(require("ferrule.server").root_of(buffer))
  end,
  commands = require("ferrule.lenses").commands,
}
