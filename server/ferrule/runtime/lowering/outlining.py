"""Outlining: CPython compiles at most 20 loops and `try`s inside one another; Ferrule allows 200.

A statement that lies too deep moves into a function of its own, which shares its caller's locals.
That function returns a *signal*, on which the caller repeats the jump: None at its end, "break" or
"continue" for a jump that leaves it, and `(value,)` for `return value`.
"""

import ast

from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.traps import CONTINUATION

_DEEPEST = 16
_SIGNAL = "signal"


def limit_nesting(definition: py.Statement) -> None:
    assert isinstance(definition, ast.FunctionDef)
    shared: set[str] = set()
    definition.body = _limited(definition.body, 0, False, shared)
    unbound = shared - {parameter.arg for parameter in definition.args.args}
    definition.body[:0] = [py.assign(py.name(each), None) for each in sorted(unbound)]


def _limited(
    body: list[py.Statement], depth: int, is_in_loop: bool, shared: set[str]
) -> list[py.Statement]:
    limited = []
    for statement in body:
        if isinstance(statement, ast.If):
            statement.body = _limited(statement.body, depth, is_in_loop, shared)
            statement.orelse = _limited(statement.orelse, depth, is_in_loop, shared)
        elif isinstance(statement, ast.For | ast.While | ast.Try):
            if depth == _DEEPEST:
                limited += _moved_out(statement, is_in_loop, shared)
                continue
            is_inside = is_in_loop or not isinstance(statement, ast.Try)
            statement.body = _limited(statement.body, depth + 1, is_inside, shared)
        limited.append(statement)
    return limited


def _moved_out(statement: py.Statement, is_in_loop: bool, shared: set[str]) -> list[py.Statement]:
    assigned = _assigned_in(statement)
    body = _limited(_signalling([statement], False), 0, False, shared)
    shared |= assigned
    body[:0] = [ast.Nonlocal(sorted(assigned))] if assigned else []
    signal = py.name(_SIGNAL)
    jumps = {"break": py.break_(), "continue": py.continue_()} if is_in_loop else {}
    outcomes = [py.when(py.binary(signal, "==", word), [jump]) for word, jump in jumps.items()]
    return [
        ast.copy_location(py.function(CONTINUATION, [], [], body), statement),
        py.assign(signal, py.call(py.name(CONTINUATION))),
        py.when(signal, [*outcomes, py.return_(py.item(signal, 0))]),
    ]


def _assigned_in(statement: py.Statement) -> set[str]:
    assigned = set()
    pending: list[ast.AST] = [statement]
    while pending:
        node = pending.pop()
        if isinstance(node, ast.FunctionDef):
            assigned.add(node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            assigned.add(node.id)
        else:
            pending += ast.iter_child_nodes(node)
    return assigned


def _signalling(body: list[py.Statement], is_in_loop: bool) -> list[py.Statement]:
    """Turns the jumps that leave `body` into returns."""
    for position, statement in enumerate(body):
        if isinstance(statement, ast.Return) and statement.value is not None:
            statement.value = py.tuple_of(statement.value)
        elif isinstance(statement, ast.Break | ast.Continue) and not is_in_loop:
            word = "break" if isinstance(statement, ast.Break) else "continue"
            body[position] = py.return_(py.constant(word))
        if isinstance(statement, ast.If | ast.Try | ast.For | ast.While):
            is_inside = is_in_loop or isinstance(statement, ast.For | ast.While)
            _signalling(statement.body, is_inside)
            _signalling(statement.orelse, is_inside)
    return body
