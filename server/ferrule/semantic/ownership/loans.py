"""Works out which variables a value may refer to, from what the variables hold.

A *loan* is a view of a variable's array, or a closure. A value *carries* the loans that are in it,
each under the fields that lead there. After

    const data = [1, 2, 3];  const pair = { head: data[..1], rest: other };

`pair` carries a loan of `data` under `head`. So `pair.head` does too, and `pair.rest` doesn't.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from ferrule.semantic.model.aliasing import receiver_of, types_within
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.members import builtin_fields, maybe_payload, result_parts
from ferrule.semantic.model.places import ELEMENT, PAYLOAD, POINTEE, is_slice, route_to
from ferrule.semantic.model.symbols import FunctionSymbol, Local
from ferrule.semantic.model.types import ArrayType, FunctionType, Type, ViewType
from ferrule.semantic.ownership.traits import (
    CLOSURE,
    LOANS,
    is_collection,
    is_temporary_array,
    owned_types,
    traits_of,
)
from ferrule.semantic.usage.queries import usage_of
from ferrule.syntax import ast

RESULT = -1

CAPTURED = "&"
"""The field under which a closure carries the loans of the variables that it names."""
_MOST_FIELDS = 4
"""A loop may nest a value without end. Deeper fields aren't told apart."""


class Turn(NamedTuple):
    """A call of the function at this position."""

    position: int
    earlier: frozenset[int] = frozenset()
    """Those called before. Without them, `f(); g(); f();` would seem to lead to `g` again."""


CALLER = Turn(-1)
"""In an order of calls, it stands before the first and after the last."""


class Summary(NamedTuple):
    """What a function's body does with its parameters, which are named by their positions."""

    passages: frozenset[tuple[int, int]] = frozenset()
    """A parameter, and where its loans may go: `RESULT`, or another parameter."""
    order: frozenset[tuple[Turn, Turn]] = frozenset([(CALLER, CALLER)])
    """Two calls of parameters, of which the second may be the next after the first."""
    idle: frozenset[int] = frozenset()
    """The parameters whose functions don't run during the call, though they may be kept."""


class Loan(NamedTuple):
    node: ast.Node
    """A view of an array, a function value, or a parameter, which stands for all that is lent."""
    variable: Local | None
    """The one that holds the array, or the parameter."""


Fields = tuple[str, ...]
Carried = set[tuple[Fields, Loan]]


class Held(NamedTuple):
    variable: Local
    fields: Fields
    loan: Loan


def fields_in(path: Iterable[str]) -> Fields:
    return tuple([step for step in path if step not in (ELEMENT, PAYLOAD, POINTEE)])


def under(fields: Fields, carried: Carried) -> Carried:
    return {((*fields, *inner)[:_MOST_FIELDS], loan) for inner, loan in carried}


def part_of(carried: Carried, fields: Fields) -> Carried:
    return {
        (inner[len(fields) :], loan)
        for inner, loan in carried
        if inner[: len(fields)] == fields[: len(inner)]
    }


def outcomes_of(node: ast.Expression) -> Iterator[ast.Expression]:
    """The expressions of which one gives this one's value: its branches, or else itself."""
    branches: list[ast.Expression | None]
    if isinstance(node, ast.Block):
        branches = [node.value]
    elif isinstance(node, ast.Parenthesized):
        branches = [node.inner]
    elif isinstance(node, ast.Match):
        branches = [arm.body for arm in node.arms]
    elif isinstance(node, ast.If):
        cases = [each.arm if isinstance(each, ast.MatchBranch) else each for each in node.branches]
        branches = [*[each.body for each in cases], node.otherwise]
    else:
        yield node
        return
    for branch in filter(None, branches):
        yield from outcomes_of(branch)


def arguments_of(analysis: Analysis, call: ast.Call) -> list[ast.Expression]:
    """One for each parameter, a method's receiver too."""
    return [*filter(None, [receiver_of(analysis, call)]), *call.arguments]


