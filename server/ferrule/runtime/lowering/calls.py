"""Calls.

An `inout` argument that has a shape is changed in place. For any other, the callee returns its
result followed by the new values, and the caller assigns them.
"""

from collections.abc import Callable

from ferrule.runtime.copy_elision import whole_shape
from ferrule.runtime.escape_analysis import kept_part, result_copier
from ferrule.runtime.lowering import python as py
from ferrule.runtime.lowering.lowerer import Lowerer, Read, ValueRule
from ferrule.runtime.lowering.operators import cast
from ferrule.runtime.lowering.places import Operands, operands_of, pinned, reach, store
from ferrule.runtime.lowering.reading import function_value
from ferrule.runtime.printing import filled, written
from ferrule.runtime.values import Value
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
        # `.clone()`, or a call of what never has a value.
        callee = node.callee
        return lowerer.value(callee.value if isinstance(callee, ast.FieldAccess) else callee)
    return _Call(
        lowerer, node, type, symbol if isinstance(symbol, FunctionSymbol) else None
    ).lower()


class _Call:
    def __init__(
        self, lowerer: Lowerer, node: ast.Call, type: FunctionType, symbol: FunctionSymbol | None
    ) -> None:
        self._lowerer = lowerer
        self._node = node
        self._type = type
        self._symbol = symbol
        self._receiver = lowerer.survey.receiver_of(node)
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
            return lowerer.value(operand) if is_callee else pinned(lowerer, operand, self._node)
        found = lowerer.read_until(operand, self._node.end, self._parameters[operand])
        if found.shape is None or operand is self._receiver:
            return found.value  # No method keeps its receiver.
        if lowerer.survey.call_has_reach(self._node):
            return lowerer.detached(found, operand)
        holders = [self._type.result, *[self._parameters[place] for place in self._places]]
        type = lowerer.type_of(operand)
        kept = kept_part(holders, type, found.shape)
        copy = None if kept is None or self._places else result_copier(holders[0], type, kept)
        self._copy_result = copy or self._copy_result
        return found.value if copy else lowerer.detached(Read(found.value, kept), operand)

    def _with_inout(self, values: Operands) -> py.Expression:
        lowerer = self._lowerer
        values = {node: lowerer.atom(value) for node, value in values.items()}
        operands = {unparenthesized(node): value for node, value in values.items()}
        rebuilds: list[py.Statement] = []
        copies, returned = {}, []
        for node in self._places:
            place, shape = reach(lowerer, node, operands), whole_shape(self._parameters[node])
            values[node] = place.target
            if shape is None:
                returned.append(node)
            elif self._is_watched(node):
                values[node] = copies[node] = lowerer.stored(lowerer.copied(place.target, shape))
            else:
                rebuilds += place.rebuild
        arguments = [values[each] for each in self._parameters]
        call = py.call(values[self._node.callee], *arguments)
        result = lowerer.stored(lowerer.at(self._node, call))
        lowerer.emit(*rebuilds)
        for node in self._places:
            if node in copies or node in returned:
                value = copies.get(node) or py.item(result, returned.index(node) + 1)
                store(lowerer, node, reach(lowerer, node, operands), value)
        return py.item(result, 0) if returned else result

    def _is_watched(self, place: ast.Expression) -> bool:
        """Whether anything could tell a change in place from a copy in and a copy out."""
        survey = self._lowerer.survey
        if place is self._receiver:
            return False
        local = survey.root_of(place)
        if local is None or survey.is_reachable(local):
            return True
        others = [other for other in self._places if other is not place]
        return any(survey.root_of(other) is local for other in others) and not all(
            self._is_plain_path(each) for each in self._places
        )

    def _is_plain_path(self, place: ast.Expression) -> bool:
        """The checker has seen to it that no two such places overlap."""
        while isinstance(place, ast.FieldAccess) and place not in self._lowerer.analysis.unwrapped:
            place = place.value
        return isinstance(place, ast.Name) and place not in self._lowerer.analysis.unwrapped


def _format(lowerer: Lowerer, node: ast.Call) -> py.Expression:
    template, *arguments = node.arguments
    if not isinstance(template, ast.StringLiteral):
        text, *values = lowerer.in_order(node.arguments)
        types = lowerer.embedded([lowerer.type_of(each) for each in arguments])
        return lowerer.at(node, lowerer.call(filled, text, py.list_of(values), types))

    def shown(argument: ast.Expression) -> py.Expression:
        value, type = lowerer.read(argument).value, lowerer.type_of(argument)
        is_bare = type is STRING or type is CHAR or isinstance(type, IntegerType)
        return value if is_bare else lowerer.call(written, value, lowerer.embedded(type))

    first, *texts = template.value.split("{}")
    pairs = zip(lowerer.in_order(arguments, shown), texts, strict=True)
    parts: list[str | py.Expression] = [first]
    for value, text_after in pairs:
        parts += [value, text_after]
    return py.joined_text([part for part in parts if part])


RULES: dict[type, ValueRule] = {ast.Call: _call}
