local t = require("support")

vim.lsp.enable("ferrule", false)

local INDENTED = [[
type Event =
  /// A key went down.
  | Key {
      code: u32,
      text: String
    }
  | Quit;

function handle(
  event: Event,
  count: u32
) -> u32 {
  if count > 1
    && count < 9
  {
    log("a { in a string", '{'); // a ( in a comment
  } else if count > 20 ||
    count == 0 {
    /* a { in /* nested */ comments ( */
    log("\"{");
  }
  const total = items
    .first()
    + 1;
  ensure total > 0
    else err Empty;
  return match event {
    Key { code: 1, .. }
      | Quit -> {
      0
    }
    -1 -> 1;
    Key { code, .. }
      where code > 9 ->
      fold(items, 0, function(sum: u32, item: u32) -> u32 {
        sum + item
      });
  };
}]]

vim.cmd.edit("indented.fe")
vim.fn.setline(1, vim.tbl_map(vim.trim, vim.split(INDENTED, "\n")))
t.press("gg=G")
t.equal(t.text(), INDENTED)

-- The same holds while typing, when the brackets are still open.
vim.cmd("enew! | setfiletype ferrule")
t.press("i/// One.<CR>Two.<CR><C-U>type T =<CR>| A<CR>| B;<CR>")
t.press("Afunction f() {<CR>match x {<CR>A -> 1;<CR>}<CR>g(<CR>1<CR>);<Esc>")
t.press("gcc")
t.equal(vim.split(t.text(), "\n"), {
  "/// One.",
  "/// Two.",
  "type T =",
  "  | A",
  "  | B;",
  "function f() {",
  "  match x {",
  "    A -> 1;",
  "  }",
  "  g(",
  "    1",
  "  // );",
})

vim.cmd("edit! main.fe | silent make")
local problems = vim.fn.getqflist()
t.equal({ #problems, problems[1].lnum, problems[1].col, problems[1].type }, { 1, 5, 10, "e" })
t.contains(problems[1].text, "non-exhaustive-match")

vim.cmd("setlocal filetype=text")
t.equal({ vim.bo.shiftwidth, vim.bo.indentexpr, vim.o.makeprg }, { 8, "", "make" })

-- Every command has help, and the committed tags are those of the help file.
for name in pairs(vim.api.nvim_get_commands({})) do
  if vim.startswith(name, "Ferrule") then
    vim.cmd.help(":" .. name)
    t.contains(vim.api.nvim_get_current_line(), "*:" .. name .. "*")
  end
end
vim.fn.mkdir("doc")
vim.uv.fs_copyfile(vim.env.PLUGIN .. "/doc/ferrule.txt", "doc/ferrule.txt")
vim.cmd.helptags("doc")
t.equal(vim.fn.readfile(vim.env.PLUGIN .. "/doc/tags"), vim.fn.readfile("doc/tags"))
