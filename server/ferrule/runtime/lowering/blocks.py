"""Blocks and their statements."""

from collections.abc import Callable
from typing import Any

from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.lowering.closures import deferred_action
from ferrule.runtime.lowering.lowerer import FlowRule, Lowerer, Sink
from ferrule.runtime.lowering.patterns import matcher
from ferrule.runtime.lowering.releasing import catching_traps
from ferrule.runtime.unwinding import no_arm, run_deferred
from ferrule.runtime.views import Box
from ferrule.semantic.model.members import is_record
from ferrule.semantic.model.symbols import Local
from ferrule.syntax import ast


def _block(lowerer: Lowerer, node: ast.Block, sink: Sink) -> None:
    defers = [statement for statement in node.statements if isinstance(statement, ast.Defer)]
    if not defers:
        _contents(lowerer, node, sink, py.constant(None))
        return
    actions = lowerer.stored(py.list_of([]))
    with catching_traps(lowerer, any(map(lowerer.storage.may_see_others, defers))):
        with lowerer.nested() as body:
            _contents(lowerer, node, sink, actions)
        closing_brace = ast.Node(node.end - 1, node.end)
        cleanup = lowerer.at(closing_brace, lowerer.call(run_deferred, actions))
        lowerer.emit(py.finally_(body, [py.evaluate(cleanup)]))


def _contents(lowerer: Lowerer, node: ast.Block, sink: Sink, actions: py.Expression) -> None:
    temporaries = lowerer.frame.temporaries
    for statement in node.statements:
        STATEMENT_RULES[type(statement)](lowerer, statement, actions)
        lowerer.frame.temporaries = temporaries
    if node.value is not None:
        lowerer.send(node.value, sink)
    else:
        sink.put(py.list_of([]) if is_record(lowerer.type_of(node)) else py.constant(None))


def _defer(lowerer: Lowerer, node: ast.Defer, actions: py.Expression) -> None:
    lowerer.evaluate(py.method(actions, "append", deferred_action(lowerer, node)))


def _binding(lowerer: Lowerer, node: ast.Binding, _: py.Expression) -> None:
    storage, analysis, pattern = lowerer.storage, lowerer.analysis, node.pattern
    local = analysis.symbol_of(pattern.name) if isinstance(pattern, ast.BindingPattern) else None
    if not isinstance(local, Local):
        _destructure(lowerer, node)
        return
    holder, is_boxed = lowerer.holder(local), storage.is_boxed(local)
    if not is_boxed:
        lowerer.destinations[node.value] = holder
    value = lowerer.value(node.value, storage.concrete(local.type))
    if value is not holder:
        value = lowerer.call(Box, value) if is_boxed else value
        lowerer.emit(lowerer.at(node, py.assign(holder, value)))
    lowerer.bounds.assign(local, node.value)


def _destructure(lowerer: Lowerer, node: ast.Binding) -> None:
    type = lowerer.type_of(node.pattern)
    subject = lowerer.atom(lowerer.value(node.value, type))
    tests, bindings = matcher(lowerer, node.pattern, subject)
    with lowerer.bounds.branch(node), lowerer.nested() as otherwise:
        if node.otherwise is not None:
            lowerer.send(node.otherwise, lowerer.discarding)
        else:
            trap = lowerer.call(no_arm, subject, lowerer.embedded(type))
            lowerer.emit(py.return_(lowerer.at(node.pattern, trap)))
    if tests:
        lowerer.emit(py.when(py.unary("!", py.all_of(tests)), otherwise))
    lowerer.emit(*[py.assign(lowerer.variable(local), value) for local, value in bindings.items()])


# A statement's rule is also given the list of its block's deferred actions.
STATEMENT_RULES: dict[type, Callable[[Lowerer, Any, py.Expression], None]] = {
    ast.ExpressionStatement: lambda lowerer, node, _: lowerer.send(node.value, lowerer.discarding),
    ast.Binding: _binding,
    ast.Defer: _defer,
}
RULES: dict[type, FlowRule] = {
    ast.Block: _block,
    ast.Parenthesized: lambda lowerer, node, sink: lowerer.send(node.inner, sink),
}
