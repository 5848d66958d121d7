"""Calls.

An `inout` record is *borrowed*: the callee changes the caller's list, which is unshared first. So
is the receiver of a built-in that runs no code of the program. Any other `inout` value is *moved*:
its place is emptied, and the callee returns its result followed by the new values. For a `Vec`,

    step(inout s.items, inout grid)    is    t1 = s[0];  s[0] = None;  t2 = step(t1, grid)
                                             s[0] = t2[1];  t2[0]

Where anything could tell that from a copy in and a copy out, the place keeps its value meanwhile.
"""

from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.lowering.access import function_value
from ferrule.runtime.lowering.assignment import (
    Operands,
    current_value,
    locate,
    operands_of,
    stable_operand,
    store,
    unshare,
)
from ferrule.runtime.lowering.lowerer import Lowerer, ValueRule
from ferrule.runtime.lowering.operators import cast
from ferrule.runtime.lowering.refinements import cast_to_refinement
from ferrule.runtime.lowering.releasing import release, remnant, unless_trap_is_caught
from ferrule.runtime.lowering.remnants import Needs, has_remnant, needs_within
from ferrule.runtime.lowering.text import format_call
from ferrule.semantic.model.aliasing import receiver_of
from ferrule.semantic.model.members import is_record
from ferrule.semantic.model.places import place_of
from ferrule.semantic.model.symbols import FunctionSymbol, Local, TypeParameter, TypeSymbol
from ferrule.semantic.model.types import NEVER, FunctionType, Type, ViewType
from ferrule.semantic.typecheck.generics import is_format
from ferrule.syntax import ast
from ferrule.syntax.walk import unparenthesized

_MAKE_NEW_COLLECTIONS = ("Vec.new", "Vec.filled", "HashMap.new")


def _call(lowerer: Lowerer, node: ast.Call) -> py.Expression:
    symbol = lowerer.analysis.symbol_of(node.callee)
    if isinstance(symbol, TypeSymbol | TypeParameter):
        refinement = lowerer.analysis.refinements.get(node)
        return cast_to_refinement(lowerer, node, refinement) if refinement else cast(lowerer, node)
    if isinstance(symbol, FunctionSymbol) and is_format(symbol):
        return format_call(lowerer, node)
    type = lowerer.type_of(node.callee)
    if not isinstance(type, FunctionType):
        # This is `.clone()`, or the callee's type is `Never`.
        callee = node.callee
        return lowerer.value(callee.value if isinstance(callee, ast.FieldAccess) else callee)
    function = symbol if isinstance(symbol, FunctionSymbol) else None
    result = _Call(lowerer, node, type, function).lower()
    if type.result is not NEVER:
        return result
    lowerer.emit(py.return_(result))  # This shows liveness that the path ends here.
    return py.constant(None)


