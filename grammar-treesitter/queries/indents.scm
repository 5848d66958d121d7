; Captures are those of nvim-treesitter.

[
  (block)
  (match_arms)
  (parameters)
  (parameter_types)
  (arguments)
  (array_literal)
  (array_pattern)
  (field_initializers)
  (record_pattern)
  (record_type)
  (domain_variants)
  (import_list)
  (parenthesized_expression)
  (component_declaration)
] @indent.begin

(type_declaration definition: (union_type)) @indent.begin

(domain_declaration members: (_)) @indent.begin

(type_declaration definition: (union_type) ";" @indent.end)

(domain_declaration members: (_) ";" @indent.end)

[")" "]" "}"] @indent.branch @indent.end

[(block_comment) (string) (bytes)] @indent.auto
