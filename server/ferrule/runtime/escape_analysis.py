"""Escape analysis: which owned parts of an argument a call may keep, as far as types tell.

A part *escapes* if a *holder*, which is the call's result or an `inout` argument, has a type that
could contain it. Only such a part needs a copy (see `copy_elision.py`). Where `grid` is a `var`,

    count(grid)        gives an `i32`, which can hold no part of it: nothing is copied
    flipped(grid)      gives a `Grid`, which may be `grid` itself: the argument is copied
    cell(grid, x, y)   gives a `Cell`: the result is copied, as that is cheaper
"""

from collections.abc import Callable
from functools import cache

from ferrule.runtime.copy_elision import Owned, copier, mutable_parts, parts_of
from ferrule.runtime.values import MAX_ELEMENTS, PRESENT, Value
from ferrule.semantic.model.aliasing import reach_of, types_within
from ferrule.semantic.model.declared_types import ErrorSet, NamedType
from ferrule.semantic.model.members import is_record, maybe_payload, result_parts
from ferrule.semantic.model.types import HOLDS_PARAMETER, ArrayType, RecordType, Type, ViewType

_ANY_LIST = "an array or a view of a type parameter"


def escaping_parts(holders: list[Type], type: Type, owned: Owned) -> Owned | None:
    """What to copy of an owned value, so that no value of these types can contain a part of it."""
    is_list = isinstance(type, ArrayType | ViewType)
    wanted = {_kind(type), *([_ANY_LIST] if is_list else [])}
    if any(reach_of(holder) or wanted & _kinds_within(holder) for holder in holders):
        return owned
    types = parts_of(type)
    parts = {at: escaping_parts(holders, types[at], part) for at, part in owned.items()}
    return {at: part for at, part in parts.items() if part is not None} or None


def result_copier(result: Type, type: Type, owned: Owned) -> Callable[[Value], Value] | None:
    """A copier for the result, if copying that is enough and costs less than the argument."""
    is_wrapped = bool(maybe_payload(result) or result_parts(result))
    payload, *errors = result.parts if is_wrapped else [result]
    whole = mutable_parts(payload)
    if whole is None or _copy_cost(payload, whole) >= _copy_cost(type, owned):
        return None
    if escaping_parts([*errors, *_unowned_parts(payload, whole)], type, owned) is not None:
        return None
    copy = copier(whole)
    if is_wrapped:
        return lambda value: (PRESENT, copy(value[1])) if value[0] == PRESENT else value
    return copy


def _unowned_parts(type: Type, owned: Owned) -> list[Type]:
    found = []
    for at, part in parts_of(type).items():
        found += _unowned_parts(part, owned[at]) if at in owned else [part]
    return found


def _copy_cost(type: Type, owned: Owned) -> int:
    """About how long a copy takes. What has no fixed length is taken to be long."""
    types = parts_of(type)
    inner = sum([_copy_cost(types[at], part) for at, part in owned.items()])
    if is_record(type):
        return len(types) + inner
    return (type.length if isinstance(type, ArrayType) else MAX_ELEMENTS) * (1 + inner)


def _kind(type: Type) -> object:
    """A key that is equal for any two types that one value may have."""
    if isinstance(type, ArrayType | ViewType):
        return _ANY_LIST if type.contents & HOLDS_PARAMETER else ("list", _kind(type.element))
    if isinstance(type, RecordType):
        return frozenset(type.fields)
    if isinstance(type, ErrorSet):
        return ErrorSet
    return type.symbol if isinstance(type, NamedType) else type


@cache
def _kinds_within(root: Type) -> set[object]:
    return {_kind(type) for type, _ in types_within(root)}