class _Call:
    def __init__(
        self, lowerer: Lowerer, node: ast.Call, type: FunctionType, symbol: FunctionSymbol | None
    ) -> None:
        self._lowerer = lowerer
        self._storage = lowerer.storage
        self._node = node
        self._type = type
        self._symbol = symbol
        self._builtin = lowerer.storage.builtin_of(node)
        self._receiver = receiver_of(lowerer.analysis, node)
        given = [self._receiver, *node.arguments] if self._receiver else node.arguments
        arguments = [each.place if isinstance(each, ast.InoutArgument) else each for each in given]
        self._parameters: dict[ast.Expression, Type] = dict(
            zip(arguments, type.parameters, strict=True)
        )
        self._places = [each for each, inout in zip(arguments, type.inout, strict=True) if inout]

    def lower(self) -> py.Expression:
        lowerer, node = self._lowerer, self._node
        nodes = [] if self._symbol else [node.callee]
        for argument in self._parameters:
            nodes += operands_of(lowerer, argument) if argument in self._places else [argument]
        values = dict(zip(nodes, lowerer.in_order(nodes, self._operand), strict=True))
        if self._symbol:
            values[node.callee] = function_value(lowerer, node, self._symbol)
        if self._places or node in lowerer.dead_parts:
            during = lowerer.usage.during(node)
            values = {each: lowerer.atom(value, during) for each, value in values.items()}
            release(lowerer, node)
        if self._places:
            return self._with_inout(values)
        if self._receiver and self._builtin and not isinstance(self._type.result, ViewType):
            values[self._receiver] = py.borrowed(values[self._receiver])
        return self._invocation(values)

    def _operand(self, operand: ast.Expression) -> py.Expression:
        if operand in self._parameters or operand is self._node.callee:
            return self._lowerer.value(operand, self._parameters.get(operand))
        return stable_operand(self._lowerer, operand, self._node)

    def _invocation(self, values: Operands) -> py.Expression:
        make = py.releasing_call if self._storage.may_change_values(self._node) else py.call
        if self._builtin and self._builtin.full_name in _MAKE_NEW_COLLECTIONS:
            make = py.fresh_call
        arguments = [values[each] for each in self._parameters]
        return self._lowerer.at(self._node, make(values[self._node.callee], *arguments))

    def _with_inout(self, values: Operands) -> py.Expression:
        lowerer = self._lowerer
        operands = {unparenthesized(node): value for node, value in values.items()}
        copied = [place for place in self._places if not self._is_borrowed(place)]
        returned = [place for place in copied if not is_record(self._parameters[place])]
        for place in self._places:
            if place in copied:
                value = current_value(lowerer, place, operands)
                value = value if place in returned else py.method(value, "copy")
            else:
                location = locate(lowerer, place, operands)
                unshare(lowerer, location)
                value = location.target
            if not py.is_atom(value):
                value = lowerer.stored(lowerer.typed(value, self._parameters[place]))
            values[place] = value if place in copied else py.borrowed(value)
        for place in filter(self._may_empty, copied):
            left = remnant(lowerer, values[place], self._parameters[place], self._needs(place))
            with unless_trap_is_caught(lowerer, self._storage.escapes(self._variable_of(place))):
                store(lowerer, locate(lowerer, place, operands), left)
        types = [self._type.result, *[self._parameters[place] for place in returned]]
        result = lowerer.stored(lowerer.typed(self._invocation(values), *types))
        for place in copied:
            is_returned = place in returned
            value = py.item(result, returned.index(place) + 1) if is_returned else values[place]
            store(lowerer, locate(lowerer, place, operands), value)
        return py.item(result, 0) if returned else result

    def _is_borrowed(self, place: ast.Expression) -> bool:
        if self._builtin and place is self._receiver:
            declared = self._builtin.signature.type.parameters if self._builtin.signature else ()
            return not any(isinstance(each, FunctionType) for each in declared)
        is_alone = not self._is_exposed(place) and not self._overlapping(place)
        return is_record(self._parameters[place]) and is_alone

    def _may_empty(self, place: ast.Expression) -> bool:
        storage, local = self._storage, self._variable_of(place)
        if not has_remnant(self._parameters[place], self._needs(place)):
            return False
        if not self._is_exposed(place) and isinstance(unparenthesized(place), ast.Name):
            return False  # It is released, like any other dead local.
        if storage.may_see(self._node, local):
            return False
        # Places that differ only in their indexes are the same or apart: neither holds the other.
        own = place_of(storage.analysis, place)
        return all(own and own == place_of(storage.analysis, at) for at in self._overlapping(place))

    def _needs(self, place: ast.Expression) -> Needs:
        """What a `defer` would look at in the place, if the callee trapped."""
        local, found = self._variable_of(place), place_of(self._storage.analysis, place)
        paths = self._storage.deferred.get(local, ()) if local else ()
        return needs_within(paths, found.path if found else ())

    def _variable_of(self, place: ast.Expression) -> Local | None:
        """The variable that holds the place. Behind a `View<mut T>`, that is unknown."""
        found = place_of(self._storage.analysis, place)
        is_named = found is not None and not found.is_behind_view
        return found.root if found and is_named and isinstance(found.root, Local) else None

    def _is_exposed(self, place: ast.Expression) -> bool:
        local = self._variable_of(place)
        return local is None or self._storage.is_boxed(local)

    def _overlapping(self, place: ast.Expression) -> list[ast.Expression]:
        def overlaps(other: ast.Expression) -> bool:
            if self._variable_of(place) is None or self._variable_of(other) is None:
                return self._is_exposed(place) and self._is_exposed(other)
            first, second = (place_of(self._storage.analysis, each) for each in (place, other))
            return first is None or second is None or first.overlaps(second)

        return [other for other in self._places if other is not place and overlaps(other)]


RULES: dict[type, ValueRule] = {ast.Call: _call}
