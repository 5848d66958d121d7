-- Until `vim.lsp.completion` is enabled, CTRL-X CTRL-O inserts a suggestion's label, but not its
-- snippet or its import.
local M = {}

--- Only the first call of `enable` sets a buffer's options, so this one comes as late as it can:
--- when a suggestion is about to go in.
function M.enable_on_first_use()
  vim.api.nvim_create_autocmd("CompleteDonePre", {
    group = vim.api.nvim_create_augroup("ferrule.completion", {}),
    callback = function(event)
      local id = vim.tbl_get(vim.v.completed_item, "user_data", "nvim", "lsp", "client_id")
      local client = id and vim.lsp.get_client_by_id(id)
      if client and client.name == "ferrule" then
        vim.lsp.completion.enable(true, id, event.buf)
      end
    end,
  })
end

return M
