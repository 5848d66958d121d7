local t = require("support")

vim.cmd.edit("main.fe")
t.shows(t.told, "ferrule-ls was not found. Install it: pipx install ")
t.contains(t.health(), "ERROR ferrule-ls was not found")
vim.cmd("FerruleRun")
t.contains(t.told(), "ferrule was not found")

-- What `make` installs in the plugin's checkout is found without being on PATH.
local environment = vim.fs.dirname(vim.env.PLUGIN) .. "/.venv"
vim.fn.mkdir(environment)
assert(vim.uv.fs_symlink(vim.env.SCRIPTS, environment .. "/bin"))
vim.cmd("FerruleRestart")
t.has_errors(0, { "non-exhaustive-match" })
local report = t.health()
t.contains(report, "OK ferrule-ls ")
t.contains(report, "OK ferrule ")

-- A restart replaces a running server.
local before = vim.lsp.get_clients()[1].id
vim.cmd("FerruleRestart")
t.becomes(function()
  return vim.tbl_map(function(client)
    return client.id
  end, vim.lsp.get_clients({ bufnr = 0 }))
end, { before + 1 })
t.has_errors(0, { "non-exhaustive-match" })
