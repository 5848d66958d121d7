"""Lets values copy on assignment, while `xs[i] = x` and `f(xs)` take constant time.

Values are shared freely, and a shared value never changes. A variable that is changed in place
*owns* the lists that it changes: no other value holds them. Its `Shape` says which those are. After

    var grid: Grid = start;  grid.cells[0] = 1;

`grid` owns its record and the array `cells`, but not the elements, nor any other field. The owned
part is copied when a value enters the variable, and again when a part of it leaves for somewhere
that may keep it. Unions, views and the elements of collections are never owned, so a copy never
follows a recursive type.
"""

from collections.abc import Callable
from functools import cache
from typing import TypeAlias

from ferrule.runtime.values import Value, field_order, require_room
from ferrule.semantic.model.members import fields_of, is_record
from ferrule.semantic.model.types import (
    ArrayType,
    NamedType,
    Type,
    ViewType,
)

Shape: TypeAlias = dict[int, "Shape"]
"""An owned list or dict, with the parts of it that are owned too, by position."""
EACH = -1
"""The position that stands for every element of an array."""
_DEEPEST_RECORD = 1000
"""Only a record that holds itself, and so has no value, goes deeper."""


@cache
def whole_shape(type: Type) -> Shape | None:
    """All that code with an `inout` or a `View<mut T>` of this type may change in place."""
    return _whole_shape(type, ())


def view_shape(view: Type) -> Shape:
    """What a `View<mut T>` may change."""
    element = whole_shape(view.parts[0])
    return {} if element is None else {EACH: element}


def merged(first: Shape | None, second: Shape | None) -> Shape:
    both = dict(first or {})
    for position, part in (second or {}).items():
        both[position] = merged(both.get(position), part)
    return both


def copier(shape: Shape) -> Callable[[Value], Value]:
    if not shape:
        return lambda value: value.copy()
    if EACH in shape:
        copy_element = copier(shape[EACH])

        def copy_array(items: Value) -> Value:
            require_room(_size(items, shape))
            return [copy_element(item) for item in items]

        return copy_array
    parts = [(position, copier(part)) for position, part in shape.items()]

    def copy_record(record: Value) -> Value:
        record = record.copy()
        for position, copy_part in parts:
            record[position] = copy_part(record[position])
        return record

    return copy_record


def overwrite(target: Value, source: Value, shape: Shape) -> None:
    """Assigns without replacing any owned list, for which a caller or a view may be waiting."""
    if isinstance(target, dict):
        target.clear()
        target.update(source)
    elif not shape:
        target[:] = source
    else:
        for position, part in enumerate(source):
            owned = shape.get(EACH, shape.get(position))
            if owned is None:
                target[position] = part
            else:
                overwrite(target[position], part, owned)


def is_mutable_view(type: Type | None) -> bool:
    return isinstance(type, ViewType) and type.is_mutable


def parts_of(type: Type) -> dict[int, Type]:
    """Of a type that has a shape, by position."""
    if isinstance(type, ArrayType | ViewType):
        return {EACH: type.element}
    if not is_record(type):
        return dict(enumerate(type.parts))
    fields = fields_of(type)
    return {position: fields[name] for position, name in enumerate(field_order(type))}


def _whole_shape(type: Type, within: tuple[Type, ...]) -> Shape | None:
    if isinstance(type, NamedType) and type.symbol.kind == "builtin":
        return {} if type.symbol.item.module.standard_name == "std.collections" else None
    is_endless = type in within or len(within) > _DEEPEST_RECORD
    if is_endless or not (isinstance(type, ArrayType) or is_record(type)):
        return None
    shapes = {at: _whole_shape(part, (*within, type)) for at, part in parts_of(type).items()}
    return {at: shape for at, shape in shapes.items() if shape is not None}


def _size(value: Value, shape: Shape) -> int:
    """How many elements a copy makes, if every element is like the first."""
    if EACH in shape:
        return len(value) * _size(value[0], shape[EACH]) if len(value) else 0
    return len(value) + sum([_size(value[at], part) for at, part in shape.items()])
