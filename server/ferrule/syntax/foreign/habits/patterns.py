"""Patterns and arms."""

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
from ferrule.syntax.foreign.habits.tokens import NAME, trimmed
from ferrule.syntax.source_map import Piece

HABITS = Recognisers()


@HABITS.on(rf"\b({NAME})\s*@\s*\.\.(?=\s*[,\]])|(?<=[\[,])\s*\*({NAME})(?=\s*[,\]])")
def _named_rest(spot: Spot, found: Match) -> Habit | None:
    span = trimmed(spot.code, *found.span())
    if spot.expects(span.start) != "pattern":
        return None
    message = "the rest of an array is named with `...`"
    return respelt(spot, span, message, "...", part(found, 1 if found[1] else 2))


@HABITS.on(rf"\.\.\.({NAME})(?=\s*\}}\s*(?:=(?!=)|->))")
def _record_rest(spot: Spot, found: Match) -> Habit | None:
    if spot.failure < found.start() - 2:
        return None
    message, help = (
        "the rest of a record has no name",
        "write `..`, and name each field that you need",
    )
    stand_in = [put(found.span(), "..")]
    return Habit(found.span(), message, help, stand_in, covers=(found.start(), len(spot.code)))


@HABITS.on(r"(?<![\w.'])(?:-?\d\w*\.\.|\.\.=?-?\d\w*|[<>]=?\s*-?\d\w*)(?=\s*(?:->|=>|\||where\b))")
def _open_range(spot: Spot, found: Match) -> Habit | None:
    if spot.failure < found.start() - 80 or spot.expects(found.start()) != "pattern":
        return None
    message = "a range in a pattern has both its ends"
    help = "write `5..=i32.MAX` or `i32.MIN..0`, or use a guard: `n where n >= 5`"
    return unchecked(found.span(), found.span(), message, help, f"{UNKNOWN}.{UNKNOWN}")


@HABITS.on(rf"(?<=[(,{{:\[])\s*((?:ref\s+mut|ref|mut)\s+){NAME}(?=\s*[,)}}\]])")
def _binding_mode(spot: Spot, found: Match) -> Habit:
    message = "a name in a pattern holds a copy, which can't be changed"
    help = "remove it; to change the copy, write `var name = name;`"
    return Habit(trimmed(spot.code, *found.span(1)), message, help, [put(found.span(1))])


@HABITS.on(r"\b(case)\s+([^:;{}\n]+?)\s*(:|->|=>)|\b(default\s*:|else\s*(?:->|=>))")
def _case(spot: Spot, found: Match) -> Habit | None:
    if found.end() < spot.failure or spot.expects(found.start()) != "pattern":
        return None
    pieces: list[Piece] = [part(found, 2), " ->"] if found[1] else ["_ ->"]
    habit = respelt(spot, found.span(), "an arm is written `pattern -> value;`", *pieces)
    stop = re.compile(r"[^;{}]*;\s*(break;)").match(spot.code, found.end())
    changes = [*habit.stand_in, put(stop.span(1))] if stop else habit.stand_in
    # Without its `break`, a case goes on into the next.
    return habit._replace(stand_in=changes, applicability="manual" if ":" in found[0] else "safe")


@HABITS.on(r"(?<=[\w'])\s*(\.\.\.)\s*(?=[\w'])|\b\w+\s*(@)\s")
def _pattern_operator(spot: Spot, found: Match) -> Habit | None:
    if found[2]:
        return respelt(spot, found.span(2), "a pattern is named with `as`, not `@`", "as")
    return respelt(spot, found.span(1), "a range that holds its end is written `..=`", "..=")
