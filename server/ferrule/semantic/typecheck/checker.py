"""The state of type-checking one declaration, and the two judgements that all rules share.

Checking is bidirectional. `infer` works out an expression's type, and `check` also requires it to
fit an expected type. A *hint* is a type that would suit: it guides literals and variants, but is
not enforced. In `const n: u8? = Some { value: 1 };`, the hint `u8?` makes the `1` a `u8`.

A *rule* types one kind of expression. Rules use the checker, so `rules.py` hands them to it.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.effect_variables import (
    Effects,
    widening,
    with_effects,
    with_widened_result,
)
from ferrule.semantic.model.members import owned_element
from ferrule.semantic.model.refinements import Obligation, RefinementType, base_of
from ferrule.semantic.model.subtyping import fits, is_same
from ferrule.semantic.model.symbols import Local, Symbol
from ferrule.semantic.model.types import UNIT, FunctionType, Type, ViewType
from ferrule.semantic.names.signatures import TypeResolver
from ferrule.semantic.typecheck.flow import Flow
from ferrule.semantic.typecheck.mismatches import mismatch
from ferrule.syntax import ast

Rule = Callable[["Checker", Any, Type | None], Type]
Borrow = Callable[["Checker", ast.Expression, ast.Expression], bool]

BRANCHING = (ast.Block, ast.If, ast.Match, ast.Parenthesized)
"""Expressions that hand what is expected of them to their branches."""
_PASS_HINTS_ON = (*BRANCHING, ast.Call, ast.Check, ast.MapError)
"""The rules of all other expressions are given the base of a refinement as their hint."""


class Frame:
    """The function, closure, test or constant whose body is being checked."""

    def __init__(self, owner: ast.Node, result: Type, effects: frozenset[str]) -> None:
        self.owner = owner
        self.result = result
        self.has_error_clause = False
        self.effects = effects
        self.infers_effects = False
        # For each enclosing loop, whether a `break` leaves it.
        self.loops: list[bool] = []
        self.is_deferred = False
        self.falls_through = False

    def describe_owner(self) -> str:
        """For code that is in no function."""
        return (
            "a predicate" if isinstance(self.owner, ast.RefinementType) else "a top-level constant"
        )


class Returned(Type):
    """The hint for a function's result, where a plain value may mean `ok`. No value has it."""

    __slots__ = ("type", "is_tail")

    def __init__(self, type: Type, is_tail: bool) -> None:
        super().__init__()
        self.type = type
        self.is_tail = is_tail


class Assumptions(NamedTuple):
    """What one try at typing an item takes for granted about stored effects."""

    widens: bool = False
    """Whether the stored variables that no caller binds may hold the item's own effects."""
    idle_variables: Effects = frozenset()
    """The function's variables that none of its callers binds to an effect."""
    unwidened: frozenset[Symbol] = frozenset()
    """Functions whose results store none of their own effects."""


STRICTEST = Assumptions()


class Checker(TypeResolver):
    def __init__(
        self, analysis: Analysis, owner: ast.Node, rules: dict[type, Rule], borrow: Borrow
    ) -> None:
        super().__init__(analysis)
        self.rules = rules
        self.borrow = borrow
        self.types = analysis.types
        self.definitions = analysis.definitions
        self.scope: dict[str, Local] = {}
        # Each local in scope, with the one that it hides.
        self.hidden: list[tuple[Local, Local | None]] = []
        self.flow = Flow(owner)
        self.frame = Frame(owner, UNIT, frozenset())
        self.function_depth = 0
        # Those through which callers can hand the top-level function any effects.
        self.effect_variables: set[str] = set()
        self.widens, self.idle_variables, self.unwidened = STRICTEST
        # The effects by which stored variables are widened.
        self.own_effects: Effects = frozenset()
        self.flexibility: dict[ast.Expression, int] = {}
        # Each `const` whose value is written out as a closure.
        self.named_closures: dict[Local | None, ast.Closure] = {}
        self.saw_lone_try = False

    def resolve(self, node: ast.TypeExpression) -> Type:
        type = TypeResolver.resolve(self, node)
        return self.widened(type) if self.widens else type

    def widening(self, type: Type) -> dict[str, Effects]:
        return widening(type, self.own_effects, self.effect_variables) if self.widens else {}

    def widened(self, type: Type) -> Type:
        return with_effects(type, self.widening(type)) if self.widens else type

    def function_type(self, symbol: Symbol | None, declared: FunctionType) -> FunctionType:
        """The type of a top-level function, whose result may store its own effects."""
        return declared if symbol in self.unwidened else with_widened_result(declared)

    def infer(self, node: ast.Expression, hint: Type | None) -> Type:
        """The type is erased to its base, so a rule must ask for a refinement to keep it."""
        if type(hint) is RefinementType and not isinstance(node, _PASS_HINTS_ON):
            hint = base_of(hint)
        found = self.types[node] = self.rules[type(node)](self, node, hint)
        return self.analysis.set_type(node, found) if type(found) is RefinementType else found

    def infer_refined(self, node: ast.Expression, hint: Type | None) -> Type:
        """For a value that is passed on as it is, and so keeps its refinement."""
        found, refinements = self.infer(node, hint), self.analysis.refinements
        return refinements.get(node, found) if refinements else found

    def check(self, node: ast.Expression, expected: Type) -> Type:
        found = self.infer_refined(node, expected)
        if found is not expected:
            self.require(node, found, expected)
        return found

    def accepts(self, node: ast.Expression, found: Type, expected: Type) -> bool:
        """Whether the value fits. If it does so by becoming a view, that is noted."""
        if found is expected:
            return True
        does_fit = fits(found, expected)
        if does_fit and isinstance(expected, ViewType) and not expected.is_mutable:
            self.analysis.viewed.add(node)
        return does_fit

    def require(self, node: ast.Expression, found: Type, expected: Type) -> bool:
        if self.accepts(node, found, expected):
            return True
        if isinstance(expected, RefinementType) and fits(found, base_of(expected)):
            is_copied_back = isinstance(node, ast.InoutArgument)  # `inout.py` reports that.
            if not is_copied_back and not fits(self.analysis.refined_type_of(node), expected):
                self.analysis.obligations.append(Obligation(node, expected))
            return True
        is_borrowed = isinstance(expected, ViewType) and owned_element(found)
        if is_borrowed and is_same(found.parts[0], expected.parts[0]):
            return self.borrow(self, node, node)
        self.analysis.expected[node] = expected
        self.report(mismatch(self.analysis, node, found, expected))
        return False

    def declare(self, local: Local, visible_from: int) -> None:
        local.visible_from = visible_from
        self.analysis.locals.append(local)
        self.hidden.append((local, self.scope.get(local.name)))
        if local.name != "_":
            self.scope[local.name] = local

    def close_scope(self, mark: int, offset: int) -> None:
        """Ends the locals that were declared since `hidden` had the length `mark`."""
        while len(self.hidden) > mark:
            local, previous = self.hidden.pop()
            local.visible_until = offset
            if previous is None:
                self.scope.pop(local.name, None)
            else:
                self.scope[local.name] = previous
