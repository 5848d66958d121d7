"""Calls, and the copying in and out of `inout` arguments."""

from ferrule.semantic.model.symbols import FunctionSymbol, TypeSymbol
from ferrule.syntax import ast
from tests.differential.reference.access import reach
from tests.differential.reference.functions import declared_function, running
from tests.differential.reference.operators import cast
from tests.differential.reference.typed_values import PREDICATES, as_type
from tests.differential.reference.values import Cell, Trap


def _call(frame, node):
    symbol, type = frame.analysis.symbol_of(node.callee), frame.type_of(node.callee)
    if isinstance(symbol, TypeSymbol):
        value = cast(frame.evaluate(*node.arguments), frame.type_of(node))
        if symbol.name in PREDICATES and not PREDICATES[symbol.name](value):
            raise Trap("invalid-cast")
        return value
    if not isinstance(symbol, FunctionSymbol):
        if isinstance(node.callee, ast.FieldAccess) and node.callee.field.text == "clone":
            return frame.evaluate(node.callee.value)
        return _apply(frame, frame.evaluate(node.callee), type, node.arguments)
    function = declared_function(frame, symbol, node)
    if symbol.item.module.standard_name and symbol.name == "format":
        return function(*[Cell(frame.evaluate(each)) for each in node.arguments])
    has_receiver = len(type.parameters) > len(node.arguments)
    arguments = [node.callee.value, *node.arguments] if has_receiver else node.arguments
    return _apply(frame, function, type, arguments)


def _apply(frame, function, type, arguments):
    cells, lent = [], []
    for argument, wanted, is_inout in zip(arguments, type.parameters, type.inout, strict=True):
        cells.append(Cell(None if is_inout else frame.evaluate(argument, wanted)))
        if is_inout:
            frame.run.exercised.add("inout")
            place = argument.place if isinstance(argument, ast.InoutArgument) else argument
            lent.append((cells[-1], reach(frame, place), frame.refined_type_of(place)))
    for cell, find, _ in lent:
        cell.value = find().read()
    with running(frame.run, type):
        result = function(*cells)
    for cell, find, held in lent:
        find().write(as_type(cell.value, held))
    return result


RULES = {ast.Call: _call}
