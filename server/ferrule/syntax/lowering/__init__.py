"""From a tree-sitter tree without errors to the syntax tree."""
