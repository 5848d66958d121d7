"""Gets the broken statements around one line out of the way, quickly and without moving an offset.

A repair by trial may parse a thousand times, which is too slow for completion. Here indentation
tells where a statement ends, and each is parsed alone. One that lacks only its `;` gets it, and any
other that fails is blanked:

    const a = 1                 const a = 1;
    if a > {             ->
    const b = a +               const b = a +        (the line that is kept)
"""

import re

from ferrule.source.edits import Edit, apply_edits
from ferrule.source.text import line_end, line_start
from ferrule.syntax.grammar import parse
from ferrule.syntax.recovery.candidates import end_of_indented, open_brackets

_INDENTED_LINE = re.compile(r"^[ \t]+[^\s)\]}]", re.MULTILINE)
# What an indented line may be: a statement, an arm, a result, fields, arguments or parameters.
_ENDED_BY_SEMICOLON = ("function f() { %s var x = 0; }", "function f() { match x { %s } }")
_OTHER_PARTS = ("const x = X { %s };", "const x = f(%s);", "function f(%s) {}")


def mend_statements(text: str, code: str, kept: int) -> list[Edit]:
    """`code` is the skeleton of `text`. The line at `kept`, and those that enclose it, stay."""
    return _mend(text, code, kept, 0, len(code))


def _mend(text: str, code: str, kept: int, position: int, limit: int) -> list[Edit]:
    edits: list[Edit] = []
    while line := _INDENTED_LINE.search(code, position, limit):
        start = line.start()
        end = _statement_end(code, start)
        is_blank_below = kept > end and not code[end:kept].strip()
        is_deeper = kept - line_start(code, kept) > len(line.group()) - 1
        is_ended = code.startswith(";", end - 1) and not open_brackets(code[start:end], end - start)
        is_opened = is_blank_below and is_deeper and not is_ended
        if start <= kept <= line_end(code, end) or is_opened:
            position = line_end(code, start)
            continue
        position, statement = end, code[start:end]
        if _parses(statement, _ENDED_BY_SEMICOLON):
            continue
        if text[end : end + 1].isspace() and _parses(statement + ";", _ENDED_BY_SEMICOLON):
            edits.append(Edit(end, end + 1, ";"))
        elif not _parses(statement, _OTHER_PARTS):
            inner = _mend(text, code, kept, line_end(code, start), end)
            mended = apply_edits(code, inner)[start:end]
            is_enough = inner and _parses(mended, _ENDED_BY_SEMICOLON)
            edits += inner if is_enough else [Edit(start, end, " " * (end - start))]
    return edits


def _statement_end(code: str, start: int) -> int:
    """It goes on past a line such as `} else {`."""
    while True:
        last = line_start(code, end_of_indented(code, start))
        end = last + len(code[last : line_end(code, last)].rstrip())
        if last <= start:
            return end
        start = last


def _parses(part: str, surroundings: tuple[str, ...]) -> bool:
    return any(not parse(each % part).has_error for each in surroundings)
