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
from ferrule.semantic.members import fields_of, is_record, variants_of
from ferrule.semantic.types import (
    HOLDS_PARAMETER,
    ArrayType,
    ErrorSet,
    FunctionType,
    NamedType,
    RecordType,
    Type,
    ViewType,
)

Shape: TypeAlias = dict[int, "Shape"]
"""An owned list or dict, with the parts of it that are owned too, by position."""
EACH = -1
"""The position that stands for every element of an array."""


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


def has_reach(type: Type) -> bool:
    """Whether a value may hold a closure or a `View<mut T>`, and so lead to a variable."""
    return _REACH in _kinds_within(type)


def may_hold(holder: Type, type: Type, shape: Shape) -> bool:
    """Whether a value of `holder` may contain an owned part of a value of `type`."""
    kinds = _kinds_within(holder)
    if _REACH in kinds or _kind(type) in kinds:
        return True
    if isinstance(type, ArrayType | ViewType):
        return _ANY_LIST in kinds or (EACH in shape and may_hold(holder, type.element, shape[EACH]))
    fields, names = fields_of(type), field_order(type)
    return any(may_hold(holder, fields[names[at]], part) for at, part in shape.items())


_REACH = "a function or a mutable view"
_ANY_LIST = "an array or a view of a type parameter"


def _whole_shape(type: Type, within: tuple[object, ...]) -> Shape | None:
    if isinstance(type, ArrayType):
        parts = {EACH: type.element}
    elif isinstance(type, NamedType) and type.symbol.kind == "builtin":
        return {} if type.symbol.item.module.standard_name == "std.collections" else None
    elif is_record(type) and type not in within and len(within) < _DEEPEST_RECORD:
        fields = fields_of(type)
        parts = {position: fields[name] for position, name in enumerate(field_order(type))}
    else:
        return None
    shapes = {at: _whole_shape(part, (*within, type)) for at, part in parts.items()}
    return {at: shape for at, shape in shapes.items() if shape is not None}


_DEEPEST_RECORD = 1000
"""Only a record that holds itself, and so has no value, goes deeper."""


def _size(value: Value, shape: Shape) -> int:
    """How many elements a copy makes, if every element is like the first."""
    if EACH in shape:
        return len(value) * _size(value[0], shape[EACH]) if len(value) else 0
    return len(value) + sum([_size(value[at], part) for at, part in shape.items()])


def _kind(type: Type) -> object:
    """The same for any two types that one value may have."""
    if isinstance(type, ArrayType | ViewType):
        return _ANY_LIST if type.contents & HOLDS_PARAMETER else ("list", _kind(type.element))
    if isinstance(type, RecordType):
        return frozenset(type.fields)
    if isinstance(type, ErrorSet | FunctionType):
        return type.__class__
    return type.symbol if isinstance(type, NamedType) else type


@cache
def _kinds_within(root: Type) -> set[object]:
    kinds: set[object] = set()
    seen, pending = {root}, [root]
    while pending:
        type = pending.pop()
        kinds.add(_kind(type))
        if isinstance(type, FunctionType) or is_mutable_view(type):
            kinds.add(_REACH)
        # Fields as declared, and arguments apart: filling them in might never end.
        owners = [each.fields for each in variants_of(type)]
        owners += [type.symbol.fields] if isinstance(type, NamedType) else []
        parts = {*type.parts, *[field.type for fields in owners for field in fields.values()]}
        pending += parts - seen
        seen |= parts
    return kinds
