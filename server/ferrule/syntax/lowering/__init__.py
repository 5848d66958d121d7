"""Turns a tree-sitter tree that has no errors into the syntax tree of `ast.py`."""