class Loans:
    """The loans of expressions, where the variables hold `held` and closures return `results`."""

    def __init__(
        self,
        analysis: Analysis,
        held: frozenset[Held],
        summary_of: Callable[[FunctionSymbol], Summary],
        results: Mapping[ast.Node, Carried],
    ) -> None:
        self._results = results
        self._analysis = analysis
        self._held = held
        self._summary_of = summary_of

    def of(self, node: ast.Expression) -> Carried:
        analysis = self._analysis
        if node in analysis.viewed or (node in analysis.borrowed and not is_slice(node)):
            return {each for array in outcomes_of(node) for each in self.of_view(array, array)}
        return self._of_value(node)

    def of_view(self, sequence: ast.Expression, view: ast.Node) -> Carried:
        """The loans of a view that is made of `sequence`."""
        analysis, carried = self._analysis, self._of_value(sequence)
        route = route_to(sequence)
        for step in reversed(route):
            type = analysis.types.get(step)
            if isinstance(type, ViewType):
                return carried | {((), loan) for _, loan in self._of_value(step)}
            if is_collection(type):
                return carried
        variable = analysis.symbol_of(route[0]) or _temporary(analysis, route[0])
        if isinstance(variable, Local) and isinstance(analysis.types.get(sequence), ArrayType):
            carried.add(((), Loan(view, variable)))
        return carried

    def passed(self, call: ast.Call, target: int) -> Carried:
        """What a call may put in its result, or in the argument at this position."""
        analysis = self._analysis
        if isinstance(callee := analysis.symbol_of(call.callee), FunctionSymbol):
            return self._passed_by(callee, call, target)
        carried: Carried = set()
        for fields, (function, variable) in self.of(call.callee):
            if CAPTURED in fields:
                continue
            if isinstance(function, ast.Closure):
                carried |= self._result_of(function, call) if target == RESULT else set()
            elif variable is None and isinstance(function, ast.Expression):
                named = analysis.symbol_of(function)
                if isinstance(named, FunctionSymbol):
                    carried |= self._passed_by(named, call, target)
        return carried

    def bound(self, loan: Loan, closure: ast.Closure, call: ast.Call) -> set[Loan]:
        """What a loan from within the closure stands for at this call of it."""
        for parameter, argument in zip(closure.signature.parameters, call.arguments, strict=False):
            if parameter is loan.node:
                return {each for _, each in self._of_argument(argument)}
        return {loan}

    def _result_of(self, closure: ast.Closure, call: ast.Call) -> Carried:
        results = self._results.get(closure, ())
        return {(at, each) for at, loan in results for each in self.bound(loan, closure, call)}

    def _of_argument(self, argument: ast.Expression) -> Carried:
        if isinstance(argument, ast.InoutArgument):
            return self.of_view(argument.place, argument.place)
        return self.of(argument)

    def _passed_by(self, callee: FunctionSymbol, call: ast.Call, target: int) -> Carried:
        analysis = self._analysis
        carried: Carried = set()
        if callee.signature is None:
            return carried
        arguments = zip(
            arguments_of(analysis, call), callee.signature.type.parameters, strict=False
        )
        for position, (argument, declared) in enumerate(arguments):
            given = self._of_argument(argument)
            if not given or position == target:
                continue
            if not callee.item.module.standard_name:
                given = given if (position, target) in self._summary_of(callee).passages else set()
            elif isinstance(declared, FunctionType):
                given = self._returned_by(given)
            elif isinstance(declared, ViewType):  # A built-in keeps the elements, not the view.
                given = self.fitting(given, *analysis.type_of(argument).parts[:1])
            carried |= {((), loan) for _, loan in given}
        return carried

    def fitting(self, carried: Carried, *types: Type) -> Carried:
        """Those loans that a value of one of the types has room for."""
        return {each for each in carried if any(_can_carry(type, each[1]) for type in types)}

    def _returned_by(self, functions: Carried) -> Carried:
        return {each for _, loan in functions for each in self._results.get(loan.node, ())}

    def _of_value(self, node: ast.Expression) -> Carried:
        type = self._analysis.type_of(node)
        return self.fitting(self._parts(node), type) if traits_of(type) & LOANS else set()

    def _of_variable(self, variable: object) -> Carried:
        return {(each.fields, each.loan) for each in self._held if each.variable is variable}

    def _parts(self, node: ast.Expression) -> Carried:
        analysis = self._analysis
        if isinstance(analysis.symbol_of(node), FunctionSymbol):
            return {((), Loan(node, None))}
        if isinstance(node, ast.Name):
            return self._of_variable(analysis.definitions.get(node))
        if isinstance(node, ast.FieldAccess):
            is_builtin = node.field.text in builtin_fields(analysis.type_of(node.value))
            return part_of(self.of(node.value), () if is_builtin else (node.field.text,))
        if isinstance(node, ast.Index):
            return self.of_view(node.value, node) if is_slice(node) else self.of(node.value)
        if isinstance(node, ast.RecordLiteral):
            type = analysis.types.get(node)
            has_payload = maybe_payload(type) or result_parts(type)
            return {
                each
                for field in node.fields
                for each in under(() if has_payload else (field.name.text,), self.of(field.value))
            }
        if isinstance(node, ast.Closure):
            captured = map(self._of_variable, usage_of(analysis).captures.get(node, ()))
            within = {((CAPTURED,), loan) for each in captured for _, loan in each}
            return {((), Loan(node, None)), *within}
        if isinstance(node, ast.Call):
            callee = node.callee
            if isinstance(callee, ast.FieldAccess) and callee not in analysis.types:
                return self.of(callee.value)  # The receiver of `clone`.
            return self.passed(node, RESULT)
        if isinstance(node, ast.Ok | ast.Err | ast.Check | ast.MapError | ast.RepeatLiteral):
            return self.of(node.value)
        parts = node.elements if isinstance(node, ast.ArrayLiteral) else outcomes_of(node)
        return {each for part in parts if part is not node for each in self.of(part)}


class _Temporaries(dict[ast.Node, Local]):
    """Kept with an analysis, so that the loans of one temporary are equal."""


def _temporary(analysis: Analysis, node: ast.Expression) -> Local | None:
    """A variable with no name, which holds a temporary array until its function ends."""
    owners = [each for each in analysis.signatures if each.start <= node.start < each.end]
    if not owners or not is_temporary_array(analysis, node):
        return None
    known = analysis.cache.setdefault(_Temporaries, _Temporaries())
    assert isinstance(known, _Temporaries)
    if node not in known:
        name = ast.Name(node.start, node.end, "")
        known[node] = Local(name, analysis.item, "const", analysis.type_of(node))
        known[node].visible_until = min([each.end for each in owners])
    return known[node]


def _can_carry(type: Type, loan: Loan) -> bool:
    """An element of a `View<View<u8>>` is a view too, but not of the array that holds it."""
    if not traits_of(type) & LOANS:
        return False
    if isinstance(loan.node, ast.Parameter) or traits_of(type) & CLOSURE:
        return True
    within = [part for part, _ in types_within(type)]
    if any(isinstance(part, FunctionType) for part in within):
        return True
    if loan.variable is None:
        return False
    arrays = [each for each in owned_types(loan.variable.type) if isinstance(each, ArrayType)]
    shown = {part.element for part in within if isinstance(part, ViewType)}
    shown |= {part.element for part in owned_types(type) if isinstance(part, ViewType)}
    return any(array.element in shown for array in arrays)
