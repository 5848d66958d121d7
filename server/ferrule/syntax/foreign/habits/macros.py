"""Rust's macros."""

import re

from ferrule.syntax.foreign.forms import UNKNOWN
from ferrule.syntax.foreign.habits.habit import (
    Habit,
    Match,
    Recognisers,
    Spot,
    part,
    put,
    respelt,
    unchecked,
)
from ferrule.syntax.foreign.habits.tokens import NAME, group_end, parts
from ferrule.syntax.source_map import Copy, Piece

HABITS = Recognisers()

_TAKES_TEXT = {"println": "println", "print": "print", "eprintln": "println", "panic": "panic"}
_PLACEHOLDER = re.compile(rf"\{{({NAME})?(:\?)?\}}")


@HABITS.on(rf"\b({NAME})!(?=[(\[])")
def _macro(spot: Spot, found: Match) -> Habit | None:
    name, opener = found[1], found.end()
    end = group_end(spot.code, opener)
    arguments = parts(spot.code, opener + 1, end - 1)
    bang, whole = (opener - 1, opener), (found.start(), end)
    message = f"Ferrule has no macros such as `{name}!`"
    text = spot.text[slice(*arguments[0])] if arguments else ""
    is_plain = text.startswith('"') and not re.search("[{}]", text.replace("{}", ""))
    inner = Copy(opener + 1, end - 1)
    if name in _TAKES_TEXT or name == "format":
        function = _TAKES_TEXT.get(name, name)
        example = 'format("{} and {}", a, b)'
        help = f"write `{example}`" if name == "format" else f"write `{function}({example})`"
        if not arguments and name != "format":
            return respelt(spot, whole, message, f'{function}("")')
        call = _with_plain_placeholders(spot, arguments) if not is_plain else None
        if call and name != "eprintln":
            call = call if name == "format" else [f"{function}(", *call, ")"]
            habit = respelt(spot, whole, message, *call)._replace(span=found.span())
            # `{:?}` puts a string in quotes, and `{}` doesn't.
            return habit._replace(applicability="manual") if ":?}" in text else habit
        if not is_plain or name == "eprintln":
            help += "; `{}` is the only placeholder, and shows any value"
            if re.search(r"\{\w*:[^?#]", text):
                help += ", such as `text.fixed(x, 2)`, `text.hex(n)` or `text.pad_start(s, 8)`"
            return unchecked(found.span(), whole, message, help, f'{function}("")')
        changes = [put(bang)]
        if len(arguments) > 1 and name != "format":
            changes = [put(bang, "(format"), put((end, end), ")")]
        shown = spot.shown(
            f"{function}(", "format(" * (len(changes) - 1), inner, ")" * len(changes)
        )
        return Habit(found.span(), message, f"write `{shown}`", changes, f"Call `{function}`")
    if (name, len(arguments)) in (("assert", 1), ("assert_eq", 2)):
        return respelt(spot, found.span(), message, part(found, 1), help=f"write `{name}(…)`")
    if name in ("todo", "unreachable", "unimplemented") and not arguments:
        return respelt(spot, whole, message, f'panic("{name}")')
    help = {
        "vec": f"write `{_as_vec(spot, inner)}`, from `std.collections`",
        "matches": "write `match value { pattern -> true; _ -> false; }`",
        "dbg": 'write `println(format("{}", value))`',
        "assert": "write `assert(condition)`",
        "assert_ne": "write `assert(a != b)`",
        "assert_eq": "write `assert_eq(a, b)`",
    }.get(name, "call a function")
    return unchecked(found.span(), whole, message, help, UNKNOWN)


def _with_plain_placeholders(spot: Spot, arguments: list[Copy]) -> list[Piece] | None:
    """A call of `format` for a text that has `{name}` or `{:?}`, if it has no other braces."""
    if not arguments or not re.fullmatch('"Q*"', spot.code[slice(*arguments[0])]):
        return None
    text, *rest = arguments
    if re.search("[{}]", _PLACEHOLDER.sub("", spot.text[slice(*text)])):
        return None
    template: list[Piece] = []
    values: list[Piece] = []
    position = text.start
    for slot in _PLACEHOLDER.finditer(spot.text, *text):
        if not slot[1] and not rest:
            return None
        template += [Copy(position, slot.start()), "{}"]
        values += [", ", part(slot, 1) if slot[1] else rest.pop(0)]
        position = slot.end()
    return None if rest else ["format(", *template, Copy(position, text.end), *values, ")"]


def _as_vec(spot: Spot, inner: Copy) -> str:
    halves = parts(spot.code, *inner, ";")
    if len(halves) == 2:
        return spot.shown("Vec.filled(", halves[1], ", ", halves[0], ")")
    return spot.shown("Vec.from([", inner, "])") if halves else "Vec.new<T>()"
