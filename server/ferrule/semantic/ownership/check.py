"""Runs the ownership lints on one item.

Most items can have no finding, which their types show. So each lint is loaded, and the usage built,
only for an item that passes its test here.
"""

from ferrule.diagnostics.model import Diagnostic
from ferrule.semantic.model.analysis import Analysis, Typer
from ferrule.semantic.model.symbols import FunctionSymbol, Local
from ferrule.semantic.model.types import FunctionType, Type, ViewType
from ferrule.semantic.ownership.traits import (
    ARRAY,
    CAPABILITY,
    CLOSURE,
    DECLARED_MOVE,
    PLAIN,
    VIEW,
    has_closure,
    is_temporary_array,
    traits_of,
)
from ferrule.syntax import ast


def ownership_findings(analysis: Analysis, typed: Typer) -> list[Diagnostic]:
    """Those of the lints that are on by default."""
    types = {*analysis.types.values()} - PLAIN
    if not types or not _is_checkable(analysis):
        return []
    found: list[Diagnostic] = []
    traits, capable = 0, set[Type]()
    for type in types:
        if type.__class__ is not FunctionType:
            traits |= (own := traits_of(type))
            if own & CAPABILITY:
                capable.add(type)
    if analysis.instantiations and _has_copy_constraint(analysis):
        from ferrule.semantic.ownership.constraints import unmet_constraints

        found += unmet_constraints(analysis)
    if capable and _may_store(analysis, capable):
        from ferrule.semantic.ownership.capabilities import stored_capabilities

        found += stored_capabilities(analysis)
    if traits & DECLARED_MOVE or (capable and _may_spend(analysis, types, capable)):
        found += _move_findings(analysis, typed, is_strict=False)
    if (traits & ARRAY or (capable and has_closure(analysis))) and _may_escape(analysis, traits):
        from ferrule.semantic.ownership.summaries import loan_flow

        found += loan_flow(analysis, typed).findings.values()
    if traits & (ARRAY | VIEW) and _may_overlap(analysis, types):
        from ferrule.semantic.ownership.overlaps import overlapping_views
        from ferrule.semantic.ownership.summaries import handovers_in

        found += overlapping_views(analysis, handovers_in(analysis, typed))
    return found


def strict_findings(analysis: Analysis, typed: Typer) -> list[Diagnostic]:
    """Those of the lints that are off by default."""
    from ferrule.semantic.ownership.capabilities import missing_capabilities
    from ferrule.semantic.ownership.copying import moves

    if not _is_checkable(analysis):
        return []
    found = list(missing_capabilities(analysis))
    if analysis.locals and any(map(moves, {*analysis.types.values()})):
        found += _move_findings(analysis, typed, is_strict=True)
    return found


def _is_checkable(analysis: Analysis) -> bool:
    """What makes the code right may be in a part that a repair dropped, or that isn't supported."""
    if analysis.parsed.is_repaired or analysis.item.module.standard_name:
        return False
    found = analysis.parsed.diagnostics + analysis.diagnostics
    return not found or all(each.code != "unsupported-feature" for each in found)


def _move_findings(analysis: Analysis, typed: Typer, is_strict: bool) -> list[Diagnostic]:
    from ferrule.semantic.ownership.move_reports import MoveReports
    from ferrule.semantic.ownership.moves import MoveFlow
    from ferrule.semantic.ownership.summaries import handovers_in

    flow = MoveFlow(analysis, handovers_in(analysis, typed), is_strict)
    flow.run_all()
    reports = MoveReports(analysis, flow)
    return [*reports.uses(is_strict), *(reports.partial_moves() if is_strict else ())]


def _functions(analysis: Analysis) -> list[ast.Signature]:
    return [
        each.declaration.signature
        for each in {*analysis.definitions.values()}
        if isinstance(each, FunctionSymbol)
    ]


def _has_copy_constraint(analysis: Analysis) -> bool:
    return "Copy" in [c.bound.text for each in _functions(analysis) for c in each.constraints]


def _may_store(analysis: Analysis, capable: set[Type]) -> bool:
    """False for a function that only takes capabilities and passes them on."""
    stored = [each.type for each in analysis.locals if each.kind != "parameter"]
    stored += [each for each in capable if each.parts]
    stored += [each.type.result for each in analysis.signatures.values()]
    stored += [part for each in analysis.signatures.values() for part in each.type.result.parts]
    is_function = [type(each) for each in analysis.parsed.declarations] == [ast.FunctionDeclaration]
    return not is_function or not capable.isdisjoint(stored)


def _may_spend(analysis: Analysis, types: set[Type], capable: set[Type]) -> bool:
    if capable.isdisjoint([part for each in types for part in each.parts]):
        return False
    headers = _functions(analysis) + [each.signature for each in analysis.signatures]
    return any(each.is_move for header in headers for each in header.parameters)


def _may_escape(analysis: Analysis, traits: int) -> bool:
    """Whether something that can hold a loan outlives an array or a capability."""
    lenders = ARRAY | CAPABILITY if has_closure(analysis) else ARRAY
    variables = [each for each in analysis.locals if each.type not in PLAIN]
    ends = [each.visible_until for each in variables if traits_of(each.type) & lenders]
    if analysis.viewed or traits & VIEW:
        ends += [node.end for node in analysis.types if is_temporary_array(analysis, node)]
    if not ends:
        return False
    holders = [each.type.result for each in analysis.signatures.values()]
    holders += [each.type for each in variables if _can_store(each, min(ends))]
    return any(traits_of(each) & (VIEW | CLOSURE) for each in holders)


def _can_store(variable: Local, after: int) -> bool:
    if variable.kind != "parameter":
        return variable.kind == "inout" or variable.visible_until > after
    type = variable.type
    return isinstance(type, ViewType) and type.is_mutable and type.element not in PLAIN


def _may_overlap(analysis: Analysis, types: set[Type]) -> bool:
    """Whether there is a mutable view, and a variable, call or literal that keeps one in use."""
    if not analysis.borrowed and not any(isinstance(t, ViewType) and t.is_mutable for t in types):
        return False
    if any(not isinstance(t, ViewType | FunctionType) and traits_of(t) & VIEW for t in types):
        return True
    return any(
        isinstance(each.type, ViewType) and each.kind in ("const", "var")
        for each in analysis.locals
    ) or any(
        isinstance(type, FunctionType) and sum(isinstance(p, ViewType) for p in type.parameters) > 1
        for type in types
    )
