-- Takes suggestions by their keys, in a second Neovim, since this one can't wait in Insert mode.
local t = require("support")

local user = vim.fn.jobstart({
  vim.v.progpath,
  "--embed",
  "--headless",
  "--clean",
  "-n",
  "--cmd",
  "lua vim.opt.runtimepath:prepend(vim.env.PLUGIN)",
}, { rpc = true })

local function ask(code, ...)
  return vim.rpcrequest(user, "nvim_exec_lua", code, { ... })
end

local function press(keys)
  vim.rpcrequest(user, "nvim_input", keys)
end

local function text()
  return ask("return table.concat(vim.fn.getline(1, '$'), '\\n')")
end

local files = 0

--- Opens a new file with this text, and starts to insert where `$0` stands.
local function start(program)
  files = files + 1
  local name = ("typed%d.fe"):format(files)
  vim.fn.writefile(vim.split(program, "\n"), name)
  press(("<C-\\><C-N>:edit! %s<CR>"):format(name))
  t.becomes(function()
    return ask("return { vim.fn.bufname(), vim.bo.omnifunc }")
  end, { name, "v:lua.vim.lsp.omnifunc" })
  press("/$0<CR>2s")
end

--- Waits until this suggestion heads the list, and takes it.
local function take(label)
  t.becomes(function()
    return ask("return (vim.fn.complete_info({ 'items' }).items[1] or {}).abbr")
  end, label)
  press("<C-Y>")
end

local PERSON = "type Person = { age: u8 };\n"
local BELOW = "\n\nfunction below() {}"

-- An empty arm in open braces is offered its pattern, and the cursor goes to the body.
local arms = PERSON .. "function f(p: Person) -> u8 {\n  return match p {\n    "
start(arms .. "$0" .. BELOW)
press("<C-X><C-O>")
take("Person { age }")
press("age")
t.becomes(text, arms .. "Person { age } -> age;" .. BELOW)

-- In a record pattern, only the field is finished.
start(arms .. "$0" .. BELOW)
press("Person { a<C-X><C-O>")
take("age")
press(" } -> age;")
t.becomes(text, arms .. "Person { age } -> age;" .. BELOW)

-- A postfix template takes the whole expression.
start("function f(n: u8) {\n  $0\n}")
press("1 <lt> n.if<C-X><C-O>")
take("if")
press("return;")
t.becomes(text, "function f(n: u8) {\n  if 1 < n {\n    return;\n  }\n}")

-- A name from another module brings its import.
start("function f(s: $0) {}")
press("Shap<C-X><C-O>")
take("Shape")
t.becomes(text, "import shapes { Shape };\n\nfunction f(s: Shape) {}")

-- A suggestion of several words goes in whole.
start("function f() with $0 {}")
press("<C-X><C-O>")
take("cap io: Io")
t.becomes(text, "function f() with cap io: Io {}")

-- The plugin leaves it to the user whether the list opens by itself.
start(PERSON .. "function f(p: Person) -> u8 {\n  $0\n}")
ask([[
  vim.o.completeopt = "menuone,noinsert"
  vim.lsp.completion.enable(true, vim.lsp.get_clients()[1].id, 0, { autotrigger = true })
]])
press("p.")
take("age")
t.becomes(text, PERSON .. "function f(p: Person) -> u8 {\n  p.age\n}")

vim.fn.jobstop(user)
