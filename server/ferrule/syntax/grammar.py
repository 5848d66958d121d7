"""The tree-sitter parser."""

from tree_sitter import Language, Node, Parser

from ferrule.syntax._grammar import language

LANGUAGE = Language(language())

FOREIGN_KINDS = frozenset(
    kind
    for kind in map(LANGUAGE.node_kind_for_id, range(LANGUAGE.node_kind_count))
    if kind and kind.startswith("foreign_")
)
"""The kinds of node that stand for other languages' spellings."""

_parser = Parser(LANGUAGE)


def parse(code: str) -> Node:
    """Parses a skeleton (see `skeleton.py`), whose byte offsets are code-point offsets."""
    return _parser.parse(code.encode("ascii")).root_node
