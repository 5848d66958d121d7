"""Function values. Each is a Python function of one cell for each parameter."""

from contextlib import contextmanager
from functools import partial

from ferrule.semantic.passes import analysis_of
from ferrule.syntax import ast
from tests.differential.reference.frame import Frame, TooLong
from tests.differential.reference.library import BUILT_INS, OF_TYPE_AND_VALUES
from tests.differential.reference.typed_values import as_type
from tests.differential.reference.values import UNIT, ok

_MOST_NESTED_CALLS = 30


class Returned(Exception):
    def __init__(self, value):
        self.value = value


@contextmanager
def running(run, type):
    """Surrounds a call, which may have only the effects of the function type `type`."""
    if len(run.callers) > _MOST_NESTED_CALLS:
        raise TooLong
    run.callers.append(type)
    try:
        yield
    finally:
        run.callers.pop()


def declared_function(frame, symbol, use):
    """`use` is the call, or the name where there is no call."""
    given = list(map(frame.concrete, frame.analysis.instantiations.get(use, {}).values()))
    if symbol.item.module.standard_name:
        name = symbol.full_name
        frame.run.exercised.add(name)
        if name in OF_TYPE_AND_VALUES:
            return lambda *cells: OF_TYPE_AND_VALUES[name](*given, *[each.value for each in cells])
        return partial(BUILT_INS[name], frame.run)
    analysis, [node] = analysis_of(symbol.item), symbol.item.parsed.declarations
    parameters = analysis.signatures[node].type_parameters
    return function_of(
        Frame(frame.run, analysis, dict(zip(parameters, given, strict=True)), {}), node
    )


def function_of(outer, node):
    captured = dict(outer.cells)
    signature = outer.analysis.signatures[node]
    type = outer.concrete(signature.type)

    def call(*cells):
        frame = Frame(outer.run, outer.analysis, outer.type_arguments, dict(captured), type.result)
        for parameter, cell in zip(node.signature.parameters, cells, strict=True):
            local = frame.analysis.definitions[parameter.name]
            cell.value = as_type(cell.value, frame.concrete(local.type))
            frame.cells[local] = cell
        with running(frame.run, type):
            try:
                value = frame.evaluate(node.body)
            except Returned as returned:
                value = returned.value
        means_ok = value is UNIT and signature.has_error_clause
        return as_type(ok(UNIT) if means_ok else value, type.result)

    return call


RULES = {ast.Closure: function_of}
