-- The tree-sitter parser: building it, and highlighting with it.
local programs = require("ferrule.programs")

local M = {}

local SOURCES = vim.fs.joinpath(programs.checkout, "grammar-treesitter", "src")
local LIBRARY = vim.fs.joinpath(vim.fn.stdpath("data"), "site", "parser", "ferrule.so")

local is_loaded = false

--- By its path where we built it: 'runtimepath' may lack that folder, or remember it as missing.
local function load()
  local path = vim.uv.fs_stat(LIBRARY) and LIBRARY or nil
  is_loaded = vim.treesitter.language.add("ferrule", { path = path }) == true
  return is_loaded
end

--- Whether tree-sitter can highlight Ferrule, and if something is broken, what.
---@return boolean is_ready
---@return string? problem
function M.status()
  local has_worked, is_built = pcall(load)
  if has_worked and not is_built then
    return false
  end
  local is_sound, query = pcall(vim.treesitter.query.get, "ferrule", "highlights")
  if not (has_worked and is_sound) then
    return false, "The Ferrule parser is out of date: run :FerruleBuildParser and restart Neovim."
  elseif not query then
    return false, "The plugin's queries/ferrule must be a link to grammar-treesitter/queries."
  end
  return true
end

--- Without a parser, the buffer keeps the colours of syntax/ferrule.vim.
---@param buffer integer
function M.highlight(buffer)
  local is_ready, problem = M.status()
  if is_ready then
    vim.treesitter.start(buffer, "ferrule")
  elseif problem then
    vim.schedule(function()
      vim.notify_once(problem, vim.log.levels.WARN)
    end)
  end
end

---@return boolean
function M.is_older_than_grammar()
  local built = vim.fn.getftime(LIBRARY)
  return built ~= -1 and built < vim.fn.getftime(vim.fs.joinpath(SOURCES, "parser.c"))
end

--- The command that compiles C: $CC, else the first of the usual ones.
---@return string[]?
function M.compiler()
  for _, line in ipairs(vim.env.CC and { vim.env.CC } or { "cc", "gcc", "clang" }) do
    local command = vim.split(line, "%s+", { trimempty = true })
    if command[1] and vim.fn.executable(command[1]) == 1 then
      return command
    end
  end
end

---@return string? problem
local function compile()
  local command = M.compiler()
  if not command then
    return "there is no C compiler. Install one, or name it in $CC."
  elseif vim.fn.isdirectory(SOURCES) == 0 then
    return SOURCES .. " is missing. Use the plugin from within its checkout."
  end
  -- Writing over a library would crash every Neovim that has it loaded; renaming does not.
  local fresh = ("%s.%d"):format(LIBRARY, vim.fn.getpid())
  vim.fn.mkdir(vim.fs.dirname(LIBRARY), "p")
  vim.list_extend(command, { "-shared", "-fPIC", "-O1", "-std=c11", "-I.", "-o", fresh })
  vim.list_extend(command, { "parser.c", "scanner.c" })
  local result = vim.system(command, { cwd = SOURCES, text = true }):wait()
  if result.code ~= 0 or result.signal ~= 0 then
    return ("%s failed.\n%s"):format(command[1], result.stderr)
  end
  local _, problem = vim.uv.fs_rename(fresh, LIBRARY)
  return problem
end

--- Waits for the compiler, so that a script or a plugin manager can call it.
function M.build()
  vim.api.nvim_echo({ { "Building the Ferrule parser…" } }, false, {})
  local problem = compile()
  vim.cmd.redraw()
  if problem then
    vim.notify("The Ferrule parser was not built: " .. problem, vim.log.levels.ERROR)
  elseif is_loaded then
    vim.notify("Built the Ferrule parser. Restart Neovim to use it.")
  else
    for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
      if vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == "ferrule" then
        M.highlight(buffer)
      end
    end
    vim.notify("Built the Ferrule parser.")
  end
end

return M
