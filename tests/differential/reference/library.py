"""The built-ins of docs/standard-library.md, by name. Each takes the run, and then its cells."""

import math
from decimal import Decimal
from functools import cmp_to_key, reduce

from tests.differential.reference.operators import EXACT, wrapped
from tests.differential.reference.values import (
    NONE,
    UNIT,
    Cell,
    Char,
    Data,
    Entry,
    HashMap,
    Trap,
    Unsound,
    Vec,
    equal,
    err,
    items_of,
    ok,
    part,
    sliced,
    snapshot,
    some,
    written,
)


def _of_values(function):
    return lambda run, *cells: function(*[cell.value for cell in cells])


def _changing(function):
    """`function` returns the new value of the receiver, and the result."""

    def call(run, receiver, *cells):
        receiver.value, result = function(receiver.value, *[cell.value for cell in cells])
        return result

    return call


def _call(function, *values):
    return function(*map(Cell, values))


def _println(run, text):
    for type in run.callers:
        # An effect variable may stand for `io`. A caller further out then answers for it.
        if not type.effects:
            raise Unsound("a function without effects prints nothing", f"a `{type}` printed")
    run.output += text.value + "\n"


def _format(template, *values):
    first, *texts = template.split("{}")
    shown = [each if isinstance(each, str) else written(each) for each in values]
    return first + "".join(value + text for value, text in zip(shown, texts, strict=True))


def _panic(message):
    raise Trap("panic")


def _assert(holds):
    if not holds:
        raise Trap("panic")


def _attempt(function):
    try:
        return ok(function())
    except Trap as trap:
        # The wording isn't specified, so no generated program reads it.
        return err(Data("Trap", {"code": trap.code, "message": ""}))


def _get(items, index):
    return some(items[index]) if 0 <= index < len(items) else NONE


def _spliced(vec, start, end, *items):
    sliced(vec.items, start, end)
    return Vec(vec.items[:start] + items + vec.items[end:])


def _sorted(vec, is_before):
    key = cmp_to_key(lambda left, right: -1 if _call(is_before, left, right) else 0)
    return Vec(tuple(sorted(vec.items, key=key)))


def _swapped(vec, first, second):
    items = list(vec.items)
    items[first], items[second] = part(vec, second), part(vec, first)
    return Vec(tuple(items))


def _copy(window, items):
    sliced(window, 0, len(items))
    for index, item in enumerate(items):
        window.at(index).write(item)


def _fill(window, item):
    _copy(window, [item for _ in items_of(window)])


def _value_or(holder, fallback):
    return holder.fields.get("value", fallback)


def _expect(holder, message):
    return holder.fields["value"] if "value" in holder.fields else _panic(message)


def _entry(table, key):
    wanted = snapshot(key)
    return next((each for each in table.entries if equal(each.first_seen, wanted)), None)


def _look_up(table, key):
    return some(found.value) if (found := _entry(table, key)) else NONE


def _inserted(table, key, value):
    if not (found := _entry(table, key)):
        return HashMap((*table.entries, Entry(key, value, snapshot(key))))
    return HashMap(tuple(at._replace(value=value) if at is found else at for at in table.entries))


def _updated(table, key, start, change):
    found = _entry(table, key) or Entry(key, start, snapshot(key))
    entries = table.entries if _entry(table, key) else (*table.entries, found)
    cell = Cell(found.value)
    change(cell)
    return HashMap(tuple(at._replace(value=cell.value) if at is found else at for at in entries))


def _without(table, key):
    found = _entry(table, key)
    return HashMap(tuple(each for each in table.entries if each is not found))


def _fixed(number, digits):
    if not math.isfinite(number):
        return written(number)
    return f"{Decimal(number):.{digits}f}"


def _wrapping(sign):
    return lambda type, left, right: wrapped(EXACT[sign](left, right), type)


def _checked(sign):
    def call(type, left, right):
        result = EXACT[sign](left, right)
        return some(result) if type.minimum <= result <= type.maximum else NONE

    return call


