"""Go's ways to make a value: `[]int{1, 2}`, `map[string]int{}`, `Point{1, 2}` and `make(…)`."""

from ferrule.syntax.foreign.forms import UNKNOWN
from ferrule.syntax.foreign.habits.habit import (
    Habit,
    Match,
    Recognisers,
    Spot,
    part,
    respelt,
    unchecked,
)
from ferrule.syntax.foreign.habits.tokens import group_end, parts, trimmed
from ferrule.syntax.foreign.habits.types import GO_TYPE, go_type
from ferrule.syntax.foreign.type_names import TYPE_NAMES

HABITS = Recognisers()

_NO_MAP = "a map is made with `HashMap.new`, and filled with `insert`"
_MAP_HELP = "write `HashMap.new<K, V>()`, from `std.collections`"


@HABITS.on(rf"(?<![\w)\]])(?:\[(?:\w*|\.\.\.)\]|(map)\[\w+\])({GO_TYPE})\{{")
def _literal(spot: Spot, found: Match) -> Habit | None:
    if spot.expects(found.start()) != "value":
        return None
    whole = found.start(), group_end(spot.code, found.end() - 1)
    if found[1]:
        return unchecked(found.span(), whole, _NO_MAP, _MAP_HELP, UNKNOWN)
    message = "an array is its elements in square brackets, with no type before them"
    items = trimmed(spot.code, found.end(), whole[1] - 1)
    element = spot.shown(*go_type(spot, part(found, 2)))
    if items.start == items.end:
        help = f"for a list that grows, write `Vec.new<{element}>()`, from `std.collections`"
        return unchecked(found.span(), whole, message, help, UNKNOWN)
    # Without the written type, a number takes its default one, and a record needs its name.
    is_default = TYPE_NAMES.get(found[2], found[2]) in ("i32", "String", "Bool", "Char")
    if is_default and found[0].startswith(("[]", "[...]")):
        return respelt(spot, whole, message, "[", items, "]")._replace(span=found.span())
    help = f"write `[…]`, and give the variable the type `View<{element}>`"
    return unchecked(found.span(), whole, message, help, UNKNOWN)


@HABITS.on(rf"\b(make)\((?:\[\]|(map)\[\w+\])({GO_TYPE})")
def _make(spot: Spot, found: Match) -> Habit:
    whole = found.start(), group_end(spot.code, found.end(1))
    sizes = [spot.shown(each) for each in parts(spot.code, found.end(), whole[1] - 1)]
    call = f"Vec.new<{spot.shown(*go_type(spot, part(found, 3)))}>()"
    if sizes and sizes[0] != "0":
        call = f"Vec.filled({sizes[0]}, item)"
    help = _MAP_HELP if found[2] else f"write `{call}`, from `std.collections`"
    return unchecked(found.span(1), whole, "Ferrule has no `make`", help, UNKNOWN)


@HABITS.on(r"\b([A-Z]\w*[a-z]\w*|[A-Z]) ?(\{)[^:;{}]*,[^:;{}]*\}")
def _fields_by_position(spot: Spot, found: Match) -> Habit | None:
    before = spot.code[: found.start()].rstrip()
    if not before.endswith(("=", "(", "[", ",", "&", "return")) or before.endswith(("==", "!=")):
        return None
    values = parts(spot.code, found.end(2), found.end() - 1)
    if not values or ".." in found[0] or spot.expects(found.start()) != "value":
        return None
    help = f"write `{found[1]} {{ field: {spot.shown(values[0])}, … }}`"
    message = "a record's literal names each field"
    return unchecked(found.span(), found.span(), message, help, UNKNOWN)
