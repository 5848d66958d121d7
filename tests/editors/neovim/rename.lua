local t = require("support")

vim.cmd.edit("main.fe")
local main = vim.api.nvim_get_current_buf()
t.has_errors(main, { "non-exhaustive-match" })

-- A pull changes a closed file and brings a new one. On Linux, Neovim tells the server nothing.
local shapes = { "// a new header comment", unpack(vim.fn.readfile("shapes.fe")) }
vim.fn.writefile(shapes, "shapes.fe")
vim.fn.writefile({ "import shapes { Shape };" }, "new.fe")

t.go_to("Shape) ->")
vim.lsp.buf.rename("Figure")
t.shows(t.text, "shape: Figure")
vim.cmd("silent wall")
shapes[3] = "pub type Figure ="
t.equal(vim.fn.readfile("shapes.fe"), shapes)
t.equal(vim.fn.readfile("new.fe"), { "import shapes { Figure };" })

-- The server notices a change to a closed file by itself.
vim.cmd.bwipeout("shapes.fe")
vim.fn.writefile({ "pub type Figure = | Circle { radius: f64 };" }, "shapes.fe")
t.has_errors(main, {})
