"""Python functions, for declarations, closures and the bodies of `defer`s.

A Python closure shares one variable among all the turns of a loop. So what a closure captures
becomes the default of an extra parameter, which is evaluated where the closure is made. A captured
`var` is kept in a `Box`, so that both sides see its changes:

    var n = 0;  function() { n = 1; }    becomes    n = Box(0);  def f(n=n): n.value = 1
"""

from collections.abc import Callable
from functools import partial

from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.lowering.lowerer import Frame, Lowerer, ValueRule
from ferrule.runtime.lowering.outlining import limit_nesting
from ferrule.runtime.lowering.returns import return_value
from ferrule.runtime.views import Box
from ferrule.semantic.model.members import is_record
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.model.types import UNIT, Type
from ferrule.syntax import ast


def define(
    lowerer: Lowerer,
    identifier: str,
    node: ast.Node,
    frame: Frame,
    parameters: list[Local],
    lower_body: Callable[[], None],
) -> py.Statement:
    captured = lowerer.storage.captured_by(node)
    defaults = [lowerer.holder(local) for local in captured]
    outer, lowerer.frame = lowerer.frame, frame
    with lowerer.bounds.branch(node), lowerer.nested() as body:
        lower_body()
    names = [lowerer.identifier(local) for local in parameters + captured]
    definition = lowerer.at(node, py.function(identifier, names, defaults, body))
    lowerer.optimize(definition)
    limit_nesting(definition)
    lowerer.frame = outer
    return definition


def define_function(
    lowerer: Lowerer, identifier: str, name: str, node: ast.FunctionDeclaration | ast.Closure
) -> py.Statement:
    signature, header = lowerer.analysis.signatures[node], node.signature
    frame = Frame(name, lowerer.storage.concrete(signature.type.result))
    frame.has_error_clause = signature.has_error_clause
    symbols = [lowerer.analysis.symbol_of(p.name) for p in header.parameters + header.capabilities]
    parameters = [symbol for symbol in symbols if isinstance(symbol, Local)]
    body = node.body
    assert body is not None
    inout = [local for local in parameters if local.kind == "inout"]
    return define(lowerer, identifier, node, frame, parameters, lambda: _body(lowerer, body, inout))


def deferred_action(lowerer: Lowerer, node: ast.Defer) -> py.Expression:
    identifier, frame = lowerer.new_name("deferred"), Frame(f"defer in {lowerer.frame.name}", UNIT)
    lower_body = partial(lowerer.send, node.value, lowerer.discarding)
    lowerer.emit(define(lowerer, identifier, node, frame, [], lower_body))
    return py.name(identifier)


def _body(lowerer: Lowerer, body: ast.Block, inout: list[Local]) -> None:
    storage = lowerer.storage
    returned = [local for local in inout if not is_record(storage.concrete(local.type))]
    if any(storage.is_boxed(local) for local in inout):
        _body_with_copies(lowerer, body, inout, returned)
        return
    if returned:
        variables = [lowerer.variable(local) for local in returned]
        lowerer.frame.package = lambda result, _: py.tuple_of(result, *variables)
    return_value(lowerer, body)


def _body_with_copies(
    lowerer: Lowerer, body: ast.Block, inout: list[Local], returned: list[Local]
) -> None:
    """Copies `inout`s in and out: a `defer` or a closure may change one after `return`."""
    storage = lowerer.storage
    outcome = lowerer.stored(py.list_of([py.constant(None)] * (len(returned) + 1)))
    copy_out = [
        py.assign(py.item(outcome, position), lowerer.variable(local))
        for position, local in enumerate(returned, 1)
    ]
    for local in filter(storage.is_boxed, inout):
        holder = lowerer.holder(local)
        if local in returned:
            lowerer.emit(py.assign(holder, lowerer.call(Box, holder)))
            continue
        given = lowerer.stored(holder)
        lowerer.emit(py.assign(holder, lowerer.call(Box, py.method(given, "copy"))))
        # Or else its fields would be shared.
        lowerer.emit_emptying(py.evaluate(py.method(given, "clear")), owner=local)
        # A trap passes here too, and may have left the box vacated.
        copy = py.assign(py.contents(given), lowerer.variable(local))
        copy_out.append(py.when(lowerer.variable(local), [copy]))

    def package(result: py.Expression, _: Type) -> py.Expression:
        lowerer.emit(py.assign(py.item(outcome, 0), result))
        return outcome if returned else py.item(outcome, 0)

    lowerer.frame.package = package
    with lowerer.nested() as statements:
        return_value(lowerer, body)
    lowerer.emit(py.finally_(statements, copy_out))


def _closure(lowerer: Lowerer, node: ast.Closure) -> py.Expression:
    identifier = lowerer.new_name("closure")
    name = f"closure in {lowerer.frame.name.removeprefix('closure in ')}"
    lowerer.emit(define_function(lowerer, identifier, name, node))
    return py.name(identifier)


RULES: dict[type, ValueRule] = {ast.Closure: _closure}
