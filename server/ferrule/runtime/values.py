"""How Ferrule's values are held. Only the static type tells a record from an array.

    numbers, Bool, Char             int, float, bool, str
    String                          str of its UTF-8: see `strings.py`
    Unit                            None
    record                          list of its fields, in `field_order`
    variant, error                  tuple of its tag and its fields
    Array, Vec                      list
    View<T>                         list, bytes or `Window`: see `views.py`
    View<mut T>                     `Box` or `Lens`
    HashMap                         dict from `key_of(key)` to (key, value)
    range                           (low, high, is_inclusive)

Nothing here recurses: a value may be nested to any depth.
"""

from functools import cache
from typing import Any, TypeAlias

from ferrule.runtime.copy_on_write import SOLE, references
from ferrule.runtime.traps import Remark, Trap
from ferrule.runtime.views import MUTABLE_VIEWS, SEQUENCES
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
_LONGEST_KEY_WITH_VIEWS = 1 << 20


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
    # A value can hold itself only through a mutable view.
    compared: set[tuple[Value, Value]] = set()
    while pending:
        left, right = pending.pop()
        if isinstance(left, tuple):
            if left[0] != right[0]:
                return False
            pending += zip(left, right, strict=True)
        elif isinstance(left, SEQUENCES):
            if len(left) != len(right):
                return False
            if isinstance(left, MUTABLE_VIEWS) and isinstance(right, MUTABLE_VIEWS):
                if (left, right) in compared:
                    continue
                compared.add((left, right))
            pending += zip(left, right, strict=True)
        elif isinstance(left, dict):
            if left.keys() != right.keys():
                return False
            pending += [pair for key in left for pair in zip(left[key], right[key], strict=True)]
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
        if isinstance(value, MUTABLE_VIEWS) and len(flat) > _LONGEST_KEY_WITH_VIEWS:
            raise Trap("out-of-memory", "this key is too large: it may hold itself through a view")
        if isinstance(value, (tuple, *SEQUENCES)):
            flat.append(len(value))
            pending += reversed(list(value))
        elif isinstance(value, dict):
            flat.append(frozenset([(key, key_of(entry[1])) for key, entry in value.items()]))
        else:
            flat.append(value if value == value else object())
    return tuple(flat)


def vacate(owner: Value, *path: Value) -> None:
    """Empties a dead part of a value that isn't shared, unless something on the way to it is."""
    *way, last = path
    for position in way:
        is_there = isinstance(owner, list | tuple) and 0 <= position < len(owner)
        if not is_there or references(owner[position]) > SOLE:
            return
        owner = owner[position]
    if isinstance(owner, dict):
        if entry := owner.get(key := key_of(last)):
            owner[key] = entry[0], None
    elif isinstance(owner, list) and 0 <= last < len(owner):
        owner[last] = None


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


@cache
def _positions(union: TypeSymbol) -> dict[str, int]:
    return {name: position for position, name in enumerate(union.variants)}
