"""Lets go of dead values before something is changed, so that it need not be copied."""

from collections.abc import Iterator
from contextlib import contextmanager

from ferrule.runtime.copy_on_write import SOLE, references
from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.lowering.lowerer import Lowerer
from ferrule.runtime.lowering.part_uses import Part, steps_to
from ferrule.runtime.traps import CATCHABLE
from ferrule.runtime.values import vacate
from ferrule.syntax import ast


def release(lowerer: Lowerer, point: ast.Expression) -> None:
    """The operands of `point` must have been evaluated. See `dead_parts.py` for what a point is."""
    for part in lowerer.dead_parts.get(point, []):
        if part.root not in lowerer.frame.aliases:
            lowerer.emit(py.Release())
            with unless_trap_is_caught(lowerer, lowerer.storage.is_boxed(part.root)):
                _vacate(lowerer, part)
    lowerer.emit(py.Release())


@contextmanager
def unless_trap_is_caught(lowerer: Lowerer, is_boxed: bool) -> Iterator[None]:
    """Surrounds code that empties a place. What is in a box may be looked at after a trap."""
    with lowerer.nested() as body:
        yield
    is_uncaught = py.unary("!", lowerer.embedded(lowerer.linker.host.catchers))
    lowerer.emit_emptying(*([py.when(is_uncaught, body)] if is_boxed else body))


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
        lowerer.emit(
            py.evaluate(py.method(root, "clear")) if is_borrowed else py.assign(root, None)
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
