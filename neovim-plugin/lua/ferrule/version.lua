-- The least Neovim is the first that has `vim.lsp.is_enabled`.
local M = {}

local LEAST = "0.11.2"

M.requirement = "The Ferrule plugin needs Neovim " .. LEAST .. " or later."

function M.is_supported()
  return vim.fn.has("nvim-" .. LEAST) == 1
end

return M
