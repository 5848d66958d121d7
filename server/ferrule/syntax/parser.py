"""The tree-sitter parser."""

from tree_sitter import Language, Node, Parser

from ferrule.syntax._grammar import language

LANGUAGE = Language(language())

_parser = Parser(LANGUAGE)


def parse(code: str) -> Node:
    """Parses a skeleton (see `skeleton.py`), whose byte offsets are code-point offsets."""
    return _parser.parse(code.encode("ascii")).root_node
