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
from ferrule.syntax.source_map import Copy

HABITS = Recognisers()

_TAKES_TEXT = {"println": "println", "print": "print", "eprintln": "println", "panic": "panic"}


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
        if not is_plain or name == "eprintln":
            help += "; `{}` is the only placeholder, and shows any value"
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
        "vec": "write `Vec.from([1, 2])` or `Vec.filled(count, item)`, from `std.collections`",
        "matches": "write `match value { pattern -> true; _ -> false; }`",
        "dbg": 'write `println(format("{}", value))`',
        "assert": "write `assert(condition)`",
        "assert_ne": "write `assert(a != b)`",
        "assert_eq": "write `assert_eq(a, b)`",
    }.get(name, "call a function")
    return unchecked(found.span(), whole, message, help, UNKNOWN)
