-- `ferrule run` and `ferrule test` in a terminal. Arguments go as a list, never through a shell.
local failures = require("ferrule.failures")
local programs = require("ferrule.programs")

local M = {}

local BOTTOM_SPLIT = { split = "below", win = -1, height = 12 }

--- The terminal of the last run, which the next one replaces.
local last_terminal = -1

local function fail(message)
  vim.notify(message, vim.log.levels.ERROR)
end

--- Every changed Ferrule file, since the program may import them.
local function save_sources()
  for _, info in ipairs(vim.fn.getbufinfo({ bufmodified = 1 })) do
    local options = vim.bo[info.bufnr]
    if options.filetype == "ferrule" and options.buftype == "" and info.name ~= "" then
      vim.api.nvim_buf_call(info.bufnr, vim.cmd.update)
    end
  end
end

local function open_terminal(command)
  local terminal = vim.api.nvim_create_buf(false, true)
  vim.bo[terminal].bufhidden = "wipe"
  local window = vim.fn.bufwinid(last_terminal)
  if window == -1 then
    window = vim.api.nvim_open_win(terminal, false, BOTTOM_SPLIT)
  else
    vim.api.nvim_win_set_buf(window, terminal)
  end
  last_terminal = terminal
  vim.api.nvim_set_current_win(window)
  local report_file, cwd = vim.fn.tempname(), vim.fn.getcwd()
  failures.clear()
  vim.fn.jobstart(command, {
    term = true,
    env = { FERRULE_REPORT_FILE = report_file },
    on_exit = function()
      if terminal == last_terminal then
        failures.show(report_file, cwd)
      end
      os.remove(report_file)
    end,
  })
  vim.cmd.startinsert()
end

--- Saves the sources and finds `ferrule`, or tells the user why nothing can run.
---@return string? path
function M.prepare()
  local program = programs.command_line()
  if not program then
    return fail(programs.not_found("ferrule"))
  end
  local is_saved, problem = pcall(save_sources)
  if not is_saved then
    return fail("Nothing was run, as a file was not saved: " .. problem:gsub("^.-(E%d+:)", "%1"))
  end
  return program
end

local function run(buffer, subcommand, arguments)
  local file = vim.api.nvim_buf_get_name(buffer)
  if vim.bo[buffer].filetype ~= "ferrule" then
    return fail("Open a Ferrule file to run it.")
  elseif file == "" then
    return fail("Save this buffer to a file to run it.")
  end
  local program = M.prepare()
  if program then
    open_terminal(vim.list_extend({ program, subcommand, file }, arguments))
  end
end

---@param buffer integer
---@param arguments string[] for the program
function M.program(buffer, arguments)
  run(buffer, "run", arguments)
end

---@param buffer integer
---@param name string? of the only test to run
function M.tests(buffer, name)
  run(buffer, "test", name and { "--exact", "--filter=" .. name } or {})
end

return M
