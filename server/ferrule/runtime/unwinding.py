"""What compiled code calls on its way out of a block or a function."""

import sys
from collections.abc import Callable
from functools import partial
from typing import NoReturn

from ferrule.runtime.printing import to_source, variant_of
from ferrule.runtime.traps import CATCHABLE, Remark, Site, Trap
from ferrule.runtime.values import ABSENT, PRESENT, Failure, Value
from ferrule.semantic.model.aliasing import VIEWS, state_in
from ferrule.semantic.model.members import variants_of
from ferrule.semantic.model.types import Type


def run_deferred(actions: list[Callable[[], object]]) -> None:
    """Runs them all, last first, even if one traps. Only a trap or an ordinary exit runs them."""
    leaving = sys.exception()
    if leaving is not None and not isinstance(leaving, CATCHABLE):
        return
    if leaving is not None:
        leaving.__context__ = None  # Each `raise` walks the whole chain.
    first: BaseException | None = None
    while actions:
        try:
            actions.pop()()
        except CATCHABLE as trap:
            first = first or trap
    if first is not None:
        raise first


def with_context(
    failure: Value, site: Site, fields: list[tuple[str, Type]], values: list[Value]
) -> Failure:
    marked = Failure(failure)
    text: Callable[[], str] = partial(_context_text, fields, values)
    if any(state_in(type) & VIEWS for _, type in fields):
        text = partial(str, text())  # What a mutable view shows may change before it is printed.
    marked.remark = Remark(site, text)
    marked.earlier = failure if isinstance(failure, Failure) else None
    return marked


def with_error(failure: Value, error: Value) -> Value:
    """Replaces the error, as `map_error` does, and keeps the context."""
    if not isinstance(failure, Failure):
        return ABSENT, error
    mapped = Failure((ABSENT, error))
    mapped.remark, mapped.earlier = failure.remark, failure.earlier
    return mapped


def remarks_on(failure: Value) -> list[Remark]:
    """The contexts that an error has gathered, innermost first."""
    remarks = []
    while isinstance(failure, Failure):
        remarks.append(failure.remark)
        failure = failure.earlier
    return remarks[::-1]


def error_code(result: Value, error_type: Type) -> int:
    if result[0] == PRESENT or not variants_of(error_type):
        return 0
    code = 0
    for byte in variant_of(result[1], error_type).name.encode():
        code = code * 31 + byte
    return (code + 2**63) % 2**64 - 2**63


def no_value(value: Value, type: Type) -> NoReturn:
    raise Trap("panic", f"`{to_source(value, type)}` has no `.value`")


def no_arm(value: Value, type: Type) -> NoReturn:
    """The checker proves that this is never called."""
    raise Trap("panic", f"no pattern matches `{to_source(value, type)}`")


def _context_text(fields: list[tuple[str, Type]], values: list[Value]) -> str:
    pairs = zip(fields, values, strict=True)
    return ", ".join([f"{name}: {to_source(value, type)}" for (name, type), value in pairs])
