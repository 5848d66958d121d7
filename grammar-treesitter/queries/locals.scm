[
  (source_file)
  (function_declaration)
  (function_expression)
  (lambda)
  (block)
  (for_expression)
  (match_arm)
] @local.scope

(parameter name: (identifier) @local.definition)

(lambda parameters: (identifier) @local.definition)

(lambda_parameters (identifier) @local.definition)

(const_declaration name: (identifier) @local.definition)

(var_statement name: (identifier) @local.definition)

(for_expression name: (identifier) @local.definition)

; In a pattern, a capitalised name is a variant, and any other name binds.
([
  (const_statement pattern: (identifier) @local.definition)
  (match_arm pattern: (identifier) @local.definition)
  (field_pattern pattern: (identifier) @local.definition)
  (array_pattern (identifier) @local.definition)
  (parenthesized_pattern (identifier) @local.definition)
]
  (#not-match? @local.definition "^[A-Z]"))

(field_pattern name: (identifier) @local.definition !pattern)

(named_pattern name: (identifier) @local.definition)

(named_rest name: (identifier) @local.definition)

; Only names in an expression refer to a local: a field of the same name does not.
(_expression/identifier) @local.reference

(field_initializer name: (identifier) @local.reference !value)