_OF_VALUES = {
    "format": _format,
    "panic": _panic,
    "assert": _assert,
    "attempt": _attempt,
    "map": lambda items, f: tuple(_call(f, item) for item in items),
    "filter": lambda items, f: tuple(item for item in items if _call(f, item)),
    "fold": lambda items, start, f: reduce(lambda held, item: _call(f, held, item), items, start),
    "bytes": lambda text: tuple(text.encode()),
    "chars": lambda text: tuple(map(Char, text)),
    "fixed": _fixed,
    "min": min,
    "max": max,
    "copy": _copy,
    "set": _fill,
    "zero": lambda window: _fill(window, 0),
    "compare": lambda left, right: (left > right) - (left < right),
    "Maybe.value_or": _value_or,
    "Maybe.expect": _expect,
    "Result.value_or": _value_or,
    "Result.expect": _expect,
    "Vec.new": Vec,
    "Vec.filled": lambda count, item: Vec((item,) * count),
    "Vec.from": Vec,
    "Vec.is_empty": lambda vec: not vec.items,
    "Vec.get": lambda vec, index: _get(vec.items, index),
    "Vec.at": lambda vec, index: part(vec.items, index),
    "Vec.last": lambda vec: _get(vec.items, len(vec.items) - 1),
    "Vec.contains": lambda vec, item: any(equal(each, item) for each in vec.items),
    "Vec.view": lambda vec: vec.items,
    "HashMap.new": HashMap,
    "HashMap.is_empty": lambda table: not table.entries,
    "HashMap.get": _look_up,
    "HashMap.get_or": lambda table, key, other: _value_or(_look_up(table, key), other),
    "HashMap.contains_key": lambda table, key: _look_up(table, key) is not NONE,
    "HashMap.keys": lambda table: tuple(each.key for each in table.entries),
    "HashMap.values": lambda table: tuple(each.value for each in table.entries),
}
_CHANGING = {
    "Vec.push": lambda vec, item: (Vec((*vec.items, item)), UNIT),
    "Vec.extend": lambda vec, items: (Vec(vec.items + items), UNIT),
    "Vec.pop": lambda vec: (Vec(vec.items[:-1]), _get(vec.items, len(vec.items) - 1)),
    "Vec.set": lambda vec, index, item: (_spliced(vec, index, index + 1, item), UNIT),
    "Vec.insert": lambda vec, index, item: (_spliced(vec, index, index, item), UNIT),
    "Vec.remove": lambda vec, index: (_spliced(vec, index, index + 1), vec.items[index]),
    "Vec.clear": lambda vec: (Vec(), UNIT),
    "Vec.reverse": lambda vec: (Vec(vec.items[::-1]), UNIT),
    "Vec.swap": lambda vec, first, second: (_swapped(vec, first, second), UNIT),
    "Vec.sort_by": lambda vec, is_before: (_sorted(vec, is_before), UNIT),
    "HashMap.insert": lambda table, key, value: (_inserted(table, key, value), UNIT),
    "HashMap.remove": lambda table, key: (_without(table, key), _look_up(table, key)),
    "HashMap.update": lambda table, *arguments: (_updated(table, *arguments), UNIT),
    "HashMap.clear": lambda table: (HashMap(), UNIT),
}
_SIGNS = {"add": "+", "sub": "-", "mul": "*"}
OF_TYPE_AND_VALUES = {
    "hex": lambda type, number: f"{number & (2**type.bits - 1):x}",
    **{f"wrapping_{name}": _wrapping(sign) for name, sign in _SIGNS.items()},
    **{f"checked_{name}": _checked(sign) for name, sign in _SIGNS.items()},
}
"""These take their one type argument, and then values."""
BUILT_INS = {
    "println": _println,
    **{name: _of_values(function) for name, function in _OF_VALUES.items()},
    **{name: _changing(function) for name, function in _CHANGING.items()},
}
