local programs = require("ferrule.programs")

local M = {}

local ROOT_MARKERS = { "ferrule.toml", "Package.fe", ".git" }
local STOP_TIMEOUT_MS = 5000

--- The folder whose files the server loads: the nearest with a marker, else the working folder if
--- it holds the file. A home folder is no project, so a file there is checked alone.
---@param buffer integer
---@return string?
function M.root_of(buffer)
  local file = vim.api.nvim_buf_get_name(buffer)
  local root = vim.fs.root(buffer, function(name)
    return vim.list_contains(ROOT_MARKERS, name)
  end) or vim.fn.getcwd()
  local holds_home = vim.fs.relpath(root, vim.uv.os_homedir() or root) ~= nil
  if file ~= "" and vim.fs.relpath(root, file) and not holds_home then
    return root
  end
end

--- Neovim itself tells only its log when a server is missing.
---@param buffer integer
function M.complain_if_missing(buffer)
  local name, path = programs.server()
  if name and not path and vim.bo[buffer].buftype == "" and vim.lsp.is_enabled("ferrule") then
    vim.schedule(function()
      vim.notify_once(programs.not_found(name), vim.log.levels.WARN)
    end)
  end
end

function M.restart()
  local function running()
    return vim.lsp.get_clients({ name = "ferrule" })
  end
  vim.lsp.enable("ferrule", false)
  vim.wait(STOP_TIMEOUT_MS, function()
    return #running() == 0
  end)
  for _, stuck in ipairs(running()) do
    stuck:stop(true)
  end
  vim.lsp.enable("ferrule")
  local name, path = programs.server()
  if name and not path then
    vim.notify(programs.not_found(name), vim.log.levels.ERROR)
  end
end

return M
