"""Checks the predicate of a refinement, and writes into a refined record."""

from ferrule.diagnostics.model import Diagnostic
from ferrule.semantic.model.aliasing import is_repeatable, state_in
from ferrule.semantic.model.effect_variables import variables_among
from ferrule.semantic.model.places import route_to
from ferrule.semantic.model.refinements import Obligation, RefinementType, layers_of
from ferrule.semantic.model.symbols import ConstantSymbol, Local
from ferrule.semantic.model.types import HOLDS_UNKNOWN, UNKNOWN, FunctionType
from ferrule.semantic.names.lookup import declared_at
from ferrule.semantic.names.signatures import can_be_refined
from ferrule.semantic.typecheck.checker import Checker, Frame
from ferrule.semantic.typecheck.operators import condition
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants


def check_predicate(checker: Checker, node: ast.RefinementType) -> None:
    """Its first local is `self`."""
    base = checker.resolve(node.base)
    if not can_be_refined(base) and not base.contents & HOLDS_UNKNOWN:
        help = "the base is a number, `Char`, `String`, a record or another refinement"
        checker.error("invalid-refinement", node.base, f"`{base}` can't be refined", help)
        base = UNKNOWN
    start = node.base.end
    local = Local(ast.Name(start, start, "self"), checker.item, "parameter", base)
    local.is_read = True
    checker.frame = Frame(node, UNKNOWN, frozenset())
    checker.declare(local, start)
    condition(checker, node.predicate)
    checker.close_scope(0, node.end)


def require_lasting(checker: Checker, node: ast.RefinementType) -> None:
    """Reports what could make a checked predicate true of a value now, and false of it later."""
    analysis = checker.analysis
    base = analysis.type_of(node.base)
    if can_be_refined(base) and state_in(base):
        message = f"`{base}` can't be refined, as it may change without being assigned"
        help = "it holds a `View<mut T>`, a function or a capability"
        checker.error("invalid-refinement", node.base, message, help)
        return
    for part in descendants(node.predicate):
        if isinstance(part, ast.Call):
            callee = analysis.types.get(part.callee)
            # A call with an effect is reported already.
            is_quiet = isinstance(callee, FunctionType) and callee.effects == variables_among(
                callee.effects
            )
            may_differ = is_quiet and not is_repeatable(analysis, part)
        else:
            constant = analysis.definitions.get(part) if isinstance(part, ast.Name) else None
            may_differ = isinstance(constant, ConstantSymbol) and bool(
                state_in(analysis.queries.constant_type(constant))
            )
        if may_differ:
            message = "a predicate must always give the same answer, and this may not"
            help = "call only named functions that take plain values and reach no state"
            checker.error("invalid-refinement", part, message, help)
            return


def keep_predicates(checker: Checker, place: ast.Expression, by: ast.Assignment | None) -> None:
    """Each refined record around a written place must still satisfy its predicate afterwards."""
    analysis = checker.analysis
    route = route_to(place) if analysis.refinements else []
    for position, record in enumerate(route[:-1]):
        type, steps = analysis.refinements.get(record), route[position + 1 :]
        if type is None or not isinstance(steps[0], ast.FieldAccess):
            continue
        if not _may_read(type, steps[0].field.text):
            continue
        if by is not None and all(isinstance(step, ast.FieldAccess) for step in steps):
            analysis.obligations.append(Obligation(by, type, record))
            continue
        checker.report(
            Diagnostic(
                "unproved-refinement",
                place.start,
                place.end,
                f"a change to this may break the predicate of `{type}`",
                help=f"change a copy of type `{type.base}`, and cast it back with `{type}(…)`",
                related=declared_at(type.symbol),
            )
        )


def _may_read(type: RefinementType, field: str) -> bool:
    """False if the predicates use `self` only to read other fields."""
    parts = [part for layer in layers_of(type) for part in descendants(layer.definition.predicate)]
    beside = {
        p.value
        for p in parts
        if isinstance(p, ast.FieldAccess) and p.field.text not in (field, "clone")
    }
    return any(isinstance(p, ast.Name) and p.text == "self" and p not in beside for p in parts)
