"""Narrowing: a place that is known to hold only some values of its type.

After `x != null`, the `T?` in `x` is usable as a `T`. Each use that takes it so is *unwrapped*,
which the interpreter must know. A use is *rewrapped* where the `T?` turns out to be meant.
"""

from ferrule.semantic.model.aliasing import CLOSURES, call_reach, function_reach
from ferrule.semantic.model.declared_types import ErrorSet, errors_of
from ferrule.semantic.model.members import maybe_payload
from ferrule.semantic.model.places import Place, place_of
from ferrule.semantic.model.symbols import FunctionSymbol, Local, Variant
from ferrule.semantic.model.types import FunctionType, Type
from ferrule.semantic.typecheck.checker import Checker
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants, unparenthesized


def exact_place(checker: Checker, node: ast.Expression) -> Place | None:
    """The place of a checked expression, if it is a name and fields: only those are narrowed."""
    place = place_of(checker.analysis, node)
    return place if place and place.is_exact else None


def remaining_variants(checker: Checker, node: ast.Expression) -> frozenset[Variant] | None:
    """If `node` names a pattern's binding, the variants that earlier arms left for it."""
    node = unparenthesized(node)
    if isinstance(node, ast.Name) and node not in checker.analysis.unwrapped:
        local = checker.definitions.get(node)
        if isinstance(local, Local) and local.remaining is not None:
            return local.remaining()
    return None


def is_tested_against_null(checker: Checker, node: ast.Expression) -> bool:
    return bool(checker.flow.not_none) and place_of(checker.analysis, node) in checker.flow.not_none


def narrowed(checker: Checker, node: ast.Expression, type: Type, hint: Type | None) -> Type:
    """The type of a name or field path: a `T?` that isn't `None` is a `T`, unless a `T?` is due."""
    if payload := maybe_payload(type):
        if _optional_depth(hint) >= _optional_depth(type):
            return type
        remaining = remaining_variants(checker, node)
        is_some = remaining is not None and all(variant.name != "None" for variant in remaining)
        if is_some or is_tested_against_null(checker, node):
            checker.analysis.unwrapped.add(node)
            return payload
    elif isinstance(type, ErrorSet) and isinstance(hint, ErrorSet) and type is not hint:
        remaining = remaining_variants(checker, node)
        if remaining is not None:
            return errors_of([variant for variant in type.variants if variant in remaining])
    return type


def rewrapped(checker: Checker, node: ast.Expression) -> Type | None:
    """Takes back the use of `node` as its `T`, where it turns out that the `T?` was meant."""
    analysis, inner = checker.analysis, _value_within(node)
    if inner is None:
        if node not in checker.analysis.unwrapped:
            return None
        checker.analysis.unwrapped.remove(node)
    type = rewrapped(checker, inner) if inner else checker.maybe_of(analysis.refined_type_of(node))
    if type is not None:
        analysis.set_type(node, type)
    return type


def unwrapped_option(checker: Checker, node: ast.Node) -> Place | None:
    """The place of the `T?`, if `node` uses one as its `T`."""
    if not isinstance(node, ast.Expression) or node not in checker.analysis.unwrapped:
        return None
    payload = place_of(checker.analysis, node)
    return Place(payload.root, payload.path[:-1]) if payload else None


def forget_assigned_by(checker: Checker, function: ast.Expression) -> None:
    """A closure that is in sight, and leads to no other, assigns only what its own body does."""
    if not checker.flow.not_none:
        return
    named = checker.analysis.symbol_of(function)
    if isinstance(named, FunctionSymbol) and not function_reach(checker.analysis, named) & CLOSURES:
        return
    local = checker.scope.get(function.text) if isinstance(function, ast.Name) else None
    closure = function if isinstance(function, ast.Closure) else checker.named_closures.get(local)
    if closure is None or any(
        isinstance(each, ast.MapError)
        or (isinstance(each, ast.Call) and call_reach(checker.analysis, each) & CLOSURES)
        for each in descendants(closure)
    ):
        checker.flow.forget_assigned_by_closures()
    else:
        checker.flow.forget_assigned_in(closure)


def forget_assigned_by_named(checker: Checker, node: ast.Expression) -> None:
    """For code that is not typed yet: it is likely to run the local functions that it names."""
    for name in descendants(node) if checker.flow.not_none else ():
        local = checker.scope.get(name.text) if isinstance(name, ast.Name) else None
        if isinstance(name, ast.Name) and local and isinstance(local.type, FunctionType):
            forget_assigned_by(checker, name)


def report_emptied(checker: Checker, node: ast.Node, when: str) -> None:
    help = "work on a copy, or work out the other values first and test it again"
    checker.error("type-mismatch", node, f"this may be `None` again {when}", help)


def is_unwrapped(checker: Checker, node: ast.Expression) -> bool:
    inner = _value_within(node)
    return is_unwrapped(checker, inner) if inner else node in checker.analysis.unwrapped


def is_optional_literal(node: ast.Expression) -> bool:
    """Beside `null`, `None` or `Some`, a narrowed `T?` stays a `T?`."""
    if type(node) is ast.Parenthesized or type(node) is ast.Block:
        inner = _value_within(node)
        return inner is not None and is_optional_literal(inner)
    name = node.name if type(node) is ast.RecordLiteral else node
    return (
        name.text in ("None", "Some") if type(name) is ast.Name else type(node) is ast.NullLiteral
    )


def _value_within(node: ast.Expression) -> ast.Expression | None:
    if isinstance(node, ast.Parenthesized):
        return node.inner
    return node.value if isinstance(node, ast.Block) else None


def _optional_depth(type: Type | None) -> int:
    depth = 0
    while type := maybe_payload(type):
        depth += 1
    return depth
