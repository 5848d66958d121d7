; Captures have Neovim's names. Where two patterns take the same node, the later one wins.

; Names, by their spelling. The patterns further down know more.

(identifier) @variable

(field_expression field: (identifier) @variable.member)

((identifier) @constructor
  (#match? @constructor "^[A-Z]"))

((identifier) @constant
  (#match? @constant "^[A-Z][A-Z0-9_]+$"))

((identifier) @variable.builtin
  (#eq? @variable.builtin "self"))

(field_expression
  value: (identifier) @type
  (#match? @type "^[A-Z].*[a-z]"))

; Modules

(module_path (identifier) @module)

(named_type module: (identifier) @module)

(function_declaration namespace: (identifier) @module)

(const_declaration namespace: (identifier) @module)

(import_name
  (identifier) @type
  (#match? @type "^[A-Z].*[a-z]"))

; Functions

(function_declaration name: (identifier) @function)

(call_expression function: (identifier) @function.call)

(call_expression function: (field_expression field: (identifier) @function.method.call))

(intrinsic_name) @function.builtin

(parameter name: (identifier) @variable.parameter)

(lambda parameters: (identifier) @variable.parameter)

(lambda_parameters (identifier) @variable.parameter)

; Types

(named_type name: (identifier) @type)

(type_parameter name: (identifier) @type)

(constraint name: (identifier) @type)

(infer_type (identifier) @type)

(derive (identifier) @type)

(template_type) @type

(type_declaration name: (identifier) @type.definition)

(error_declaration name: (identifier) @type.definition)

(domain_declaration name: (identifier) @type.definition)

(named_type
  name: (identifier) @type.builtin
  (#any-of? @type.builtin
    "i8" "i16" "i32" "i64" "i128" "u8" "u16" "u32" "u64" "u128" "usize" "f32" "f64"
    "Bool" "Char" "String" "Bytes" "Unit" "Never"))

; A cast.
(call_expression
  function: (identifier) @type.builtin
  (#match? @type.builtin "^([iu](8|16|32|64|128)|usize|f32|f64|Char)$"))

; Variants, fields and constants

(variant name: (identifier) @constructor)

(record_literal name: (identifier) @constructor)

(variant_pattern name: (identifier) @constructor)

(scoped_name (identifier) @type)

(scoped_name (identifier) @constructor .)

(field_declaration name: (identifier) @variable.member)

(field_initializer name: (identifier) @variable.member value: (_))

(field_pattern name: (identifier) @variable.member pattern: (_))

(const_declaration name: (identifier) @constant)

(static_declaration name: (identifier) @constant)

(effects_clause (identifier) @label)

(effect_spread (identifier) @label)

(wildcard_pattern) @character.special

; Literals and comments

(integer) @number

(float) @number.float

(boolean) @boolean

(null) @constant.builtin

(character) @character

[(string) (bytes)] @string

(escape) @string.escape

(store_address) @string.special.url

[(line_comment) (block_comment)] @comment

(doc_comment) @comment.documentation

"@allow" @attribute

(attribute (identifier) @attribute)

(directive) @attribute

; Keywords. One that is used as a name is an `identifier`, so these patterns pass it by.

[
  "as" "asm" "async" "capability" "clobber" "component" "const" "context" "defer" "derive"
  "effects" "impl" "infer" "interface" "map" "static" "test" "using" "var" "wasm" "c" "with"
] @keyword

[
  "cap" "capsule" "comptime" "copy" "export" "extern" "inout" "move" "mut" "out" "packed" "pub"
  "unsafe" "volatile"
  (export_modifier)
] @keyword.modifier

["import" "package" "use"] @keyword.import

["domain" "error" "type"] @keyword.type

"function" @keyword.function

["else" "if" "match" "then" "where"] @keyword.conditional

["for" "in" "while" (break_expression) (continue_expression)] @keyword.repeat

"return" @keyword.return

["check" "ensure" "err" "map_error" "ok"] @keyword.exception

["includes" "is"] @keyword.operator

(variant_pattern
  name: (identifier) @keyword.exception
  (#any-of? @keyword.exception "ok" "err"))

; Other languages' spellings are errors, but read better in colour until they are rewritten.

["case" "catch" "default" "fn" "func" "let" "loop" "matches" "range" "say" "switch" "try"] @keyword

(foreign_function name: (identifier) @function)

["!==" ":=" "::" "===" (foreign_compound_operator)] @operator

; Operators and punctuation

[
  "!" "!=" "%" "&" "&&" "*" "+" "++" "-" "->" ".." "..." "..=" "/" "<" "<<" "<=" "=" "==" "=>" ">"
  ">=" ">>" "?" "^" "|" "||" "~"
  (rest_pattern)
] @operator

["(" ")" "[" "]" "{" "}"] @punctuation.bracket

(type_arguments ["<" ">"] @punctuation.bracket)

(type_parameters ["<" ">"] @punctuation.bracket)

["," "." ":" ";"] @punctuation.delimiter
