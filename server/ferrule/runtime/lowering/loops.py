"""Loops, and the jumps within them."""

from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.lowering.branching import branch_case
from ferrule.runtime.lowering.lowerer import Lowerer, ValueRule
from ferrule.runtime.lowering.pinning import pinning, views_to_pin
from ferrule.runtime.values import steps_of
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.model.types import RangeType, view_of
from ferrule.syntax import ast
from ferrule.syntax.walk import unparenthesized


def _while(lowerer: Lowerer, node: ast.While) -> py.Expression:
    lowerer.bounds.forget_written_in(node)
    with pinning(lowerer, views_to_pin(lowerer, node)), lowerer.bounds.branch(node):
        setup, test, body = branch_case(lowerer, node.branch, lowerer.discarding)
    # Python 3.11 specializes a loop's code only if the jump back is unconditional.
    turn = [*setup, py.when(py.unary("!", test), [py.break_()]), *_counted(lowerer), *body]
    lowerer.emit(lowerer.at(node, py.forever(turn)))
    return py.constant(None)


def _for(lowerer: Lowerer, node: ast.For) -> py.Expression:
    local = lowerer.analysis.definitions[node.name]
    assert isinstance(local, Local)
    items, views = _items(lowerer, node, local), views_to_pin(lowerer, node)
    items = lowerer.atom(items) if views else items  # They may be a snapshot of a view.
    lowerer.bounds.forget_written_in(node)
    with pinning(lowerer, views), lowerer.bounds.branch(node), lowerer.nested() as body:
        lowerer.send(node.body, lowerer.discarding)
    loop = py.for_each(lowerer.variable(local), items, [*_counted(lowerer), *body])
    lowerer.emit(lowerer.at(node, loop))
    return py.constant(None)


def _items(lowerer: Lowerer, node: ast.For, local: Local) -> py.Expression:
    """The items as they are when the loop starts."""
    iterable, type = unparenthesized(node.iterable), lowerer.type_of(node.iterable)
    if isinstance(iterable, ast.Range) and iterable.low and iterable.high:
        low, high = lowerer.in_order([iterable.low, iterable.high])
        least, most = lowerer.bounds.of(iterable.low)[0], lowerer.bounds.of(iterable.high)[1]
        lowerer.bounds.restrict(local, (least, max(least, most - (not iterable.is_inclusive))))
        return lowerer.call(range, low, py.binary(high, "+", 1) if iterable.is_inclusive else high)
    if isinstance(type, RangeType):
        return lowerer.call(steps_of, lowerer.value(iterable))
    return lowerer.value(iterable, view_of(lowerer.storage.concrete(local.type)))


def _counted(lowerer: Lowerer) -> list[py.Statement]:
    host = lowerer.linker.host
    if host.budgets.max_iterations is None:
        return []
    return [py.evaluate(lowerer.call(host.count_iteration))]


def _jump(lowerer: Lowerer, node: ast.Break | ast.Continue) -> py.Expression:
    lowerer.emit(py.break_() if isinstance(node, ast.Break) else py.continue_())
    return py.constant(None)


RULES: dict[type, ValueRule] = {
    ast.While: _while,
    ast.For: _for,
    ast.Break: _jump,
    ast.Continue: _jump,
}
