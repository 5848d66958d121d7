"""The skeleton of an item: a masked copy of its text, which tree-sitter parses in its place.

It has the item's length, but is ASCII, so that byte offsets are code-point offsets. Comments are
blank, so that a node's children stand at fixed places, and strings hold filler, so that counting
brackets needs no lexer. Names and values are read from the real text.

    text:      f(/* a */ "{é}", naïve)
    skeleton:  f(        "QQQ", naQve)
"""

import re
from typing import NamedTuple

from ferrule.diagnostics.model import Diagnostic
from ferrule.source.text import line_end
from ferrule.syntax.delimiters import CHARACTER, LINE_COMMENT, STRING_ON_ONE_LINE, Delimiters

FILLER = "Q"
"""A letter that is in no keyword and no number."""

STRAY = "\x01"
"""Stands for a character that has no place in Ferrule."""

_LEXEME = re.compile(rf"""store://|{STRING_ON_ONE_LINE}|{LINE_COMMENT}|{CHARACTER}|/\*|\"""")
_WITHIN_A_LINE = re.compile(r"[^\r\n]+")


class Skeleton(NamedTuple):
    code: str
    comments: list[tuple[int, int]]
    errors: list[Diagnostic]
    """The first unclosed string or comment, if any."""


def skeleton_of(text: str) -> Skeleton:
    pieces = []
    comments = []
    errors: list[Diagnostic] = []
    position = 0
    delimiters = Delimiters(text)
    while lexeme := _LEXEME.search(text, position):
        start, end = lexeme.span()
        first = text[start]
        if first == "/":
            if text[start + 1] == "*":
                if (closed := delimiters.comment_end(start)) is None and not errors:
                    errors.append(_unclosed(start, end, "comment", "*/"))
                end = closed or line_end(text, start)
                stand_in = _WITHIN_A_LINE.sub(lambda line: " " * len(line[0]), text[start:end])
            else:
                stand_in = " " * (end - start)
            comments.append((start, end))
        elif first == "s":
            stand_in = lexeme.group()
        else:
            if end == start + 1:
                closed = delimiters.long_string_end(start)
                end = closed or _likely_string_end(text, start)
                if closed is None and not errors:
                    errors.append(_unclosed(start, end, "string", '"'))
            stand_in = first + FILLER * (end - start - 2) + first if end > start + 1 else FILLER
        pieces += [text[position:start], stand_in]
        position = end
    code = "".join([*pieces, text[position:]]) if pieces else text
    if not code.isascii() or "\0" in code:
        code = re.sub(r"[^\x01-\x7f]", _ascii_stand_in, code)
    return Skeleton(code.replace("\r\n", " \n").replace("\r", "\n"), comments, errors)


def _ascii_stand_in(found: re.Match[str]) -> str:
    character = found.group()
    if character.isspace() or character == "\ufeff":
        return " "
    return FILLER if f"a{character}".isidentifier() else STRAY


def _likely_string_end(text: str, start: int) -> int:
    """The end of the line, less the punctuation that is probably code."""
    return start + len(text[start : line_end(text, start)].rstrip(" \t)]{};,"))


def _unclosed(start: int, end: int, what: str, closer: str) -> Diagnostic:
    return Diagnostic(
        "syntax-error",
        start,
        end,
        f"expected `{closer}` to close this {what}",
        label=f"the {what} opens here",
    )
