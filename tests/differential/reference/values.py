"""Values. None is ever changed, so to pass one on is to copy it to any depth.

A number, a `Bool` or a `String` is Python's own, and an array or a `View<T>` is a tuple. Only a
*cell*, which holds a variable, changes. A *place* is a cell and a path into its value, and a
`View<mut T>` is a *window* on a place. After `var g = [[1, 2]]; const v: View<mut i32> = g[0];`,
`v` is `Window(Place(cell of g, (0,)), start=0, length=2)`.
"""

import json
import math
from ctypes import c_float
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

UNIT = None


class Trap(Exception):
    def __init__(self, code):
        self.code = code


class Unsound(Exception):
    """The program did what the checker had ruled out."""

    def __init__(self, promise, detail):
        self.promise = promise
        self.detail = detail


class Unspecified(Exception):
    """The docs allow more than one result."""


class Char(str):
    pass


class Single(float):
    """An `f32`."""

    def __new__(cls, number):
        return super().__new__(cls, c_float(number).value)

    def __repr__(self):
        texts = (f"{self:.{digits}g}" for digits in range(1, 10))
        return repr(next((float(text) for text in texts if Single(float(text)) == self), math.nan))


@dataclass(frozen=True)
class Data:
    """A record, a variant or an error. An anonymous record's tag is empty."""

    tag: str
    fields: dict
    contexts: tuple = ()
    """What each `check … with` said of an `err`."""


@dataclass(frozen=True)
class Vec:
    items: tuple = ()

    def __len__(self):
        return len(self.items)


@dataclass(frozen=True)
class HashMap:
    entries: tuple = ()


class Entry(NamedTuple):
    key: object
    value: object
    first_seen: object
    """The key as it was when it came, by which it is found. A window in it may have changed."""


@dataclass
class Cell:
    value: object


class Place(NamedTuple):
    cell: Cell
    path: tuple = ()

    def at(self, step):
        return Place(self.cell, (*self.path, step))

    def read(self):
        value = self.cell.value
        for step in self.path:
            value = part(value, step)
        return value

    def write(self, value):
        if not self.path:
            self.cell.value = value
            return
        owner, step = Place(self.cell, self.path[:-1]), self.path[-1]
        old = owner.read()
        part(old, step)
        if isinstance(old, Data):
            owner.write(replace(old, fields=old.fields | {step: value}))
        else:
            items = (*items_of(old)[:step], value, *items_of(old)[step + 1 :])
            owner.write(Vec(items) if isinstance(old, Vec) else items)


@dataclass(frozen=True)
class Window:
    array: Place
    start: int
    length: int

    def __len__(self):
        return self.length

    def is_dangling(self):
        """Whether it is of items that a `Vec` no longer has."""
        try:
            items_of(self)
        except Trap:
            return True
        return False

    def at(self, index):
        part(self, index)
        return self.array.at(self.start + index)


NONE = Data("None", {})


def some(value):
    return Data("Some", {"value": value})


def ok(value):
    return Data("ok", {"value": value})


def err(error):
    return Data("err", {"error": error})


def part(value, step):
    """A field or an element."""
    if isinstance(step, int):
        if not 0 <= step < len(value):
            raise Trap("out-of-bounds")
        return items_of(value)[step]
    if not isinstance(value, Data) or step not in value.fields:
        raise Unsound("a narrowed value is there", f"`{written(value)}` has no `{step}`")
    return value.fields[step]


def items_of(value):
    if isinstance(value, Window):
        return sliced(value.array.read(), value.start, value.start + value.length)
    return value.items if isinstance(value, Vec) else value


def sliced(value, low, high):
    if not 0 <= low <= high <= len(value):
        raise Trap("out-of-bounds")
    if isinstance(value, Window):
        return Window(value.array, value.start + low, high - low)
    return items_of(value)[low:high]


def snapshot(value):
    """The value, with the present items of each window in it."""
    if isinstance(value, Data):
        return replace(value, fields={name: snapshot(each) for name, each in value.fields.items()})
    is_sequence = isinstance(value, tuple | Window | Vec)
    return tuple(map(snapshot, items_of(value))) if is_sequence else value


def equal(left, right):
    if isinstance(left, Data):
        pairs = ((value, right.fields[name]) for name, value in left.fields.items())
        return left.tag == right.tag and all(equal(*pair) for pair in pairs)
    if isinstance(left, HashMap):
        found = [any(equal(entry, other) for other in right.entries) for entry in left.entries]
        return len(left.entries) == len(right.entries) and all(found)
    if isinstance(left, tuple | Window | Vec):
        left, right = items_of(left), items_of(right)
        return len(left) == len(right) and all(map(equal, left, right))
    return left == right


def written(value):
    """The value as source, which is how `format` writes it."""
    match value:
        case None:
            return "Unit"
        case bool():
            return str(value).lower()
        case float() if math.isfinite(value):
            return format(Decimal(repr(value)), "f").removesuffix(".0")
        case float():
            return "NaN" if math.isnan(value) else str(float(value))
        case str():
            return repr(value) if isinstance(value, Char) else json.dumps(value, ensure_ascii=False)
        case Window() if value.is_dangling():
            return "<dangling view>"
        case tuple() | Window() | Vec():
            return f"[{', '.join(map(written, items_of(value)))}]"
        case HashMap():
            entries = ", ".join(f"{written(at.key)}: {written(at.value)}" for at in value.entries)
            return f"{{ {entries} }}" if entries else "{}"
        case Data(tag="ok" | "err"):
            return f"{value.tag} {written(*value.fields.values())}"
        case Data():
            return (
                f"{value.tag} {{ {listed(value.fields)} }}".strip() if value.fields else value.tag
            )
    return str(value)


def listed(fields):
    return ", ".join(f"{name}: {written(value)}" for name, value in fields.items())
