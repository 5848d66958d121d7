"""The indentation step: the white space that the author adds for each level of blocks.

It is measured between a block's first line and its closing brace, because other lines may be
continuations or aligned with something. Here the step is four spaces, not eight:

    function area(
            width: i32) -> i32 {
        return width;
    }
"""

import re
from functools import lru_cache

from ferrule.source.text import indentation_at

DEFAULT_STEP = "  "

_STRING_OR_COMMENT = r"""(?s:"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])'|/\*.*?(?:\*/|\Z))|//[^\r\n]*"""
# Strings and comments are matched only so that the braces and line breaks in them are passed over.
_TOKEN = rf"{_STRING_OR_COMMENT}|[{{}}]|[\r\n](?P<margin>[ \t\xa0]*)(?=[^\s/])(?P<closer>}})?"


@lru_cache(maxsize=1)
def indentation_step(text: str) -> str:
    """The step of an item's outermost indented block, else that of its first indented line."""
    first_margins: list[str | None] = []  # One for each open block; None until it has a line.
    steps: list[tuple[int, str]] = []
    first_indented = ""
    for token in re.finditer(_TOKEN, text):
        margin = token["margin"]
        if token[0] == "{":
            first_margins.append(None)
        elif (token[0] == "}" or token["closer"]) and first_margins:
            inner = first_margins.pop()
            if inner and margin is not None and inner != margin and inner.startswith(margin):
                steps.append((len(first_margins), inner.removeprefix(margin)))
        elif margin is not None:
            first_indented = first_indented or margin.removeprefix(indentation_at(text, 0))
            if first_margins and first_margins[-1] is None:
                first_margins[-1] = margin
    if steps:
        return min(steps, key=lambda depth_and_step: depth_and_step[0])[1]
    return first_indented or DEFAULT_STEP
