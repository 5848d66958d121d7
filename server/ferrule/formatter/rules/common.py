"""Lays out a node with its comments, and joins nodes in a line.

A comment goes outside the largest node that starts or ends at its token, so that a comment above
or behind a statement breaks nothing within it.
"""

from collections.abc import Callable, Sequence

from ferrule.formatter.layout import (
    BLANK_LINE,
    HARD_LINE,
    SPACE,
    Hang,
    Indent,
    Layout,
    PlacedComment,
)
from ferrule.syntax.concrete_tree import Node, Token

Rule = Callable[[Node], Layout]

RULES: dict[str, Rule] = {}
"""The rule for each kind of node. `__init__.py` fills it from the other modules here."""

_NO_SPACE_BEFORE = frozenset([",", ";", ":", ".", ")", "]"])
_NO_SPACE_AFTER = frozenset(["(", "[", ".", "..."])
_ATTACHED = frozenset(["parameters", "type_parameters", "type_arguments", "empty_statement"])


class UnknownNode(Exception):
    def __init__(self, node: Node) -> None:
        self.node = node


def lay_out(node: Node, rule: Rule | None = None) -> Layout:
    """Call this once for a node: it takes the node's comments."""
    rule = rule or RULES.get(node.kind)
    if rule is None:
        raise UnknownNode(node)
    if node.first.leading is None and node.last.trailing is None:
        return rule(node)
    before, after = take_leading(node.first), take_trailing(node.last)
    return [before, rule(node), after]


def take_leading(token: Token) -> list[Layout]:
    comments, token.leading = token.leading or [], None
    parts: list[Layout] = []
    for comment in comments:
        parts.append(
            PlacedComment(comment, starts_line=comment.newlines_after > 0, takes_room=True)
        )
        parts.append(BLANK_LINE if comment.newlines_after > 1 else SPACE)
    return parts


def take_trailing(token: Token) -> list[Layout]:
    """Code isn't broken to make room for the comment behind it."""
    comment, token.trailing = token.trailing, None
    return [PlacedComment(comment, starts_line=False, takes_room=False)] if comment else []


def words(nodes: Sequence[Node]) -> list[Layout]:
    """Joins nodes with spaces, but puts none before a comma or just inside brackets."""
    parts: list[Layout] = []
    previous = None
    for node in nodes:
        if previous is not None and _is_spaced(previous, node):
            parts.append(space_before(node))
        parts.append(lay_out(node))
        previous = node
    return parts


def tight(nodes: Sequence[Node]) -> list[Layout]:
    """Joins nodes with a space only after each comma."""
    parts: list[Layout] = []
    for index, node in enumerate(nodes):
        if index and nodes[index - 1].word == "," and node.word not in (")", "]", ">"):
            parts.append(SPACE)
        parts.append(lay_out(node))
    return parts


def space_before(node: Node) -> Layout:
    """A `{` or an `else` that a comment pushes down is no continuation, and isn't indented."""
    is_pushed_down = node.first.is_after_comment_line and node.first.text in ("{", "else")
    return HARD_LINE if is_pushed_down else SPACE


def line_before(node: Node) -> Layout:
    """A line break, with one blank line if the author left any."""
    return BLANK_LINE if node.first.newlines_before > 1 else HARD_LINE


def hanging(nodes: Sequence[Node], is_eager: bool, opener: Token | None = None) -> Layout:
    """Lays out the value that follows `=` or `->`."""
    if nodes[0].first.is_after_comment_line:
        return Indent([HARD_LINE, words(nodes)])
    if nodes[0].first.text in ("{", "["):
        return [SPACE, words(nodes)]
    return Hang(words(nodes), is_eager, opener)


def index_of(nodes: Sequence[Node], word: str) -> int:
    """Where `word` is among `nodes`, else their count."""
    return next((index for index, node in enumerate(nodes) if node.word == word), len(nodes))


def _is_spaced(previous: Node, node: Node) -> bool:
    return not (
        node.word in _NO_SPACE_BEFORE or node.kind in _ATTACHED or previous.word in _NO_SPACE_AFTER
    )
