"""Finishes a half-typed line on a copy of its item, with an unknown name at the cursor.

That name is the *marker*. `const n: i32 = f(` becomes `const n: i32 = f(MARKER);`, by trying likely
endings until one parses. The tree then shows what kind of name belongs at the cursor, and the
checker notes the type that it expected there.
"""

import re
from collections.abc import Iterable

from ferrule.ide.cursor import Cursor
from ferrule.ide.folding import bracket_pairs
from ferrule.source.edits import Edit, apply_edits
from ferrule.source.text import line_end, line_start
from ferrule.syntax import ast
from ferrule.syntax.grammar import parse
from ferrule.syntax.parsing import parse_item
from ferrule.syntax.recovery.candidates import open_brackets

# The marker is so long that the checker wastes no time on it looking for a misspelt name.
_MARKER = "a_name_that_stands_in_for_whatever_is_being_typed"
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
# What may be missing: after the name, and at the end of its line. The likeliest come first.
_ENDINGS = (
    *[("", end) for end in ("", ";")],
    *[(" -> 0;", end) for end in ("", ";")],
    *[("", end) for end in (" -> 0;", " {}", " = 0;")],
    *[(": T", end) for end in ("", " {}", ";")],
    *[(">", end) for end in ("", " = 0;", " {}", ";")],
    *[(" {}", end) for end in (";", " -> 0;")],
)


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
    return _first_marked(cursor, ([Edit(start, end, _MARKER + after)] for after in ("", " -> 0;")))


def with_marker(cursor: Cursor) -> Cursor | None:
    """A cursor on the marker, if the item parses once the cursor's line is finished."""
    start, end = cursor.word
    code = cursor.code
    last = end + len(code[end : line_end(code, end)].rstrip())
    closers = _missing_closers(code, last)
    line = code[line_start(code, start) : last].replace("->", "")
    angles = ">" * (len(re.findall(r"\w<", line)) - line.count(">"))
    endings = [
        (angles if after == ">" else after, end)
        for after, end in _ENDINGS
        if after != ">" or angles
    ]
    trials = (
        [Edit(start, end, _MARKER + after), Edit(last, last, closers + ending), *elsewhere]
        for elsewhere in _mendings_of_other_lines(cursor)
        for after, ending in endings
    )
    whole = (edits for edits in trials if not parse(apply_edits(code, edits)).has_error)
    return _first_marked(cursor, whole)


def _mendings_of_other_lines(cursor: Cursor) -> list[list[Edit]]:
    """Ways to treat other broken lines, moving no offset: leave, end with `;`, or blank them."""
    code = cursor.code
    errors = [each.start for each in cursor.parsed.diagnostics if each.code == "syntax-error"]
    lines = {(line_start(code, at), line_end(code, at)) for at in errors}
    ended, blanked = [], []
    for start, end in lines:
        line = code[start:end].rstrip()
        if not start <= cursor.offset <= end and line.count("{") == line.count("}"):
            last = start + len(line)
            ended += [Edit(last, last + 1, ";")] if cursor.text[last : last + 1].isspace() else []
            blanked.append(Edit(start, last, " " * len(line)))
    return [[], *filter(None, [ended, blanked])]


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
