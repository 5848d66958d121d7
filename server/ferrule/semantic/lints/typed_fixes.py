"""Completes the diagnostics of foreign forms, once the types are known.

The parser leaves a fix *pending* if it depends on a type: `s += t` becomes `s = s ++ t` for a
string, and `s = s + t` for a number. Errors that only the parser's rewrite caused are dropped.
"""

from ferrule.diagnostics.model import Diagnostic, Fix
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.members import element_type, variants_of
from ferrule.semantic.model.symbols import Local, Variant
from ferrule.semantic.model.types import (
    STRING,
    UNKNOWN,
    ArrayType,
    FloatType,
    IntegerType,
    Type,
    ViewType,
)
from ferrule.semantic.names.spelling import Speller
from ferrule.syntax import ast
from ferrule.syntax.foreign.forms import ForeignForms, PendingFix, TypeFacts
from ferrule.syntax.walk import descendants


def complete_fixes(analysis: Analysis, forms: ForeignForms) -> None:
    expressions = {
        (node.start, node.end): node for node in analysis.types if isinstance(node, ast.Expression)
    }
    joined_strings = set()
    fixed = []
    for pending in forms.pending:
        node = expressions.get(pending.depends_on) if pending.depends_on else None
        answer = _answer(analysis, node) if node else TypeFacts()
        if node and answer.sort == "string":
            joined_strings.add(node.start)
        fixed.append(_with_fix(analysis, pending, answer))
    analysis.diagnostics[:] = fixed + [
        each._replace(fixes=tuple(fix for fix in each.fixes if _still_holds(each, fix, forms)))
        for each in analysis.diagnostics
        if each.start < each.end
        and not (each.start in joined_strings and each.suggestion == "++")
        and not any(start <= each.start < end for start, end in forms.covered)
    ]


def _answer(analysis: Analysis, node: ast.Expression) -> TypeFacts:
    type = analysis.types.get(node, UNKNOWN)
    speller = Speller(analysis, node.start)
    answer = TypeFacts(spelling=speller.result(type))
    if type is STRING:
        return answer._replace(sort="string")
    if isinstance(type, IntegerType):
        return answer._replace(sort="integer")
    if isinstance(type, FloatType):
        return answer._replace(sort="float")
    if isinstance(type, ArrayType | ViewType):
        return answer._replace(sort="sequence")
    if element_type(type):
        return answer._replace(sort="iterable")
    taken = {local.name for local in analysis.locals}
    variants = [
        () if each.fields or each.name in taken else _spellings(speller, each, type)
        for each in variants_of(type)
    ]
    return answer._replace(variants=tuple(variants))


def _spellings(speller: Speller, variant: Variant, type: Type) -> tuple[str, ...]:
    texts = [speller.variant(variant, expected, in_expression=True) for expected in (type, None)]
    return tuple(filter(None, texts))


def _with_fix(analysis: Analysis, pending: PendingFix, answer: TypeFacts) -> Diagnostic:
    speller = Speller(analysis, pending.diagnostic.start)
    for builtin in pending.builtins:
        # A rewrite may write the name anywhere in the form, so any variable of the item counts.
        is_local = any(local.name == builtin for local in analysis.locals)
        if is_local or not speller.builtin(builtin):
            note = f"there is no fix, as this program has a `{builtin}` of its own"
            return pending.diagnostic._replace(notes=(note,))
    if "attempt" in pending.builtins and (name := _narrowed_variable(analysis, pending)):
        note = f"there is no fix, as a closure would forget that `{name}` isn't `None`"
        return pending.diagnostic._replace(notes=(note,))
    return pending.diagnostic._replace(fixes=pending.fixes(answer))


def _narrowed_variable(analysis: Analysis, pending: PendingFix) -> str:
    """A `var` that is used as narrowed, in the form or after it."""
    for use in analysis.unwrapped:
        root = next((node for node in descendants(use) if isinstance(node, ast.Name)), None)
        local = analysis.definitions.get(root) if root else None
        is_variable = isinstance(local, Local) and local.is_mutable
        if local and is_variable and local.start < pending.diagnostic.start < use.start:
            return local.name
    return ""


def _still_holds(diagnostic: Diagnostic, fix: Fix, forms: ForeignForms) -> bool:
    """A fix that was made for Ferrule may not fit the text of a foreign form."""
    if diagnostic.code == "foreign-syntax":
        return True
    if all(edit.text.isidentifier() and edit.start == diagnostic.start for edit in fix.edits):
        return True
    start = min(diagnostic.start, *[edit.start for edit in fix.edits])
    end = max(diagnostic.end, *[edit.end for edit in fix.edits])
    return not any(low <= end and start <= high for low, high in forms.spans)
