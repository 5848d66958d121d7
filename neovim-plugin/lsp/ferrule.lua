---@type vim.lsp.Config
return {
  cmd = { require("ferrule.programs").default_server(), "--stdio" },
  filetypes = { "ferrule" },
  root_dir = function(buffer, use)
    use(require("ferrule.server").root_of(buffer))
  end,
  before_init = function(params)
    if require("ferrule.debugging").register() then
      local given = params.initializationOptions or {}
      params.initializationOptions = vim.tbl_extend("keep", given, { debugLenses = true })
    end
  end,
  commands = require("ferrule.lenses").commands,
}
