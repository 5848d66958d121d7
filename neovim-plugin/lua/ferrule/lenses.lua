-- "Run" and "Debug". Neovim shows code lenses only when asked, and a client runs their commands.
local M = {}

local METHOD = "textDocument/codeLens"

--- From 0.12 on, Neovim keeps lenses current once they are enabled, and `on_codelens` does nothing.
local function is_built_in()
  return vim.lsp.codelens.enable ~= nil
end

local function refresh(buffer)
  if is_built_in() then
    return
  end
  -- `vim.lsp.codelens.refresh` drops a request while another is under way, leaving old lenses.
  local clients = vim.lsp.get_clients({ name = "ferrule", bufnr = buffer, method = METHOD })
  for _, client in ipairs(clients) do
    local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
    client:request(METHOD, params, vim.lsp.codelens.on_codelens, buffer)
  end
end

--- Follows what the server is told, which includes edits to other buffers than the current one.
function M.keep_current()
  local group = vim.api.nvim_create_augroup("ferrule.lenses", {})
  if is_built_in() then
    vim.api.nvim_create_autocmd("LspAttach", {
      group = group,
      callback = function(event)
        local client = vim.lsp.get_client_by_id(event.data.client_id)
        if client and client.name == "ferrule" then
          vim.lsp.codelens.enable(true, { bufnr = event.buf })
        end
      end,
    })
    return
  end
  vim.api.nvim_create_autocmd("LspNotify", {
    group = group,
    callback = function(event)
      local method, params = event.data.method, event.data.params
      local client = vim.lsp.get_client_by_id(event.data.client_id)
      if not client or client.name ~= "ferrule" then
        return
      end
      local is_typing = vim.startswith(vim.api.nvim_get_mode().mode, "i")
      local is_change = method == "textDocument/didChange" and not is_typing
      if is_change or method == "textDocument/didOpen" then
        refresh(vim.uri_to_bufnr(params.textDocument.uri))
      end
    end,
  })
  vim.api.nvim_create_autocmd("InsertLeave", {
    group = group,
    callback = function(event)
      refresh(event.buf)
    end,
  })
end

local function debug(command, context)
  require("ferrule.debugging").start(context.bufnr, command.arguments[2])
  refresh(context.bufnr)
end

M.commands = {
  ["ferrule.debug"] = debug,
  ["ferrule.debugTest"] = debug,
  ["ferrule.run"] = function(_, context)
    require("ferrule.run").program(context.bufnr, {})
    refresh(context.bufnr) -- Neovim hides a lens when it runs.
  end,
  ["ferrule.runTest"] = function(command, context)
    require("ferrule.run").tests(context.bufnr, command.arguments[2])
    refresh(context.bufnr)
  end,
}

return M
