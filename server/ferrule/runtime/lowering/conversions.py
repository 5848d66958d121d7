"""The one conversion that does anything at run time: a `View<mut T>` becomes a `View<T>`."""

from collections.abc import Callable
from functools import cache

from ferrule.runtime.unwinding import with_error
from ferrule.runtime.values import PRESENT, Value
from ferrule.semantic.model.aliasing import is_mutable_view
from ferrule.semantic.model.members import result_parts
from ferrule.semantic.model.types import Type, ViewType


@cache
def converter(source: Type, target: Type) -> Callable[[Value], Value] | None:
    """What makes a `target` of a `source`, unless it is one as it stands."""
    if is_mutable_view(source) and isinstance(target, ViewType) and not target.is_mutable:
        return _snapshot
    if source is target or not (result_parts(source) and result_parts(target)):
        return None
    convert_value, convert_error = map(converter, source.parts, target.parts)

    def convert_result(result: Value) -> Value:
        if result[0] == PRESENT:
            return (PRESENT, convert_value(result[1])) if convert_value else result
        return with_error(result, convert_error(result[1])) if convert_error else result

    return convert_result if convert_value or convert_error else None


def _snapshot(view: Value) -> Value:
    return view.snapshot()
