local t = require("support")

vim.lsp.enable("ferrule", false)
vim.cmd.edit("main.fe")

local function syntax_at(text)
  t.go_to(text)
  return vim.fn.synIDattr(vim.fn.synID(vim.fn.line("."), vim.fn.col("."), true), "name")
end

t.equal(syntax_at("match"), "ferruleKeyword")
t.equal(syntax_at("test"), "ferruleKeyword")
t.equal(syntax_at("the area"), "ferruleString")
t.equal(syntax_at("How much"), "ferruleDocComment")
t.equal(syntax_at("3.0"), "ferruleNumber")
t.contains(t.health(), "The parser is not built")

vim.env.CC = "false"
vim.cmd("FerruleBuildParser")
t.contains(t.told(), "was not built")
vim.env.CC = nil
vim.cmd("FerruleBuildParser")
t.contains(t.told(), "Built the Ferrule parser.")
t.contains(t.health(), "The parser is built")

local function capture_at(text)
  t.go_to(text)
  vim.treesitter.get_parser():parse(true)
  local captures = vim.treesitter.get_captures_at_cursor()
  return captures[#captures]
end

t.equal(capture_at("match"), "keyword.conditional")
t.equal(capture_at("area(shape"), "function")
t.equal(capture_at("Circle"), "constructor")
t.equal(capture_at("f64"), "type.builtin")
t.equal(capture_at("How much"), "comment.documentation")

-- Every query compiles, and finds what it is for.
local function captured(query_name, capture)
  local query = assert(vim.treesitter.query.get("ferrule", query_name))
  local first_lines = {}
  for id, node in query:iter_captures(vim.treesitter.get_parser():parse()[1]:root(), 0) do
    if query.captures[id] == capture then
      table.insert(first_lines, vim.treesitter.get_node_text(node, 0):match("[^\n]*"))
    end
  end
  return first_lines
end

t.equal(captured("locals", "local.definition"), { "shape", "radius", "io" })
t.equal(captured("textobjects", "conditional.outer"), { "match shape {" })
t.equal(captured("textobjects", "function.inner")[1], "return match shape {")
t.equal(captured("tags", "definition.function")[1], "function area(shape: Shape) -> f64 {")
t.equal(captured("indents", "indent.begin")[1], "{ Shape }")
vim.wo.foldexpr = "v:lua.vim.treesitter.foldexpr()"
vim.wo.foldmethod = "expr"
t.go_to("Circle { radius }")
t.equal(vim.fn.foldlevel("."), 2)

-- Queries that are newer than the parser cost the colours of tree-sitter, and nothing else.
vim.treesitter.query.set("ferrule", "highlights", "(a_later_node) @keyword")
vim.cmd.edit("shapes.fe")
t.shows(t.told, "out of date: run :FerruleBuildParser")
t.equal(syntax_at("pub"), "ferruleKeyword")
