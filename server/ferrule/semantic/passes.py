"""Runs the passes over one item, and keeps the result for as long as it holds.

The passes are `names` (run by linking), `typecheck`, `usage` (run on demand), `reachability`,
`ownership` and `lints`. None imports a later one: what it needs from there, it asks through
`Analysis.queries`. The strict lints are off by default, so they run on demand too.

An analysis is *unfinished* if a hurry (see `coverage/effort.py`) cut its proofs short. It has only
the diagnostics that are sure, and serves until someone who is in no hurry asks.
"""

from typing import NamedTuple

from ferrule.coverage.effort import (
    PATIENCE,
    STEPS_FOR_AN_ITEM,
    current_effort,
    own_allowance,
    working_with,
)
from ferrule.diagnostics.model import Diagnostic
from ferrule.semantic.lints.suppression import suppress, without_allowed
from ferrule.semantic.lints.unused_bindings import report_unused_bindings
from ferrule.semantic.model.analysis import Analysis, Queries
from ferrule.semantic.model.effect_variables import variables_in
from ferrule.semantic.model.refinements import RefinementType
from ferrule.semantic.model.symbols import ConstantSymbol, Item
from ferrule.semantic.model.types import UNKNOWN, Type
from ferrule.semantic.names.signatures import resolver_for
from ferrule.semantic.ownership.check import ownership_findings, strict_findings
from ferrule.semantic.reachability.check import check_matches, variants_reaching
from ferrule.semantic.typecheck.constants import check_initializer, is_recursive_constant
from ferrule.semantic.typecheck.items import error_count, type_item
from ferrule.semantic.typecheck.refinements import check_predicate
from ferrule.semantic.typecheck.rules import checker_for
from ferrule.syntax.parsing import ParsedItem


class Verdicts(NamedTuple):
    """How far an item's proofs got. `Analysis.cache` has it, unless there is nothing to tell."""

    codes: frozenset[str] = frozenset()
    """The codes of the diagnostics that came of them."""
    is_finished: bool = True
    are_types_sure: bool = True


class _Strict(NamedTuple):
    diagnostics: list[Diagnostic]


_NO_VERDICTS = Verdicts()


def verdicts_of(analysis: Analysis) -> Verdicts:
    found = analysis.cache.get(Verdicts)
    return found if isinstance(found, Verdicts) else _NO_VERDICTS


def current_analysis(item: Item) -> Analysis | None:
    """The item's analysis, if it still holds. Its module must be linked."""
    analysis, revision = item.analysis, item.module.revision
    if not isinstance(analysis, Analysis):
        return None
    if item.revision != revision:
        if analysis.dependencies.have_changed():
            return None
        item.revision = revision
    if Verdicts in analysis.cache and not verdicts_of(analysis).is_finished:
        return analysis if current_effort().is_hurried else None
    return analysis


def analysis_of(item: Item) -> Analysis:
    """The item's analysis. Its module must be linked."""
    analysis = current_analysis(item)
    if analysis is None:
        with own_allowance(STEPS_FOR_AN_ITEM):
            analysis = check_item(item, item.parsed)
        if current_effort().has_editor:
            # The passes' notes hold cycles, which are far cheaper to collect while they are new.
            analysis.cache = {kind: v for kind, v in analysis.cache.items() if kind is Verdicts}
        item.replace_analysis(analysis)
        item.revision = item.module.revision
    return analysis


def check_item(item: Item, parsed: ParsedItem) -> Analysis:
    """Checks `parsed` as if it stood in `item`'s place, which lets an editor try out a change."""
    analysis = _typed(item, parsed)
    effort, found = current_effort(), analysis.diagnostics
    are_types_sure, sure = not effort.is_cut_short, len(found)
    check_matches(analysis)
    if effort.is_cut_short:
        del found[sure if are_types_sure else 0 :]
        analysis.cache[Verdicts] = Verdicts(is_finished=False, are_types_sure=are_types_sure)
    elif len(found) > sure:
        analysis.cache[Verdicts] = Verdicts(frozenset([each.code for each in found[sure:]]))
    if are_types_sure:
        with own_allowance() as effort:
            of_ownership = ownership_findings(analysis, _typed_afresh)
        if effort.is_cut_short:  # The types in a function that it calls await a proof.
            analysis.cache[Verdicts] = Verdicts(is_finished=False, are_types_sure=False)
        else:
            found += of_ownership
    report_unused_bindings(analysis)
    if error_count(analysis):
        from ferrule.semantic.lints.advice.advising import advise

        advise(analysis, _typed_afresh)
    if parsed.foreign is not None:
        from ferrule.semantic.lints.typed_fixes import complete_fixes

        complete_fixes(analysis, parsed.foreign)
    suppress(analysis)
    if parsed.foreign is not None:
        from ferrule.semantic.lints.advice.merging import merge_reports

        merge_reports(analysis)
    return analysis


def strict_diagnostics(analysis: Analysis) -> list[Diagnostic]:
    """The findings of the strict lints, which `analysis.diagnostics` leaves out."""
    strict = analysis.cache.get(_Strict)
    if not isinstance(strict, _Strict):
        is_sure = verdicts_of(analysis).are_types_sure
        with working_with(PATIENCE):  # The analysis keeps the result, so it must be whole.
            found = strict_findings(analysis, _typed_afresh) if is_sure else []
        strict = analysis.cache[_Strict] = _Strict(without_allowed(analysis.parsed, found))
    return strict.diagnostics


def _typed(item: Item, parsed: ParsedItem) -> Analysis:
    analysis = type_item(item, parsed, _QUERIES)
    if error_count(analysis) and any(map(variables_in, {*analysis.types.values()})):
        from ferrule.semantic.typecheck.retries import best_typing

        return best_typing(analysis)
    return analysis


def _typed_afresh(item: Item) -> Analysis:
    return _typed(item, item.parsed)


def constant_type(symbol: ConstantSymbol) -> Type:
    if symbol.type is None:
        if annotation := symbol.declaration.type:
            symbol.type = resolver_for(symbol).resolve(annotation)
        else:
            symbol.type = UNKNOWN
            if analysis := constant_analysis(symbol):
                symbol.type = analysis.refined_type_of(symbol.declaration.value)
    return symbol.type


def constant_analysis(symbol: ConstantSymbol) -> Analysis | None:
    """The types in `symbol.declaration.value`, unless the constant is defined by itself."""
    if symbol.analysis is None and not is_recursive_constant(symbol):
        item = symbol.item
        analysis = symbol.analysis = Analysis(item, item.parsed, item.dependencies)
        analysis.queries = _QUERIES
        with working_with(PATIENCE):  # The symbol keeps the result, so it must be whole.
            check_initializer(checker_for(analysis, symbol.declaration), symbol.declaration)
    return symbol.analysis if isinstance(symbol.analysis, Analysis) else None


def predicate_analysis(type: RefinementType) -> Analysis:
    """The types in `type.definition`."""
    symbol, item = type.symbol, type.symbol.item
    if not isinstance(symbol.analysis, Analysis):
        symbol.analysis = Analysis(item, item.parsed, item.dependencies)
        symbol.analysis.queries = _QUERIES
        with working_with(PATIENCE):
            check_predicate(checker_for(symbol.analysis, type.definition), type.definition)
    return symbol.analysis


_QUERIES = Queries(constant_type, constant_analysis, predicate_analysis, variants_reaching)
