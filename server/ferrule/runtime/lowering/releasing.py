"""Lets go of dead values before something is changed, so that it need not be copied."""

from collections.abc import Iterator
from contextlib import contextmanager

from ferrule.runtime.copy_on_write import SOLE, references
from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.lowering.lowerer import Lowerer
from ferrule.runtime.lowering.part_uses import Part, steps_to
from ferrule.runtime.lowering.remnants import Needs, has_remnant, needs_of_fields
from ferrule.runtime.traps import CATCHABLE
from ferrule.runtime.values import vacate
from ferrule.semantic.model.members import is_record
from ferrule.semantic.model.types import Type
from ferrule.syntax import ast


def release(lowerer: Lowerer, point: ast.Expression) -> None:
    """The operands of `point` must have been evaluated. See `dead_parts.py` for what a point is."""
    for part in lowerer.dead_parts.get(point, []):
        if part.root not in lowerer.frame.aliases:
            lowerer.emit(py.Release())
            with unless_trap_is_caught(lowerer, lowerer.storage.escapes(part.root)):
                _vacate(lowerer, part)
    lowerer.emit(py.Release())


def remnant(lowerer: Lowerer, value: py.Expression, type: Type, needs: Needs) -> py.Expression:
    """What to leave in the place of `value`, which is a variable or a part of one."""
    if not has_remnant(type, needs):
        return value
    if not needs:
        return py.constant(None)
    if not is_record(type):
        return lowerer.call(range, lowerer.call(len, py.borrowed(value)))
    fields = enumerate(needs_of_fields(type, needs))
    return py.list_of([remnant(lowerer, py.item(value, at), *field) for at, field in fields])


@contextmanager
def unless_trap_is_caught(lowerer: Lowerer, escapes: bool) -> Iterator[None]:
    """Surrounds code that empties a place. If that escapes, it may be looked at after a trap."""
    with lowerer.nested() as body:
        yield
    is_uncaught = py.unary("!", lowerer.embedded(lowerer.linker.host.catchers))
    lowerer.emit_emptying(*([py.when(is_uncaught, body)] if escapes else body))


@contextmanager
def catching_traps(lowerer: Lowerer, is_needed: bool) -> Iterator[None]:
    """Surrounds code after whose trap any box may be looked at."""
    if not is_needed:
        yield
        return
    catchers = lowerer.embedded(lowerer.linker.host.catchers)
    lowerer.evaluate(py.method(catchers, "append", None))
    with lowerer.nested() as body:
        yield
    lowerer.emit(py.finally_(body, [py.evaluate(py.method(catchers, "pop"))]))


def _vacate(lowerer: Lowerer, part: Part) -> None:
    root, is_borrowed = lowerer.variable(part.root), lowerer.storage.is_borrowed(part.root)
    route = steps_to(lowerer.storage, part)
    assert route is not None
    if not route[0]:
        left = remnant(lowerer, root, route[1], part.needs)
        lowerer.emit(
            py.evaluate(py.method(root, "clear")) if is_borrowed else py.assign(root, left)
        )
        return
    points, lowerer.dead_parts = lowerer.dead_parts, {}
    with lowerer.bounds.aside(), lowerer.nested() as body:
        path = [
            py.constant(step) if isinstance(step, int) else lowerer.atom(lowerer.value(step))
            for step in route[0]
        ]
        lowerer.evaluate(lowerer.call(vacate, py.borrowed(root), *path))
    lowerer.dead_parts = points
    # A key is worked out early here. If that traps, it will trap again when its time comes.
    body = [py.ignoring(lowerer.embedded(CATCHABLE), body)] if part.keys else body
    is_sole = py.binary(lowerer.call(references, py.borrowed(root)), "==", SOLE)
    lowerer.emit(*(body if is_borrowed else [py.when(is_sole, body)]))
