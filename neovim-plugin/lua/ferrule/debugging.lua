-- Registers `ferrule debug` with nvim-dap, if that is installed.
local M = {}

local function adapter(start)
  local program = require("ferrule.run").prepare()
  if program then
    start({
      type = "executable",
      command = program,
      args = { "debug" },
      -- nvim-dap replaces `${…}` in a configuration, so a path or a name passes it encoded.
      enrich_config = function(config, use)
        local literal = config.literal and vim.json.decode(vim.base64.decode(config.literal))
        use(vim.tbl_extend("force", config, literal or {}))
      end,
    })
  end
end

--- Leaves alone what the user has set.
---@return table? dap
function M.register()
  local is_installed, dap = pcall(require, "dap")
  if not is_installed then
    return nil
  end
  dap.adapters.ferrule = dap.adapters.ferrule or adapter
  dap.configurations.ferrule = dap.configurations.ferrule
    or { { type = "ferrule", request = "launch", name = "This file", program = "${file}" } }
  return dap
end

---@param buffer integer
---@param test string? the name of a test, to run in place of `main`
function M.start(buffer, test)
  local literal = { program = vim.api.nvim_buf_get_name(buffer), test = test }
  assert(M.register()).run({
    type = "ferrule",
    request = "launch",
    name = test or "main",
    literal = vim.base64.encode(vim.json.encode(literal)),
  })
end

return M
