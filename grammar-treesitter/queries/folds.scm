[
  (block)
  (match_arms)
  (parameters)
  (arguments)
  (array_literal)
  (field_initializers)
  (import_list)
  (type_declaration)
  (error_declaration)
  (domain_declaration)
  (component_declaration)
  (block_comment)
] @fold

(import_declaration)+ @fold

(doc_comment)+ @fold
