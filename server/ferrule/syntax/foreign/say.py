"""`say`, and the `{…}` in its strings."""

import re

from tree_sitter import Node

from ferrule.syntax.foreign.forms import Form, with_fix, without_fix
from ferrule.syntax.foreign.item_source import Source, replace, standing_for
from ferrule.syntax.foreign.queries import walk
from ferrule.syntax.foreign.writer import Change
from ferrule.syntax.grammar import parse
from ferrule.syntax.skeleton import skeleton_of
from ferrule.syntax.source_map import Copy, Piece

_PART = re.compile(r"\\u\{\w*\}|\\.|\{([^{}]*)\}|[{}]", re.DOTALL)
_MESSAGE = "Ferrule has no `say`: `println` writes a line, and `format` fills values in"
_HELP = 'write `println(format("twice {} is {}", n, n * 2))`'


class Interpolated(Copy):
    """Code that is copied out of a string. Its skeleton is filler, and has to be made anew."""

    __slots__ = ()


def say(source: Source, node: Node) -> Form:
    keyword, value = node.children
    strings = [each for each in walk(value, ("block", "foreign_say")) if each.type == "string"]
    formats = [_formatted(source, string) for string in strings]
    changes = [change for change in formats if change and change.pieces]
    text = source.of(value, changes)
    if value.type != "string" and not source.text_of(value).startswith("format("):
        text = ['format("{}", ', *text, ")"]
    whole = [replace(node, standing_for(keyword, "println"), "(", *text, ")")]
    if None in formats:
        help = f"a brace in this text holds no plain expression; {_HELP}"
        return without_fix(keyword, _MESSAGE, help, whole)._replace(is_partial=True)
    builtins = ("println", "format") if changes or value.type != "string" else ("println",)
    return with_fix(keyword, _MESSAGE, "Rewrite with `println`", whole, _HELP)._replace(
        builtins=builtins
    )


def _formatted(source: Source, string: Node) -> Change | None:
    """Wraps the string in `format`. The change is empty if it has no `{…}`, None if one is bad."""
    position, end = string.byte_range
    template: list[Piece] = []
    arguments: list[Piece] = []
    for part in _PART.finditer(source.text, position, end):
        if part.group().startswith("\\"):
            continue
        if part[1] is None or not _is_expression(part[1]):
            return None
        start = part.end(1) - len(part[1].lstrip())
        template += [Copy(position, part.start()), "{}"]
        arguments += [", ", Interpolated(start, start + len(part[1].strip()))]
        position = part.end()
    if not arguments:
        return replace(string)
    return replace(string, "format(", *template, Copy(position, end), *arguments, ")")


def _is_expression(text: str) -> bool:
    code, comments, errors = skeleton_of(text)
    if comments or errors or not code.strip() or len(text) > 1000:
        return False
    root = parse(f"const a = ({code});")
    value = None if root.has_error else root.children[0].child_by_field_name("value")
    return (
        value is not None and value.end_byte == root.end_byte - 1 and value.named_child_count == 1
    )
