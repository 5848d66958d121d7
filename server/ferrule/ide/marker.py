"""Finishes a half-typed line on a copy of its item, with an unknown name at the cursor.

The tree then shows what kind of name belongs there, and the checker notes what it expected.
"""

from itertools import chain

from ferrule.ide.cursor import Cursor
from ferrule.ide.folding import bracket_pairs
from ferrule.source.edits import Edit, apply_edits
from ferrule.source.text import line_end
from ferrule.syntax import ast
from ferrule.syntax.parser import parse
from ferrule.syntax.parsing import parse_item
from ferrule.syntax.recovery.candidates import open_brackets

# Too long to be taken for a misspelling of any real name, a search which would cost time.
_MARKER = "a_name_that_stands_in_for_whatever_is_being_typed"
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
# What may be missing: after the name, and at the end of its line. The likeliest come first.
_ENDINGS = (
    *[("", end) for end in ("", ";")],
    *[(" -> 0;", end) for end in ("", ";")],
    *[("", end) for end in (" -> 0;", " {}", " = 0;")],
    *[(": T", end) for end in ("", " {}")],
    *[(">", end) for end in ("", " = 0;", " {}", ";")],
    (" {}", " -> 0;"),
)


def with_marker(cursor: Cursor) -> Cursor | None:
    """A cursor on the marker, which replaces the word at `cursor`. None if no name fits there."""
    start, end = cursor.word
    code = cursor.code
    last = end + len(code[end : line_end(code, end)].rstrip())
    closers = _missing_closers(code, last)
    trials = (
        [Edit(start, end, _MARKER + after), Edit(last, last, closers + ending)]
        for after, ending in _ENDINGS
    )
    # Asking the parser alone is far quicker than the repair that a mistake elsewhere needs.
    whole = (edits for edits in trials if not parse(apply_edits(code, edits)).has_error)
    repairable = [[Edit(start, end, _MARKER + after)] for after in ("", " -> 0;")]
    is_on_keyword = start < end and not cursor.parsed.is_repaired
    for edits in chain(whole, [] if is_on_keyword else repairable):
        trial = Cursor(cursor.item, parse_item(apply_edits(cursor.text, edits)), start)
        name = trial.path[-1] if trial.path else None
        if isinstance(name, ast.Name) and name.text == _MARKER:
            return trial
    return None


def _missing_closers(code: str, offset: int) -> str:
    """A brace without a partner takes that of an outer one, so braces go by their count."""
    closed = {opener for opener, _ in bracket_pairs(code)}
    missing_braces = code.count("{") - code.count("}")
    closers = ""
    for opener in reversed(open_brackets(code, offset)):
        missing_braces -= code[opener] == "{"
        if missing_braces < 0 if code[opener] == "{" else opener in closed:
            break
        closers += _CLOSERS[code[opener]]
    return closers
