"""How Ferrule's values are held. Only the static type tells a record from an array.

    numbers, Bool, String, Char     int, float, bool, str
    Unit                            None
    record                          list of its fields, in `field_order`
    variant, error                  tuple of its tag and its fields
    Array, Vec                      list
    View                            list, bytes or `Window`
    HashMap                         dict from `key_of(key)` to (key, value)
    range                           (low, high, is_inclusive)

Nothing here recurses: a value may be nested to any depth.
"""

import os
from collections.abc import Iterator
from functools import cache
from typing import Any, TypeAlias

from ferrule.runtime.traps import Remark, Trap
from ferrule.semantic.model.declared_types import ErrorSet
from ferrule.semantic.model.members import fields_of
from ferrule.semantic.model.symbols import TypeSymbol, Variant
from ferrule.semantic.model.types import NEVER, UNKNOWN, RecordType, Type

Value: TypeAlias = Any
Tag = int | str

PRESENT = 0
"""The tag of `Some` and of `ok`."""
ABSENT = 1
"""The tag of `None` and of `err`."""
NONE = (ABSENT,)

MAX_ELEMENTS = 1 << 27
_LONGEST_COPIED_SLICE = 64


class Window:
    """A stretch of a list. It shares the list, so it is made in constant time."""

    __slots__ = ("items", "start", "length")

    def __init__(self, view: Value, start: int, end: int) -> None:
        is_window = isinstance(view, Window)
        self.items: Value = view.items if is_window else view
        self.start: int = view.start + start if is_window else start
        self.length = end - start

    def __len__(self) -> int:
        return self.length

    def __iter__(self) -> Iterator[Value]:
        return map(self.items.__getitem__, range(self.start, self.start + self.length))

    def __getitem__(self, index: int) -> Value:
        if index >= self.length:
            raise IndexError
        return self.items[self.start + (index if index >= 0 else self.length + index)]

    def __setitem__(self, index: int, value: Value) -> None:
        if index >= self.length:
            raise IndexError
        self.items[self.start + index] = value


class Failure(tuple[Value, ...]):
    """An `err` that carries the context of `check … with`. It equals the plain one."""

    remark: Remark
    earlier: "Failure | None"


def tag_of(variant: Variant) -> Tag:
    """An error passes from one domain to another, so its tag is unique in the whole program."""
    if variant.owner.kind == "union":
        return _positions(variant.owner)[variant.name]
    return variant.name if variant.item.module.standard_name else f"{variant.name} {id(variant)}"


def field_order(type: Type, variant: Variant | None = None) -> list[str]:
    """Anonymous records pass for each other in any order, so their fields are sorted."""
    return sorted(type.fields) if isinstance(type, RecordType) else list(fields_of(type, variant))


def position_of(field: str, owner: Type) -> int:
    """Where a record, or the one error of its type, keeps this field."""
    is_error = isinstance(owner, ErrorSet)
    return 0 if has_no_value(owner) else field_order(owner).index(field) + is_error


def has_no_value(type: Type) -> bool:
    """Code that uses such a value never runs, and may be nonsense: `panic("…")[0].x`."""
    return type is NEVER or type is UNKNOWN


def maybe(value: Value | None) -> Value:
    return NONE if value is None else (PRESENT, value)


def equal(left: Value, right: Value) -> bool:
    """Python's own `==` recurses, and takes a NaN in a list to equal itself."""
    pending = [(left, right)]
    while pending:
        left, right = pending.pop()
        if isinstance(left, tuple):
            if left[0] != right[0]:
                return False
            pending += zip(left, right, strict=True)
        elif isinstance(left, list | Window | bytes):
            if len(left) != len(right):
                return False
            pending += zip(left, right, strict=True)
        elif isinstance(left, dict):
            if left.keys() != right.keys():
                return False
            pending += [(entry[1], right[key][1]) for key, entry in left.items()]
        elif left != right:
            return False
    return True


def key_of(value: Value) -> object:
    """A hashable key, which is equal for equal values."""
    if isinstance(value, str | int):
        return value
    flat: list[object] = []
    pending = [value]
    while pending:
        value = pending.pop()
        if isinstance(value, tuple | list | Window | bytes):
            flat.append(len(value))
            pending += reversed(list(value))
        elif isinstance(value, dict):
            flat.append(frozenset([(key, key_of(entry[1])) for key, entry in value.items()]))
        else:
            flat.append(value if value == value else object())
    return tuple(flat)


def window(view: Value, start: int, end: int | None) -> Window:
    """A slice that writes through."""
    length = len(view)
    end = length if end is None else end
    if not 0 <= start <= end <= length:
        problem = "starts after its end" if 0 <= end < start <= length else "is out of bounds"
        raise Trap("out-of-bounds", f"the slice {start}..{end} {problem}: the length is {length}")
    return Window(view, start, end)


def sliced(view: Value, start: int, end: int | None) -> Value:
    """A slice of a list that never changes. A short one is copied, as a list is faster to read."""
    part = window(view, start, end)
    if part.length > _LONGEST_COPIED_SLICE:
        return part
    return part.items[part.start : part.start + part.length]


def rest_of(view: Value, before: int, after: int) -> Value:
    return sliced(view, before, len(view) - after)


def repeated(value: Value, count: int) -> list[Value]:
    require_room(count)
    return [value] * count


def require_room(count: int) -> None:
    """The system may grant more memory than it has, and kill the process for using it."""
    if count > MAX_ELEMENTS:
        message = f"this needs room for {count} elements, and the limit is {MAX_ELEMENTS}"
        raise Trap("out-of-memory", message)


def steps_of(span: Value) -> range:
    low, high, is_inclusive = span
    return range(low, high + is_inclusive)


def byte_length(text: str) -> int:
    return len(text) if text.isascii() else len(text.encode())


def valid_text(name: str) -> str:
    """A file name or an argument, with U+FFFD for each byte that isn't UTF-8."""
    return os.fsencode(name).decode(errors="replace")


@cache
def _positions(union: TypeSymbol) -> dict[str, int]:
    return {name: position for position, name in enumerate(union.variants)}
