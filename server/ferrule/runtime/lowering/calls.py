"""Calls.

An `inout` record, array or collection is changed in place. For any other type, the callee returns
its result followed by the new values, and the caller assigns them. For an integer `n`,

    step(inout n, inout grid)    becomes    t1 = step(n, grid);  n = t1[1];  t1[0]
"""

from collections.abc import Callable

from ferrule.runtime.copy_elision import mutable_parts
from ferrule.runtime.escape_analysis import escaping_parts, result_copier
from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.lowering.access import function_value
from ferrule.runtime.lowering.assignment import Operands, locate, operands_of, stable_operand, store
from ferrule.runtime.lowering.lowerer import Lowerer, Read, ValueRule
from ferrule.runtime.lowering.operators import cast
from ferrule.runtime.printing import format_text, to_source
from ferrule.runtime.values import Value
from ferrule.semantic.model.aliasing import receiver_of
from ferrule.semantic.model.places import PAYLOAD, place_of
from ferrule.semantic.model.symbols import FunctionSymbol, TypeSymbol
from ferrule.semantic.model.types import CHAR, STRING, FunctionType, IntegerType, Type
from ferrule.semantic.typecheck.generics import is_format
from ferrule.syntax import ast
from ferrule.syntax.walk import unparenthesized


def _call(lowerer: Lowerer, node: ast.Call) -> py.Expression:
    symbol = lowerer.analysis.symbol_of(node.callee)
    if isinstance(symbol, TypeSymbol):
        return cast(lowerer, node)
    if isinstance(symbol, FunctionSymbol) and is_format(symbol):
        return _format(lowerer, node)
    type = lowerer.type_of(node.callee)
    if not isinstance(type, FunctionType):
        # This is `.clone()`, or the callee's type is `Never`.
        callee = node.callee
        return lowerer.value(callee.value if isinstance(callee, ast.FieldAccess) else callee)
    function = symbol if isinstance(symbol, FunctionSymbol) else None
    return _Call(lowerer, node, type, function).lower()


class _Call:
    def __init__(
        self, lowerer: Lowerer, node: ast.Call, type: FunctionType, symbol: FunctionSymbol | None
    ) -> None:
        self._lowerer = lowerer
        self._node = node
        self._type = type
        self._symbol = symbol
        self._receiver = receiver_of(lowerer.analysis, node)
        given = [self._receiver, *node.arguments] if self._receiver else node.arguments
        arguments = [each.place if isinstance(each, ast.InoutArgument) else each for each in given]
        self._parameters: dict[ast.Expression, Type] = dict(
            zip(arguments, type.parameters, strict=True)
        )
        self._places = [each for each, inout in zip(arguments, type.inout, strict=True) if inout]
        self._copy_result: Callable[[Value], Value] | None = None

    def lower(self) -> py.Expression:
        lowerer, node = self._lowerer, self._node
        nodes = [] if self._symbol else [node.callee]
        for argument in self._parameters:
            nodes += operands_of(lowerer, argument) if argument in self._places else [argument]
        values = dict(zip(nodes, lowerer.in_order(nodes, self._operand), strict=True))
        if self._symbol:
            values[node.callee] = function_value(lowerer, node, self._symbol)
        if self._places:
            return self._with_inout(values)
        arguments = [values[each] for each in self._parameters]
        result = lowerer.at(node, py.call(values[node.callee], *arguments))
        return lowerer.call(self._copy_result, result) if self._copy_result else result

    def _operand(self, operand: ast.Expression) -> py.Expression:
        lowerer = self._lowerer
        if operand not in self._parameters:
            is_callee = operand is self._node.callee
            return (
                lowerer.value(operand)
                if is_callee
                else stable_operand(lowerer, operand, self._node)
            )
        found = lowerer.read_until(operand, self._node, self._parameters[operand])
        if found.owned is None or operand is self._receiver:
            return found.value  # No method keeps its receiver.
        if lowerer.storage.reach_of(self._node):
            return lowerer.snapshot(found, operand)
        holders = [self._type.result, *[self._parameters[place] for place in self._places]]
        type = lowerer.type_of(operand)
        kept = escaping_parts(holders, type, found.owned)
        copy = None if kept is None or self._places else result_copier(holders[0], type, kept)
        self._copy_result = copy or self._copy_result
        return found.value if copy else lowerer.snapshot(Read(found.value, kept), operand)

    def _with_inout(self, values: Operands) -> py.Expression:
        lowerer = self._lowerer
        values = {node: lowerer.atom(value) for node, value in values.items()}
        operands = {unparenthesized(node): value for node, value in values.items()}
        rebuilds: list[py.Statement] = []
        copies, returned = {}, []
        for node in self._places:
            location, owned = locate(lowerer, node, operands), mutable_parts(self._parameters[node])
            values[node] = location.target
            if owned is None:
                returned.append(node)
            elif self._needs_copy(node):
                values[node] = copies[node] = lowerer.stored(lowerer.copied(location.target, owned))
            else:
                rebuilds += location.rebuild
        arguments = [values[each] for each in self._parameters]
        call = py.call(values[self._node.callee], *arguments)
        result = lowerer.stored(lowerer.at(self._node, call))
        lowerer.emit(*rebuilds)
        for node in self._places:
            if node in copies or node in returned:
                value = copies.get(node) or py.item(result, returned.index(node) + 1)
                store(lowerer, node, locate(lowerer, node, operands), value)
        return py.item(result, 0) if returned else result

    def _needs_copy(self, place: ast.Expression) -> bool:
        """Whether anything could tell a change in place from a copy in and a copy out."""
        storage = self._lowerer.storage
        if place is self._receiver:
            return False
        local = storage.owner_of(place)
        if local is None or storage.is_aliased(local):
            return True
        # The checker has refused an overlap between places whose paths hold only fields.
        places = [place_of(storage.analysis, each) for each in self._places]
        are_apart = all(each and each.is_exact and PAYLOAD not in each.path for each in places)
        return not are_apart and [storage.owner_of(each) for each in self._places].count(local) > 1


def _format(lowerer: Lowerer, node: ast.Call) -> py.Expression:
    template, *arguments = node.arguments
    if not isinstance(template, ast.StringLiteral):
        text, *values = lowerer.in_order(node.arguments)
        types = lowerer.embedded([lowerer.type_of(each) for each in arguments])
        return lowerer.at(node, lowerer.call(format_text, text, py.list_of(values), types))

    def shown(argument: ast.Expression) -> py.Expression:
        value, type = lowerer.read(argument).value, lowerer.type_of(argument)
        is_bare = type is STRING or type is CHAR or isinstance(type, IntegerType)
        return value if is_bare else lowerer.call(to_source, value, lowerer.embedded(type))

    first, *texts = template.value.split("{}")
    pairs = zip(lowerer.in_order(arguments, shown), texts, strict=True)
    parts: list[str | py.Expression] = [first]
    for value, text_after in pairs:
        parts += [value, text_after]
    return py.joined_text([part for part in parts if part])


RULES: dict[type, ValueRule] = {ast.Call: _call}
