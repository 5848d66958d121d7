"""Lays out lists and whatever else stands between brackets."""

from collections.abc import Sequence

from ferrule.formatter.layout import (
    BLANK_LINE,
    HARD_LINE,
    LINE,
    SOFT_LINE,
    SPACE,
    Group,
    Hug,
    Indent,
    Layout,
    Line,
)
from ferrule.formatter.rules.common import Rule, lay_out, line_before, take_leading, words
from ferrule.syntax.concrete_tree import Node, Token

_FILLED_WIDTH = 16
"""Literals and names up to this long share their lines in a broken list."""


def bracketed(opener: Node, content: list[Layout], closer: Node, line: Line) -> list[Layout]:
    """`line` goes just inside each bracket. The caller chooses the group that it breaks with."""
    if closer.first.is_after_comment_line:
        line = HARD_LINE
    inside: list[Layout] = [line, content] if content else []
    if closer.first.leading:
        inside += [line_before(closer) if content else HARD_LINE, take_leading(closer.first)[:-1]]
    if not inside and not line.is_hard:
        is_padded = opener.word == "{" and opener.last.trailing is not None
        return [lay_out(opener), SPACE if is_padded else [], lay_out(closer)]
    return [lay_out(opener), Indent(inside), line, lay_out(closer)]


def stacked(opener: Node, members: Sequence[Node], closer: Node) -> Layout:
    """One member a line, with any separator behind it."""
    content: list[Layout] = []
    for member in members:
        is_separator = member.word in (",", ";") or member.kind == "empty_statement"
        if content and (not is_separator or member.first.is_after_comment_line):
            content.append(line_before(member))
        content.append(lay_out(member))
    return bracketed(opener, content, closer, HARD_LINE if members else LINE)


def comma_list(node: Node) -> list[Layout]:
    """The caller groups the result. A trailing comma puts each member on a line of its own."""
    opener, *inner, closer = node.children
    members = _members(inner)
    line = _padding(opener, inner)
    content: list[Layout] = []
    for member in members:
        if content:
            is_set_apart = member[0].first.newlines_before > 1 and line.is_hard
            content.append(BLANK_LINE if is_set_apart else LINE)
        content.append(words(member))
    return bracketed(opener, content, closer, line)


def are_short_tokens(nodes: Sequence[Node]) -> bool:
    """Whether each node is one short token. A signed number counts as one."""
    for node in nodes:
        is_signed = node.kind in ("unary_expression", "negative_literal")
        inner = node.children[-1] if is_signed else node
        if inner.first is not inner.last or len(inner.first.text) > _FILLED_WIDTH:
            return False
    return True


def opener_to_hug(node: Node) -> Token | None:
    """The bracket at which `node` can break while what is around it stays on its line."""
    while node.kind in _ENDING_IN_BODY:
        node = node.children[-1]
    has_content = len(node.children) > 2 or node.last.is_after_comment_line
    return node.first if node.kind in _BODIES and has_content else None


_BODIES = frozenset(["block", "match_arms", "field_initializers", "array_literal"])
_ENDING_IN_BODY = frozenset(
    [
        "async_block",
        "err_expression",
        "function_expression",
        "lambda",
        "match_expression",
        "ok_expression",
        "record_literal",
        "unsafe_block",
    ]
)


def _list(node: Node) -> Layout:
    return Group(comma_list(node))


def _filled_list(node: Node) -> Layout:
    """Short members fill their lines, but the rows of a table are kept."""
    opener, *inner, closer = node.children
    if not are_short_tokens(inner):
        return _list(node)
    line = _padding(opener, inner)
    content: list[Layout] = []
    for member in _members(inner):
        first = member[0].first
        if content:
            starts_row = first.is_after_comment_line or (line.is_hard and first.newlines_before)
            content.append(line_before(member[0]) if starts_row else Group(LINE))
        content.append(words(member))
    return Group(bracketed(opener, content, closer, line))


def _arguments(node: Node) -> Layout:
    opener, *inner, closer = node.children
    hugged = _argument_to_hug(inner)
    if hugged is None or inner[-1].last.trailing or opener.last.trailing or closer.first.leading:
        return _list(node)
    members = [words(member) for member in _members(inner)]
    broken: list[Layout] = [part for member in members for part in (LINE, member)]
    joined: list[Layout] = [part for member in members for part in (SPACE, member)]
    hug = Hug([opener.first, joined[1:], closer.first], hugged)
    return Group(bracketed(opener, broken[1:], closer, SOFT_LINE), hug)


def _argument_to_hug(inner: list[Node]) -> Token | None:
    if len(inner) == 1 and inner[0].kind == "call_expression":
        arguments = inner[0].children[-1]
        return arguments.first if len(arguments.children) > 2 else None
    if not inner or any(each.kind == "function_expression" for each in inner[:-1]):
        return None
    return opener_to_hug(inner[-1])


def _parenthesized(node: Node) -> Layout:
    opener, inner, closer = node.children
    if inner.first.is_after_comment_line or closer.first.is_after_comment_line:
        return bracketed(opener, [lay_out(inner)], closer, HARD_LINE)
    return words(node.children)


def _members(inner: list[Node]) -> list[list[Node]]:
    """Splits a list into its members, each with its comma."""
    members: list[list[Node]] = []
    for index, node in enumerate(inner):
        if index == 0 or inner[index - 1].word == ",":
            members.append([])
        members[-1].append(node)
    return members


def _padding(opener: Node, inner: list[Node]) -> Line:
    """The line just inside a list's brackets. The author's break after `{` or `[` is kept."""
    if inner:
        is_broken = opener.word != "(" and inner[0].first.newlines_before > 0
        # `{ x, }` needs its comma to be a record.
        needs_comma = len(inner) == 2 and opener.word == "{" and inner[0].first is inner[0].last
        if is_broken or (inner[-1].word == "," and not needs_comma):
            return HARD_LINE
    return LINE if opener.word == "{" else SOFT_LINE


RULES: dict[str, Rule] = {
    "arguments": _arguments,
    "array_literal": _filled_list,
    "array_pattern": _filled_list,
    "asm_bindings": _list,
    "field_initializers": _list,
    "import_list": _filled_list,
    "parameter_types": _list,
    "parameters": comma_list,
    "parenthesized_expression": _parenthesized,
    "record_pattern": _list,
    "record_type": _list,
}
