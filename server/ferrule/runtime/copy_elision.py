"""Copy elision: values copy on assignment, yet `xs[i] = x` and `f(xs)` take constant time.

Values are shared freely, and a shared value never changes. A variable that is changed in place
*owns* the lists that it changes: no other value holds them. An `Owned` says which those are. After

    var grid: Grid = start;  grid.cells[0] = 1;

`grid` owns its record and the array `cells`, but not the elements, nor any other field. If `cells`
is field 2, that is `{2: {}}`; None means that nothing is owned. The owned parts are copied when a
value enters the variable, and again when they leave for somewhere that may keep them. Unions, views
and the elements of collections are never owned, so a copy never follows a recursive type.
"""

from collections.abc import Callable
from functools import cache
from typing import TypeAlias

from ferrule.runtime.values import Value, field_order, require_room
from ferrule.semantic.model.declared_types import NamedType
from ferrule.semantic.model.members import fields_of, is_record
from ferrule.semantic.model.types import ArrayType, Type, ViewType

Owned: TypeAlias = dict[int, "Owned"]
"""An owned list or dict, with the parts of it that are owned too, by position."""
EACH = -1
"""The position that stands for every element of an array."""
_DEEPEST_RECORD = 1000
"""Only a record that holds itself, and so has no value, goes deeper."""


@cache
def mutable_parts(type: Type) -> Owned | None:
    """All that code with an `inout` or a `View<mut T>` of this type may change in place."""
    return _mutable_parts(type, ())


def _mutable_parts(type: Type, within: tuple[Type, ...]) -> Owned | None:
    if isinstance(type, NamedType) and type.symbol.kind == "builtin":
        return {} if type.symbol.item.module.standard_name == "std.collections" else None
    is_endless = type in within or len(within) > _DEEPEST_RECORD
    if is_endless or not (isinstance(type, ArrayType) or is_record(type)):
        return None
    parts = {at: _mutable_parts(part, (*within, type)) for at, part in parts_of(type).items()}
    return {at: part for at, part in parts.items() if part is not None}


def viewed_parts(view: Type) -> Owned:
    """All that may be changed in place through this `View<mut T>`."""
    element = mutable_parts(view.parts[0])
    return {} if element is None else {EACH: element}


def changed_parts(type: Type, path: tuple[str, ...], is_in_place: bool) -> Owned | None:
    """What a variable must own to replace the part at `path`, or to change that part in place."""
    if not path:
        return mutable_parts(type) if is_in_place else None
    if not (isinstance(type, ArrayType) or is_record(type)):
        return None  # A variant is rebuilt, not changed.
    position = field_order(type).index(path[0]) if is_record(type) else EACH
    inner = changed_parts(parts_of(type)[position], path[1:], is_in_place)
    return {} if inner is None else {position: inner}


def merged(first: Owned | None, second: Owned | None) -> Owned:
    both = dict(first or {})
    for position, part in (second or {}).items():
        both[position] = merged(both.get(position), part)
    return both


def copier(owned: Owned) -> Callable[[Value], Value]:
    if not owned:
        return lambda value: value.copy()
    if EACH in owned:
        copy_element = copier(owned[EACH])

        def copy_array(items: Value) -> Value:
            require_room(_size(items, owned))
            return [copy_element(item) for item in items]

        return copy_array
    parts = [(position, copier(part)) for position, part in owned.items()]

    def copy_record(record: Value) -> Value:
        record = record.copy()
        for position, copy_part in parts:
            record[position] = copy_part(record[position])
        return record

    return copy_record


def overwrite(target: Value, source: Value, owned: Owned) -> None:
    """Assigns without replacing any owned list, since a caller or a view may refer to it."""
    if isinstance(target, dict):
        target.clear()
        target.update(source)
    elif not owned:
        target[:] = source
    else:
        for position, part in enumerate(source):
            inner = owned.get(EACH, owned.get(position))
            if inner is None:
                target[position] = part
            else:
                overwrite(target[position], part, inner)


def parts_of(type: Type) -> dict[int, Type]:
    """The types of the parts of an array, a record or a collection, by position."""
    if isinstance(type, ArrayType | ViewType):
        return {EACH: type.element}
    if not is_record(type):
        return dict(enumerate(type.parts))
    fields = fields_of(type)
    return {position: fields[name] for position, name in enumerate(field_order(type))}


def _size(value: Value, owned: Owned) -> int:
    """How many elements a copy makes, if every element is like the first."""
    if EACH in owned:
        return len(value) * _size(value[0], owned[EACH]) if len(value) else 0
    return len(value) + sum([_size(value[at], part) for at, part in owned.items()])
