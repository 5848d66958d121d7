-- `:checkhealth ferrule`
local parser = require("ferrule.parser")
local programs = require("ferrule.programs")
local version = require("ferrule.version")

local M = {}

local VERSION_TIMEOUT_MS = 60000

local function check_program(name, path)
  if not path then
    return vim.health.error(name .. " was not found", "Install it: " .. programs.install_command)
  end
  local has_started, process = pcall(vim.system, { path, "--version" }, { text = true })
  local result = has_started and process:wait(VERSION_TIMEOUT_MS) or { stderr = process }
  if result.code == 0 then
    vim.health.ok(("%s (%s)"):format(vim.trim(result.stdout), path))
  else
    local message = ("%s does not run: %s"):format(path, vim.trim(result.stderr or ""))
    vim.health.error(message, "Install it again: " .. programs.install_command)
  end
end

local function check_server()
  vim.health.start("Language server")
  local name, path = programs.server()
  if name then
    check_program(name, path)
  end
  check_program("ferrule", programs.command_line())
  if not vim.lsp.is_enabled("ferrule") then
    vim.health.warn("The server is not enabled", "Run :FerruleRestart")
  end
  for _, client in ipairs(vim.lsp.get_clients({ name = "ferrule" })) do
    vim.health.info("Running for " .. (client.root_dir or "files outside a project"))
  end
  vim.health.info("Log: " .. vim.lsp.log.get_filename())
end

local function check_parser()
  vim.health.start("Tree-sitter")
  local is_ready, problem = parser.status()
  local advice = parser.compiler() and "Run :FerruleBuildParser"
    or "Install a C compiler, then run :FerruleBuildParser"
  if problem then
    vim.health.error(problem)
  elseif not is_ready then
    vim.health.warn("The parser is not built, so highlighting is simpler", advice)
  elseif parser.is_older_than_grammar() then
    vim.health.warn("The parser is older than the grammar", advice)
  else
    vim.health.ok("The parser is built, and the queries fit it")
  end
end

function M.check()
  if not version.is_supported() then
    return vim.health.error(version.requirement, "Upgrade Neovim")
  end
  check_server()
  check_parser()
end

return M
