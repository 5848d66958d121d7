-- Where `ferrule-ls` and `ferrule` are. Opening a file never starts a program from its project.
local M = {}

local this_file = assert(vim.uv.fs_realpath(debug.getinfo(1, "S").source:sub(2)))

--- The checkout of ferrule-ls, or the unpacked archive, that holds this plugin.
M.checkout = vim.fn.fnamemodify(this_file, ":h:h:h:h")

local is_archive = vim.fn.isdirectory(vim.fs.joinpath(M.checkout, "bin")) == 1

M.install_command = is_archive and "unpack the archive afresh, and leave `cmd` unset"
  or "pipx install --force " .. vim.fn.shellescape(M.checkout)

---@return string? path
local function executable(name)
  local path = vim.fn.exepath(name)
  return path ~= "" and path or nil
end

--- The one on PATH, else the one in this plugin's archive, else one that `make` left in its checkout.
---@return string
function M.default_server()
  local scripts = vim.fn.has("win32") == 1 and "Scripts" or "bin"
  local found = executable("ferrule-ls")
  for _, folder in ipairs({ "bin", ".venv/" .. scripts, "dist/ferrule/bin" }) do
    found = found or executable(vim.fs.joinpath(M.checkout, folder, "ferrule-ls"))
  end
  return found or "ferrule-ls"
end

--- The server's command as configured, and its path if it exists. A `cmd` function has neither.
---@return string? name
---@return string? path
function M.server()
  local cmd = vim.lsp.config.ferrule.cmd
  if type(cmd) == "table" then
    return cmd[1], executable(cmd[1])
  end
end

--- The `ferrule` that was installed with the server, so that the two agree; else one on PATH.
---@return string? path
function M.command_line()
  local _, server = M.server()
  local folder = server and vim.fs.dirname(vim.uv.fs_realpath(server))
  return folder and executable(vim.fs.joinpath(folder, "ferrule")) or executable("ferrule")
end

---@param name string
---@return string
function M.not_found(name)
  return ("%s was not found. Install it: %s"):format(name, M.install_command)
end

return M
