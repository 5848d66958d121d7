"""Casts to a refinement, which are all that is left of one when a program runs."""

from typing import NoReturn

from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.lowering.lowerer import Lowerer
from ferrule.runtime.lowering.operators import cast
from ferrule.runtime.printing import to_source
from ferrule.runtime.traps import Trap
from ferrule.runtime.values import Value
from ferrule.semantic.model.refinements import RefinementType, erased, layers_of
from ferrule.semantic.model.types import IntegerType, PrimitiveType
from ferrule.source.printable import shortened
from ferrule.syntax import ast


def cast_to_refinement(lowerer: Lowerer, node: ast.Call, type: RefinementType) -> py.Expression:
    operand = node.arguments[0]
    source, base = lowerer.type_of(operand), lowerer.type_of(node)
    # An integer isn't wrapped to fit the base: `Percent(300)` would pass as 44.
    are_integers = isinstance(source, IntegerType) and isinstance(base, IntegerType)
    is_kept = are_integers or not isinstance(base, PrimitiveType) or source is base
    value = lowerer.stored(lowerer.value(operand, base) if is_kept else cast(lowerer, node))
    tests = []
    if isinstance(base, IntegerType) and are_integers and source is not base:
        tests = [py.binary(value, ">=", base.minimum), py.binary(value, "<=", base.maximum)]
    for layer in layers_of(type):
        tests.append(lowerer.at(node, py.call(py.name(lowerer.linker.predicate(layer)), value)))
    trap = lowerer.at(node, lowerer.call(_refuse, value, lowerer.embedded(type)))
    lowerer.emit(py.when(py.unary("!", py.all_of(tests)), [py.evaluate(trap)]))
    return value


def _refuse(value: Value, type: RefinementType) -> NoReturn:
    shown = shortened(to_source(value, erased(type)), 80)
    raise Trap("invalid-cast", f"`{shown}` is no `{type}`")
