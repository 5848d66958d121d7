"""What a call may keep of its arguments, as far as types tell. Only that needs a copy."""

from collections.abc import Callable
from functools import cache

from ferrule.runtime.copy_elision import Shape, copier, is_mutable_view, parts_of, whole_shape
from ferrule.runtime.values import MAX_ELEMENTS, PRESENT, Value
from ferrule.semantic.model.members import (
    is_record,
    maybe_payload,
    result_parts,
    variants_of,
)
from ferrule.semantic.model.types import (
    HOLDS_PARAMETER,
    ArrayType,
    ErrorSet,
    FunctionType,
    NamedType,
    RecordType,
    Type,
    ViewType,
)

_REACH = "a function or a mutable view"
_ANY_LIST = "an array or a view of a type parameter"


def has_reach(type: Type) -> bool:
    """Whether a value may hold a closure or a `View<mut T>`, and so lead to a variable."""
    return _REACH in _kinds_within(type)


def kept_part(holders: list[Type], type: Type, shape: Shape) -> Shape | None:
    """What to copy of an owned value, so that no value of these types can contain a part of it."""
    is_list = isinstance(type, ArrayType | ViewType)
    wanted = {_REACH, _kind(type), *([_ANY_LIST] if is_list else [])}
    if any(wanted & _kinds_within(holder) for holder in holders):
        return shape
    types = parts_of(type)
    parts = {at: kept_part(holders, types[at], part) for at, part in shape.items()}
    return {at: part for at, part in parts.items() if part is not None} or None


def result_copier(result: Type, type: Type, shape: Shape) -> Callable[[Value], Value] | None:
    """To get one cell out of a grid, it is enough, and cheaper, to copy the cell afterwards."""
    is_wrapped = bool(maybe_payload(result) or result_parts(result))
    payload, *errors = result.parts if is_wrapped else [result]
    whole = whole_shape(payload)
    if whole is None or _weight(payload, whole) >= _weight(type, shape):
        return None
    if kept_part([*errors, *_unowned_parts(payload, whole)], type, shape) is not None:
        return None
    copy = copier(whole)
    if is_wrapped:
        return lambda value: (PRESENT, copy(value[1])) if value[0] == PRESENT else value
    return copy


def _unowned_parts(type: Type, shape: Shape) -> list[Type]:
    found = []
    for at, part in parts_of(type).items():
        found += _unowned_parts(part, shape[at]) if at in shape else [part]
    return found


def _weight(type: Type, shape: Shape) -> int:
    """About how long a copy takes. What has no fixed length is taken to be long."""
    types = parts_of(type)
    inner = sum([_weight(types[at], part) for at, part in shape.items()])
    if is_record(type):
        return len(types) + inner
    return (type.length if isinstance(type, ArrayType) else MAX_ELEMENTS) * (1 + inner)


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
