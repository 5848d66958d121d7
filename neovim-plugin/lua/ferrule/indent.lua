-- Indents as `ferrule fmt` does. It reads brackets, not a tree: the code is half typed.
local M = {}

local KEEP = -1

local function starts_with_any(text, patterns)
  return vim.iter(patterns):any(function(pattern)
    return text:find("^" .. pattern) ~= nil
  end)
end

local function words(list)
  return vim.tbl_map(function(word)
    return word .. "%f[^%w_]"
  end, vim.split(list, " "))
end

local DECLARATIONS = words("pub function type domain test import")
local BLOCK_HEADS = words("if else while for function pub")
local CONTINUERS = { "[|&+*/%%^<>=?]", "!=", "%-[ >]", "%.[%a_]", "%.$" }
vim.list_extend(CONTINUERS, words("where else with using effects"))

--- A line without its comments and with its literals emptied. `state` carries over what is open.
local function code_of(line, state)
  local kept, position = {}, 1
  while position <= #line do
    local pair = line:sub(position, position + 1)
    local taken = pair:sub(1, 1)
    if state.is_in_string then
      state.is_in_string = taken ~= '"'
      taken = taken == "\\" and pair or taken
    elseif pair == "/*" or (pair == "*/" and state.comment_depth > 0) then
      state.comment_depth = state.comment_depth + (pair == "/*" and 1 or -1)
      taken = pair
    elseif state.comment_depth == 0 then
      if pair == "//" then
        break
      end
      state.is_in_string = taken == '"'
      kept[#kept + 1] = taken
      taken = line:match("^'\\.[^']*'", position) or line:match("^'[^']+'", position) or taken
    end
    position = position + #taken
  end
  return vim.trim(table.concat(kept))
end

--- Whether `code` goes on with the statement, arm or argument that `previous` left unfinished.
local function continues(previous, code)
  if previous == "" or previous:find("[;,{(%[]$") or code:find("^[})%]]") then
    return false
  end
  if previous == "}" and code:find("^else") then
    return false
  end
  local ends_in_operator = previous:find("[=|&+*/%%^-]$")
    or previous:find("[ -][<>]$")
    or previous:find("%f[%w_]where$")
  return ends_in_operator ~= nil or starts_with_any(code, CONTINUERS)
end

--- The indent of the bracket that will close one opened on a line that continues `statement`.
local function closing_indent(statement, code, indent)
  if statement.code:find("^type ") or statement.code:find("^pub type ") then
    return indent + #"| "
  end
  local ends_pattern = code:find("^|.*%->") or code:find("^where .*%->")
  local is_head = ends_pattern or starts_with_any(statement.code, BLOCK_HEADS)
  return is_head and code:find("{$") and statement.indent or indent
end

--- Reads the lines from `first` to before `last`. Returns the innermost open bracket, the last
--- line of code, and the state of comments and strings.
local function read(first, last)
  local state, previous = { comment_depth = 0 }, ""
  local open = { { closing = 0, inside = 0 } }
  for number = first, last - 1 do
    local code, indent = code_of(vim.fn.getline(number), state), vim.fn.indent(number)
    if code ~= "" then
      local bracket, closing = open[#open], indent
      if bracket.statement and continues(previous, code) then
        closing = closing_indent(bracket.statement, code, indent)
      elseif code:find("^} else") and #open > 1 then
        open[#open - 1].statement = { code = code:sub(#"} " + 1), indent = indent }
      else
        bracket.statement = { code = code, indent = indent }
      end
      for mark in code:gmatch("[][(){}]") do
        if mark:find("[[({]") then
          open[#open + 1] = { closing = closing, inside = closing + vim.fn.shiftwidth() }
        elseif #open > 1 then
          closing = table.remove(open).closing
        end
      end
      previous = code
    end
  end
  return open[#open], previous, state
end

--- For 'indentexpr'.
---@param number integer
---@return integer
function M.of_line(number)
  local first = number - 1
  while first > 1 and not starts_with_any(vim.fn.getline(first), DECLARATIONS) do
    first = first - 1
  end
  local bracket, previous, state = read(math.max(first, 1), number)
  if state.is_in_string or state.comment_depth > 0 then
    return KEEP
  end
  local code = code_of(vim.fn.getline(number), state)
  if code:find("^[})%]]") then
    return bracket.closing
  end
  -- A comment lines up with the code that it stands above.
  while code == "" and vim.fn.getline(number):find("^%s*//") do
    number = number + 1
    code = code_of(vim.fn.getline(number), state)
  end
  return bracket.inside + (continues(previous, code) and vim.fn.shiftwidth() or 0)
end

return M
