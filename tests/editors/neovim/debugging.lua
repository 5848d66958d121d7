local t = require("support")

-- As much of nvim-dap as the plugin uses.
local dap = { adapters = {}, configurations = {}, launched = {} }
function dap.run(config)
  dap.adapters[config.type](function(adapter)
    adapter.enrich_config(config, function(enriched)
      dap.launched = { vim.fs.basename(adapter.command), adapter.args, enriched.program, enriched.test }
    end)
  end)
end
package.loaded.dap = dap

vim.fn.writefile({ "function main() {}", 'test "costs ${n}" {}' }, "debugged.fe")
vim.cmd.edit("debugged.fe")
t.equal(dap.configurations.ferrule[1].program, "${file}")

local client, lenses = nil, {}
t.becomes(function()
  client = vim.lsp.get_clients({ name = "ferrule", bufnr = 0 })[1]
  return client ~= nil
end, true)
local params = { textDocument = vim.lsp.util.make_text_document_params(0) }
for _, lens in ipairs(client:request_sync("textDocument/codeLens", params, 120000).result) do
  lenses[lens.command.title] = lens.command
end

-- The lens saves the file, and launches its test.
vim.fn.append(2, "// Changed.")
client:exec_cmd(lenses["Debug test"], { bufnr = vim.api.nvim_get_current_buf() })
t.equal(dap.launched, { "ferrule", { "debug" }, vim.api.nvim_buf_get_name(0), "costs ${n}" })
t.equal(vim.bo.modified, false)

client:exec_cmd(lenses["Debug"], { bufnr = vim.api.nvim_get_current_buf() })
t.equal(dap.launched, { "ferrule", { "debug" }, vim.api.nvim_buf_get_name(0) })
t.equal(t.notices, {})
