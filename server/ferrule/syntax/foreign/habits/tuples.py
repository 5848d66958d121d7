"""Tuples, as values, types and patterns. An item's first one is reported for them all."""

import re

from ferrule.syntax.foreign.forms import UNKNOWN
from ferrule.syntax.foreign.habits.habit import Habit, Match, Recognisers, Spot, put, respelt
from ferrule.syntax.foreign.habits.tokens import (
    KEYWORDS,
    NAME,
    Span,
    group_end,
    names_in,
    parts,
    starts_statement,
    until,
)
from ferrule.syntax.foreign.writer import Change
from ferrule.syntax.source_map import Piece

HABITS = Recognisers()

_MESSAGE = "Ferrule has no tuples: a record holds several values, by name"
_NAMES = r"(\([\w\s,()&]*,[\w\s,()&]*\)|\w+(?:\s*,\s*\w+)+)"


def _tuple(span: Span, help: str, *stand_in: Change, covers: Span | None = None) -> Habit:
    return Habit(span, _MESSAGE, help, list(stand_in), covers=covers, topic="tuple")


def _variables(spot: Spot, span: Span) -> list[Piece]:
    names = names_in(spot.code, *span)
    return [piece for name in names for piece in ("var ", name, f" = {UNKNOWN}; ")]


@HABITS.on(rf"\bfor\s*{_NAMES}\s*in\b")
@HABITS.on(r"\bfor\s*\((?:const|let|var)\s*(\[[\w\s,]*\])\s*of\b[^{]*")
def _loop(spot: Spot, found: Match) -> Habit | None:
    body = until(spot.code, found.end(), "{;")
    if not spot.code.startswith("{", body):
        return None
    help = "write `for entry in enumerate(items)`, and read `entry.index` and `entry.value`"
    iterable = spot.code[found.start() : body]
    if not re.search(r"\benumerate\b", iterable):
        help += "; a map's `entries()` have `.key` and `.value`"
    head = put(
        (found.start(), body + 1), f"for _ in {UNKNOWN} {{ ", *_variables(spot, found.span(1))
    )
    return _tuple(found.span(1), help, head)


@HABITS.on(rf"\b(?:const|let|var)\s*{_NAMES}\s*(?::[^=;]*)?=(?!=)")
def _declaration(spot: Spot, found: Match) -> Habit | None:
    names = [spot.shown(name) for name in names_in(spot.code, *found.span(1))]
    help = f"take a record apart with `const {{ {', '.join(names)} }} = …;`, or declare each alone"
    end = until(spot.code, found.end(), ";\n")
    values = [put((found.end(),) * 2, f" {UNKNOWN}("), put((end, end), ")")]
    head = put((found.start(), found.end() - 1), *_variables(spot, found.span(1)), "const _ ")
    return _tuple(found.span(1), help, head, *values)


@HABITS.on(r"(?<![\w.])(\(?[\w.\[\]]+(?:\s*,\s*[\w.\[\]]+)+\)?)\s*=(?![=>])")
def _assignment(spot: Spot, found: Match) -> Habit | None:
    if not starts_statement(spot.code, found.start()) or spot.bracket_around(found.start()) != "{":
        return None
    span = found.start(), until(spot.code, found.end(), ";\n")
    help = "assign one at a time; to swap, write `const old = a; a = b; b = old;`"
    names = names_in(spot.code, *found.span(1))
    new = [n for n in names if not re.search(rf"\b{spot.code[slice(*n)]}\b", spot.code[: span[0]])]
    declared = [piece for name in new for piece in _variables(spot, name)]
    return _tuple(found.span(1), help, put(span, *declared, "{}"), covers=span)


@HABITS.on(r"(?<=[\w)\]])\.(\d+)\b")
def _position(spot: Spot, found: Match) -> Habit | None:
    if spot.failure != found.start(1):
        return None
    help = "read a record's field by its name, or an array's element with `[0]`"
    return _tuple(found.span(), help, put(found.span(1), UNKNOWN))


@HABITS.on(r"\(\s*\)(?!\s*(?:->|=>))")
def _unit(spot: Spot, found: Match) -> Habit | None:
    if _is_call(spot.code, found.start()) or spot.failure < found.start():
        return None
    if re.search(r"->\s*$", spot.code[: found.start()]) and spot.expects(found.start()) == "value":
        return respelt(spot, found.span(), "an arm that does nothing is written `{}`", "{}")
    return respelt(spot, found.span(), "Ferrule writes `Unit`, not `()`", "Unit")


@HABITS.on(r"[(\[]")
def _parenthesized(spot: Spot, found: Match) -> Habit | None:
    code, start = spot.code, found.start()
    end = group_end(code, start)
    if end < spot.failure or code[end - 1] not in ")]" or _is_call(code, start):
        return None
    members = parts(code, start + 1, end - 1)
    if len(members) < 2:
        return None
    role = spot.expects(start)
    if role == "type" and not code[end:].lstrip().startswith("->"):
        first, second = [spot.shown(each) for each in members[:2]]
        help = f"write a record's type, as in `{{ first: {first}, second: {second} }}`"
        if second == "error":
            help = f"write `-> {first} error Name`, and return either the value or `err Name {{}}`"
        return _tuple((start, end), help, put((start, end), UNKNOWN), *_bare_results(code, start))
    if found[0] == "[":
        return None
    if role == "pattern":
        help = "match a record, with patterns such as `{ a: 1, b: _ }`"
        brackets = put((start, start + 1), "["), put((end - 1, end), "]")
        return _tuple((start, end), help, *brackets, covers=(start, start + 1))
    if role != "value":
        return None
    fields = [spot.shown(each) for each in members[:2]]
    labels = fields if all(re.fullmatch(NAME, each) for each in fields) else ["first", "second"]
    record = f"{{ {labels[0]}: {fields[0]}, {labels[1]}: {fields[1]}{', …' * (len(members) > 2)} }}"
    help = f"write `{record}`"
    if code[:start].rstrip().endswith("match"):
        help = f"write `match ({record})`, with patterns such as `{{ {labels[0]}: 1, .. }}`"
    return _tuple((start, end), help, put((start, start), f" {UNKNOWN}"))


def _bare_results(code: str, type_start: int) -> list[Change]:
    """If the tuple is a result's type, each `return a, b` belongs to it."""
    if not code[:type_start].rstrip().endswith("->"):
        return []
    starts = [each.end() for each in re.compile(r"\breturn ").finditer(code, type_start)]
    spans = [(at, until(code, at, ";\n")) for at in starts]
    plain = [span for span in spans if not re.search(r"\breturn\b|=>", code[slice(*span)])]
    return [put(span, UNKNOWN) for span in plain if len(parts(code, *span)) > 1]


def _is_call(code: str, opener: int) -> bool:
    before = re.compile(r"(?:(\.?\w+)!?\s*|(?<![-=])>|[.)\]])\Z").search(
        code, max(opener - 80, 0), opener
    )
    return before is not None and before[1] not in KEYWORDS
