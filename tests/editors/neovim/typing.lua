-- Types every example without its indentation, with and without a plugin that closes braces.
local t = require("support")

vim.lsp.enable("ferrule", false)

local root = vim.fs.dirname(vim.env.PLUGIN)
local programs = vim.fn.glob(root .. "/examples/**/*.fe", false, true)
assert(#programs > 0, "no examples were found")
table.insert(programs, root .. "/tests/editors/typed/layouts.fe")

local function keys_for(lines, closes_braces)
  local keys = { "i" }
  for number, line in ipairs(lines) do
    local text, above = vim.trim(line), lines[number - 1]
    if closes_braces and text:find("^}") then
      keys[#keys + 1], text = "<Down><End>", text:sub(2)
    elseif above and closes_braces and above:find("{$") then
      keys[#keys + 1] = "<CR>}<C-O>O"
    elseif above then
      -- Neovim continues a comment, and its users delete what they don't want.
      keys[#keys + 1] = above:find("^%s*//") and "<CR><C-U><C-F>" or "<CR>"
    end
    keys[#keys + 1] = text:gsub("<", "<lt>")
  end
  return table.concat(keys) .. "<Esc>"
end

local wrong = {}
for _, program in ipairs(programs) do
  local lines = vim.fn.readfile(program)
  for _, closes_braces in ipairs({ false, true }) do
    vim.cmd("enew! | setfiletype ferrule")
    t.press(keys_for(lines, closes_braces))
    for number, line in ipairs(lines) do
      local found = vim.fn.getline(number)
      if found ~= line then
        wrong[#wrong + 1] = ("%s:%d: %q"):format(vim.fs.basename(program), number, found)
        break
      end
    end
  end
end
t.equal(wrong, {})
