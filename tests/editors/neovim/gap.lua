local t = require("support")

vim.cmd.edit("main.fe")
local main, window = vim.api.nvim_get_current_buf(), vim.api.nvim_get_current_win()

-- The gap is reported.
t.has_errors(main, { "non-exhaustive-match" })
t.contains(vim.diagnostic.get(main)[1].message, "Rect")

-- `K` hovers.
t.go_to("area(Circle")
t.press("K")
t.shows(function()
  local popup = vim.b[main].lsp_floating_preview
  return popup and t.text(vim.api.nvim_win_get_buf(popup)) or ""
end, "How much of the plane a shape covers.")

-- `gra` offers the fix, which closes the gap.
function vim.ui.select(items, options, choose)
  choose(vim.iter(items):find(function(item)
    return vim.startswith(options.format_item(item), "Add missing arms")
  end))
end
t.go_to("match shape")
t.press("gra")
t.shows(t.text, '\n    Point -> panic("todo");\n  };')
t.has_errors(main, {})

--- Waits for the run in the current window to end, and goes back to the source.
local function output_of_run()
  t.equal(vim.bo.buftype, "terminal")
  t.shows(t.text, "[Process exited")
  local output = t.text()
  vim.api.nvim_set_current_win(window)
  return output
end

-- Running saves the fix first.
vim.cmd("FerruleRun")
t.contains(output_of_run(), "the area is 12")

-- The lenses are shown, and run just their own test.
local function lenses()
  local shown = {}
  for _, lens in ipairs(vim.lsp.codelens.get(main)) do
    local row = lens.range.start.line
    local marks = vim.api.nvim_buf_get_extmarks(main, -1, { row, 0 }, { row, 0 }, {
      details = true,
      type = "virt_text",
    })
    shown[vim.fn.getbufoneline(main, row + 1):sub(1, 13)] = marks[1] and marks[1][4].virt_text[1][1]
  end
  return shown
end
local ALL_LENSES =
  { ["function main"] = "Run", ["test \"it's $H"] = "Run test", ['test "a wrong'] = "Run test" }
for _, run in ipairs({
  { place = "function main", output = "the area is 12" },
  { place = "unit", output = "1 passed" },
  { place = "a wrong one", output = "[Process exited 1]" },
}) do
  t.becomes(lenses, ALL_LENSES)
  t.go_to(run.place)
  vim.lsp.codelens.run()
  t.contains(output_of_run(), run.output)
end
vim.cmd("FerruleTest it's $HOME; `a` unit")
local output = output_of_run()
t.contains(output, "1 passed")
t.contains(output, "[Process exited 0]")

-- An unsaved variant in another file opens a new gap in this one.
vim.cmd.split("shapes.fe")
t.go_to("| Point")
vim.fn.append(vim.fn.line(".") - 1, "  | Line")
t.has_errors(main, { "non-exhaustive-match" })
t.equal(#vim.lsp.get_clients(), 1)
t.equal(t.notices, {})
