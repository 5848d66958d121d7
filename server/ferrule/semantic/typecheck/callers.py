"""What a private function is ever given for its type parameters and effect variables.

A function is checked for all that its signature allows. Where that fails, it may still be sound
for the calls that its module makes, which for a private function are all the calls there are:

    function same<T>(a: T, b: T, log: () -> Bool) -> i32 {
      return match 0 { _ where a == b -> 1; _ where log() -> 2; _ where a != b -> 3; };
    }

This has a gap only if `T` holds a mutable view that `log` writes. Each question here types other
items, so it is asked only in place of an error, and through `Dependencies.ask`.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ferrule.semantic.model.aliasing import VIEWS, concrete_state_in
from ferrule.semantic.model.analysis import Analysis, Queries
from ferrule.semantic.model.dependencies import bodies_read
from ferrule.semantic.model.effect_variables import (
    Effects,
    callers_variables,
    variables_among,
    variables_in,
)
from ferrule.semantic.model.subtyping import bind_effects
from ferrule.semantic.model.symbols import FunctionSymbol, Item
from ferrule.semantic.model.types import HOLDS_PARAMETER
from ferrule.semantic.typecheck.checker import Assumptions
from ferrule.semantic.typecheck.items import error_count, type_item
from ferrule.syntax import ast


class _Use(NamedTuple):
    """A call of a function, or its name as a value."""

    analysis: Analysis
    node: ast.Expression
    name: ast.Expression


def function_in(item: Item) -> FunctionSymbol | None:
    return next((s for _, s, _ in item.declared if isinstance(s, FunctionSymbol)), None)


def is_given_no_mutable_view(function: FunctionSymbol, queries: Queries) -> bool:
    """Whether it is used, and none of its type parameters ever holds a `View<mut T>`."""
    pending, is_used = [function], False
    for callee in pending:
        if _is_public(callee):
            return False
        for analysis, node, _ in _uses(callee, queries):
            is_used, caller = True, function_in(analysis.item)
            arguments = analysis.instantiations.get(node, {}).values()
            if any(concrete_state_in(each) & VIEWS for each in arguments):
                return False
            is_passed_on = any(each.contents & HOLDS_PARAMETER for each in arguments)
            if is_passed_on and caller and caller not in pending:
                pending.append(caller)
    return is_used


def idle_variables(function: FunctionSymbol, queries: Queries) -> Effects:
    """Its effect variables that no use binds to any effect. Without a use, nothing is known."""
    return frozenset([each for each in _variables(function) if _is_idle(function, each, queries)])


def _is_idle(function: FunctionSymbol, variable: str, queries: Queries) -> bool:
    pending, is_used = [(function, variable)], False
    for callee, variable in pending:
        if _is_public(callee) or callee.signature is None:
            return False
        declared = callee.signature.type
        for analysis, _, name in _uses(callee, queries):
            is_used, caller = True, function_in(analysis.item)
            bindings = dict.fromkeys(variables_in(declared), frozenset[str]())
            bind_effects(declared, analysis.type_of(name), bindings)
            given = bindings[variable]
            if given != variables_among(given):
                return False
            if caller:  # Any variable but the caller's own stands for no effect.
                passed_on = [(caller, each) for each in sorted(given & _variables(caller))]
                pending += [each for each in passed_on if each not in pending]
    return is_used


def _variables(function: FunctionSymbol) -> set[str]:
    return callers_variables(function.signature.type) if function.signature else set()


def _is_public(function: FunctionSymbol) -> bool:
    return any(is_public for _, _, is_public in function.item.declared)


def _uses(function: FunctionSymbol, queries: Queries) -> Iterator[_Use]:
    for item in function.item.module.items:
        bodies_read.add(item.parsed)  # An edit to any body may add a use.
        for analysis in _typings(item, queries) if function.name in item.parsed.text else ():
            calls = {node.callee: node for node in analysis.types if isinstance(node, ast.Call)}
            for node in analysis.types:
                if isinstance(node, ast.Expression) and analysis.symbol_of(node) is function:
                    yield _Use(analysis, calls.get(node, node), node)


def _typings(item: Item, queries: Queries) -> Iterator[Analysis]:
    """However the item comes to be typed, it passes no more effects than in one of these."""
    yield (analysis := type_item(item, item.parsed, queries))
    if error_count(analysis):
        yield type_item(item, item.parsed, queries, Assumptions(widens=True))
