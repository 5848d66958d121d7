; Captures are those of nvim-treesitter-textobjects.

[(function_declaration) (function_expression) (test_declaration) (lambda)] @function.outer

(function_declaration body: (block "{" (_)+ @function.inner "}"))

(function_expression body: (block "{" (_)+ @function.inner "}"))

(test_declaration body: (block "{" (_)+ @function.inner "}"))

(lambda body: (_) @function.inner)

[(type_declaration) (error_declaration) (domain_declaration)] @class.outer

(type_declaration definition: (_) @class.inner)

(error_declaration fields: (_) @class.inner)

(domain_declaration [(domain_variants) (error_union)] @class.inner)

[(if_expression) (match_expression)] @conditional.outer

(if_expression consequence: (block "{" (_)+ @conditional.inner "}"))

(if_expression alternative: (block "{" (_)+ @conditional.inner "}"))

(match_arm) @conditional.inner

[(for_expression) (while_expression)] @loop.outer

(for_expression body: (block "{" (_)+ @loop.inner "}"))

(while_expression body: (block "{" (_)+ @loop.inner "}"))

(while_expression case: (match_condition arms: (match_arms (match_arm) @loop.inner)))

(block) @block.outer

(block "{" (_)+ @block.inner "}")

(call_expression) @call.outer

(call_expression arguments: (arguments) @call.inner)

(parameters (parameter) @parameter.inner @parameter.outer . ","? @parameter.outer)

(arguments (_) @parameter.inner @parameter.outer . ","? @parameter.outer)

(type_parameters (_) @parameter.inner @parameter.outer . ","? @parameter.outer)

(type_arguments (_) @parameter.inner @parameter.outer . ","? @parameter.outer)

(return_expression) @return.outer

(return_expression value: (_) @return.inner)

[(line_comment) (doc_comment) (block_comment)] @comment.outer
