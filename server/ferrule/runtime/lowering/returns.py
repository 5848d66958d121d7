"""Returning, and the forms that pass on an error."""

from collections.abc import Callable

from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.lowering.lowerer import Lowerer, Sink, ValueRule
from ferrule.runtime.lowering.releasing import catching_traps
from ferrule.runtime.printing import to_source
from ferrule.runtime.traps import Locals
from ferrule.runtime.unwinding import with_context, with_error
from ferrule.runtime.values import PRESENT
from ferrule.semantic.model.aliasing import VIEWS, state_in
from ferrule.semantic.model.members import fields_of, result_parts
from ferrule.semantic.model.symbols import ConstantSymbol, Local
from ferrule.semantic.model.types import NEVER, Type
from ferrule.source.printable import shortened
from ferrule.syntax import ast


def return_value(lowerer: Lowerer, node: ast.Expression) -> None:
    sources = [node]

    def put(value: py.Expression) -> None:
        lowerer.leave(value, _error_of(lowerer, sources[-1]))

    lowerer.send(node, Sink(lowerer.frame.result, put, True, sources))


def _error_of(lowerer: Lowerer, node: ast.Expression) -> Type:
    if isinstance(node, ast.Err):
        return lowerer.type_of(node.value)
    return (result_parts(lowerer.type_of(node)) or (NEVER, NEVER))[1]


def _return(lowerer: Lowerer, node: ast.Return) -> py.Expression:
    if node.value is not None:
        return_value(lowerer, node.value)
    else:
        is_ok = lowerer.frame.has_error_clause
        lowerer.leave(py.tuple_of(PRESENT, None) if is_ok else py.constant(None), NEVER)
    return py.constant(None)


def _ensure(lowerer: Lowerer, node: ast.Ensure) -> py.Expression:
    test = lowerer.value(node.condition)
    with lowerer.bounds.branch(node.otherwise), lowerer.nested() as failing:
        return_value(lowerer, node.otherwise)
    lowerer.emit(py.when(py.unary("!", test), failing))
    lowerer.bounds.assume(node.condition, True)
    return py.constant(None)


def _check(lowerer: Lowerer, node: ast.Check) -> py.Expression:
    frame = lowerer.frame
    outer = frame.contexts
    shown = {
        field: lowerer.stored(lowerer.value(field.value))
        for field in node.context
        if _is_inert(lowerer, field.value)
    }
    if node.context:
        frame.contexts = (_context_for_traps(lowerer, node.context, shown), *outer)
    shows_views = any(state_in(lowerer.type_of(field.value)) & VIEWS for field in shown)
    with catching_traps(lowerer, shows_views):
        result = lowerer.stored(lowerer.value(node.value))
    # A trap reads these from the frame, so they stay live until here.
    lowerer.emit(*map(py.evaluate, shown.values()))
    frame.contexts = outer
    with lowerer.bounds.branch(node), lowerer.nested() as failing:
        failure = result
        # A failed test is shown at the `check` that ended it, even at one without context.
        if node.context or frame.is_test:
            values = py.list_of(lowerer.in_order([field.value for field in node.context]))
            fields = [(field.name.text, lowerer.type_of(field.value)) for field in node.context]
            site = lowerer.embedded(lowerer.site(node))
            failure = lowerer.call(with_context, result, site, lowerer.embedded(fields), values)
        _pass_on(lowerer, failure, _error_of(lowerer, node.value))
    lowerer.emit(py.when(py.item(result, 0), failing))
    return py.item(result, 1)


def _pass_on(lowerer: Lowerer, failure: py.Expression, error: Type) -> None:
    result = lowerer.frame.result
    given = result.with_parts((NEVER, error)) if result_parts(result) else result
    lowerer.leave(lowerer.converted(failure, given, result), error)


def _context_for_traps(
    lowerer: Lowerer,
    fields: list[ast.FieldInitializer],
    shown: dict[ast.FieldInitializer, py.Expression],
) -> Callable[[Locals], str]:
    """A context is evaluated only for an error. A trap shows what it can without running code."""
    entries = []
    for field in fields:
        source = shortened(lowerer.analysis.parsed.source_of(field.value))
        name = py.identifier_of(shown[field]) if field in shown else None
        entries.append((field.name.text, name, lowerer.type_of(field.value), source))
    return lambda values: ", ".join(
        f"{field}: {to_source(values[name], type) if name and name in values else source}"
        for field, name, type, source in entries
    )


def _is_inert(lowerer: Lowerer, node: ast.Expression) -> bool:
    if node in lowerer.analysis.unwrapped:
        return False
    if isinstance(lowerer.analysis.symbol_of(node), Local | ConstantSymbol):
        return True
    if isinstance(node, ast.FieldAccess):
        is_field = node.field.text in fields_of(lowerer.type_of(node.value))
        return is_field and _is_inert(lowerer, node.value)
    return False


def _map_error(lowerer: Lowerer, node: ast.MapError) -> py.Expression:
    result, mapper = lowerer.stored(lowerer.value(node.value)), node.mapper
    is_propagating = node in lowerer.analysis.propagating
    with lowerer.bounds.branch(mapper), lowerer.nested() as failing:
        if isinstance(mapper, ast.Lambda):
            local = lowerer.analysis.definitions[mapper.parameter]
            assert isinstance(local, Local)
            lowerer.emit(py.assign(lowerer.variable(local), py.item(result, 1)))
            error, type = lowerer.value(mapper.body), lowerer.type_of(mapper.body)
        else:
            error = lowerer.at(mapper, py.call(lowerer.value(mapper), py.item(result, 1)))
            type = (NEVER, *lowerer.type_of(mapper).parts)[-1]
        lowerer.emit(py.assign(result, lowerer.call(with_error, result, error)))
        if is_propagating:
            _pass_on(lowerer, result, type)
    lowerer.emit(py.when(py.item(result, 0), failing))
    return py.item(result, 1) if is_propagating else result


RULES: dict[type, ValueRule] = {
    ast.Return: _return,
    ast.Ensure: _ensure,
    ast.Check: _check,
    ast.MapError: _map_error,
}
