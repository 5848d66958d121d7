"""Hands each error of an item to those who may have advice on it."""

from collections.abc import Callable

from ferrule.diagnostics.model import Diagnostic
from ferrule.semantic.lints.advice import (
    conditions,
    format_texts,
    operands,
    operators,
    signatures,
    unknown_members,
    unknown_names,
)
from ferrule.semantic.lints.advice.mistake import Advice, Mistake
from ferrule.semantic.model.analysis import Analysis, Typer

_ADVISERS: dict[str, tuple[Callable[[Mistake], Advice | None], ...]] = {
    "unknown-name": (unknown_names.unknown_name,),
    "unknown-type": (unknown_names.unknown_type,),
    "unknown-field": (
        signatures.cannot_fail,
        unknown_members.unknown_member,
        conditions.follows_from_test,
    ),
    "unknown-variant": (signatures.cannot_fail,),
    "not-callable": (unknown_members.called_field,),
    "wrong-argument-count": (signatures.miscounted_parameters, format_texts.wrong_count),
    "unresolved-import": (unknown_names.standard_import,),
    "unsupported-feature": (unknown_names.unsupported_type, signatures.named_argument),
    "cannot-infer-type": (operands.empty_list,),
    "non-bool-condition": (
        signatures.result_of_unit,
        operands.logic_on_values,
        conditions.fallback,
        conditions.truthiness,
    ),
    "assign-to-const": (signatures.assigned_global,),
    "type-mismatch": (
        signatures.cannot_fail,
        signatures.missing_result_type,
        signatures.result_of_unit,
        operands.map_as_sequence,
        operands.chained_comparison,
        operands.question_mark_on_option,
        operands.logic_on_values,
        conditions.fallback,
        conditions.missing_value,
        operands.indexed_otherwise,
        operands.character_as_string,
        operators.returned_reference,
        operators.overloaded,
        operators.chained_assignment,
        conditions.follows_from_test,
    ),
}
_MOST_ADVISED = 200
"""Finding an error's node takes time in proportion to the item, so later ones get no advice."""


def advise(analysis: Analysis, typed: Typer) -> None:
    found = sorted(analysis.diagnostics, key=lambda each: each.start)
    causes: set[str] = set()
    kept = []
    for diagnostic in found[:_MOST_ADVISED]:
        advised, cause = _advice(analysis, diagnostic, typed)
        if advised and not (cause and cause in causes):
            kept.append(advised)
        causes.add(cause)
    analysis.diagnostics[:] = kept + found[_MOST_ADVISED:]


def _advice(analysis: Analysis, diagnostic: Diagnostic, typed: Typer) -> Advice:
    if diagnostic.code in _ADVISERS and (mistake := Mistake(analysis, diagnostic)).path:
        if advice := signatures.follows_from_callee(mistake, typed):
            return advice
        for adviser in _ADVISERS[diagnostic.code]:
            if advice := adviser(mistake):
                return advice
    return Advice(diagnostic)
