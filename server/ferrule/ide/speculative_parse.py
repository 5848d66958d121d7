"""Finishes a half-typed line on a copy of its item, with an unknown name at the cursor.

That name is the *marker*. `const n: i32 = f(` becomes `const n: i32 = f(MARKER);`, by trying likely
endings until one parses. The tree then shows what kind of name belongs at the cursor, and the
checker notes the type that it expected there.
"""

import re
from collections.abc import Iterable, Iterator
from copy import copy

from ferrule.ide.cursor import Cursor
from ferrule.ide.folding import bracket_pairs
from ferrule.project.document import Document
from ferrule.source.edits import Edit, apply_edits
from ferrule.source.text import line_end, line_start
from ferrule.syntax import ast
from ferrule.syntax.grammar import parse
from ferrule.syntax.parsing import parse_item
from ferrule.syntax.recovery.candidates import open_brackets
from ferrule.syntax.recovery.first_failure import Probe
from ferrule.syntax.recovery.mending import mend_statements
from ferrule.syntax.skeleton import skeleton_of

# The marker is so long that the checker wastes no time on it looking for a misspelt name.
_MARKER = "a_name_that_stands_in_for_whatever_is_being_typed"
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
# What may be missing: after the name, and at the end of its line. The likeliest come first.
_ENDINGS = (
    *[("", end) for end in ("", ";")],
    *[(" -> 0;", end) for end in ("", ";")],
    (";", ";"),
    *[("", end) for end in (" -> 0;", " {}", " = 0;")],
    *[(": T", end) for end in ("", " {}", ";")],
    *[(">", end) for end in ("", " = 0;", " {}", ";")],
    *[(" {}", end) for end in (";", " -> 0;")],
)


def in_unfinished_item(document: Document, cursor: Cursor) -> Cursor:
    """Moves an indented cursor on a blank line into the item above, if that is unfinished.

    Blank lines belong to the item below them, which is not where the user is typing.
    """
    before = cursor.code[: cursor.offset]
    if before.strip() or not before.endswith((" ", "\t")) or cursor.item.start == 0:
        return cursor
    above = document.item_at(cursor.item.start - 1)
    if above is None or not above.parsed.is_repaired:
        return cursor
    parsed = copy(above.parsed)
    parsed.text = text = parsed.text + cursor.text[: cursor.offset]
    parsed.comments = skeleton_of(text).comments
    moved = Cursor(above, parsed, len(text))
    is_ended = moved.code.rstrip().endswith((";", "}")) and not open_brackets(moved.code, len(text))
    return cursor if is_ended else moved


def cursor_on_name(cursor: Cursor) -> Cursor | None:
    """A cursor on a name for the word being typed. None if no name fits there.

    With a larger mistake elsewhere, the copy needs a repair of its own. That is slow, so the
    item's own tree is used where it has a name at the cursor.
    """
    if trial := with_marker(cursor):
        return trial
    name = cursor.path[-1] if cursor.path else None
    if isinstance(name, ast.Name) and (name.start, name.end) == cursor.word:
        return cursor
    start, end = cursor.word
    if start < end and not cursor.parsed.is_repaired:
        return None  # The word is a keyword.
    if cursor.code.endswith("-", 0, start):
        return None  # It is half an arrow, or the sign of a number in a pattern.
    elsewhere = _mendings_of_other_lines(cursor)[0]
    if _refuses_a_name(apply_edits(cursor.code, elsewhere), start):
        return None
    trials = ([Edit(start, end, _MARKER + after), *elsewhere] for after in ("", " -> 0;"))
    return _first_marked(cursor, trials)


def with_marker(cursor: Cursor) -> Cursor | None:
    """A cursor on the marker, if the item parses once the cursor's line is finished."""
    mendings = _mendings_of_other_lines(cursor)
    return _first_marked(cursor, (edits for each in mendings for edits in _finished(cursor, each)))


def _finished(cursor: Cursor, elsewhere: list[Edit]) -> Iterator[list[Edit]]:
    """The ways to finish the cursor's line after which the item parses."""
    start, end = cursor.word
    code = apply_edits(cursor.code, elsewhere)
    last = end + len(code[end : line_end(code, end)].rstrip())
    closers = _missing_closers(code, last)
    line = code[line_start(code, start) : last].replace("->", "")
    angles = ">" * (len(re.findall(r"\w<", line)) - line.count(">"))
    endings = [
        (angles if after == ">" else after, end)
        for after, end in _ENDINGS
        if after != ">" or angles
    ]
    for after, ending in endings:
        edits = [Edit(start, end, _MARKER + after), Edit(last, last, closers + ending)]
        if not parse(apply_edits(code, edits)).has_error:
            yield edits + elsewhere


def _mendings_of_other_lines(cursor: Cursor) -> list[list[Edit]]:
    """To mend other broken lines and to leave them, whichever is likelier to help first."""
    errors = [each.start for each in cursor.parsed.diagnostics if each.code == "syntax-error"]
    if not errors or not (edits := mend_statements(cursor.text, cursor.code, cursor.offset)):
        return [[]]
    return [edits, []] if min(errors) < line_start(cursor.code, cursor.offset) else [[], edits]


def _refuses_a_name(code: str, offset: int) -> bool:
    """Whether the parser gets through the line up to `offset`, and then takes no name."""
    before = code[:offset].rstrip()
    failure = Probe(code, len(before)).first_failure(code[:offset] + " a ", len(before), offset + 1)
    is_mid_line = len(before) > line_start(code, offset)
    return is_mid_line and failure is not None and failure.position == len(before)


def _first_marked(cursor: Cursor, trials: Iterable[list[Edit]]) -> Cursor | None:
    for edits in trials:
        trial = Cursor(cursor.item, parse_item(apply_edits(cursor.text, edits)), cursor.word[0])
        name = trial.path[-1] if trial.path else None
        if isinstance(name, ast.Name) and name.text == _MARKER:
            return trial
    return None


def _missing_closers(code: str, offset: int) -> str:
    """The brackets to close at `offset`. Braces are counted, as an open one steals an outer `}`."""
    closed = {opener for opener, _ in bracket_pairs(code)}
    missing_braces = code.count("{") - code.count("}")
    closers = ""
    for opener in reversed(open_brackets(code, offset)):
        missing_braces -= code[opener] == "{"
        if missing_braces < 0 if code[opener] == "{" else opener in closed:
            break
        is_closure = code.endswith(("function(", "function ("), 0, opener + 1)
        closers += ") {}" if is_closure else _CLOSERS[code[opener]]
    return closers
