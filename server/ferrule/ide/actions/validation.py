"""Validates an action before it is offered, by checking a copy of the item with its edits made.

A quick fix must remove its diagnostic and add no error. A refactoring must add no warning either,
and keep the meaning of all that it copies. For example, moving `f(x)` into an arm that binds
another `x` passes the checker, but is refused, as the copied `x` now names a different variable.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from ferrule.diagnostics.catalogue import RULES
from ferrule.ide.actions.action import Action, Changes, Context, Cost, Problem, Span
from ferrule.ide.actions.rewriting.code_builder import Draft
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.declared_types import ErrorSet
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.passes import check_item
from ferrule.source.edits import Edit, apply_edits
from ferrule.syntax import ast
from ferrule.syntax.parsing import parse_item
from ferrule.syntax.source_map import Copy, Rewritten

_LONGEST_SMALL_ITEM = 1500
"""In characters: checking this much again takes a millisecond or two."""

_VALUES = (ast.Name, ast.FieldAccess, ast.Call, ast.IntegerLiteral, ast.FloatLiteral)


def quick_fix(
    problem: Problem,
    title: str,
    edits: Sequence[Edit],
    is_preferred: bool = False,
    tab_stops: dict[Edit, list[Span]] | None = None,
) -> Action:
    """A fix whose edits stay within one item."""

    def compute() -> Changes | None:
        tried = check_edited(problem, apply_edits(problem.text, edits))
        allowed = _count(problem.analysis, "error") - Counter([problem.diagnostic.code])
        return None if _count(tried, "error") - allowed else problem.changes(edits, tab_stops)

    return Action(title, "quickfix", compute, _cost(problem), is_preferred)


def refactoring(context: Context, title: str, drafts: Iterable[Draft]) -> Action:
    """Takes the first draft that is valid. A generator of drafts is run only when needed."""

    def compute() -> Changes | None:
        edit = next(filter(None, map(_edit_if_sound, drafts)), None)
        return Changes({context.document.path: [edit]}) if edit else None

    return Action(title, "refactor.rewrite", compute, _cost(context))


def check_edited(context: Context, text: str) -> Analysis:
    """The analysis that the item would have with this text."""
    return check_item(context.item, parse_item(text))


def _cost(context: Context) -> Cost:
    return "small" if len(context.text) <= _LONGEST_SMALL_ITEM else "item"


def _count(analysis: Analysis, *severities: str) -> Counter[str]:
    codes = [diagnostic.code for diagnostic in analysis.diagnostics]
    return Counter([code for code in codes if RULES[code].severity in severities])


def _edit_if_sound(draft: Draft) -> Edit | None:
    old, text = draft.context.analysis, draft.context.text
    if not draft.context.is_intact(draft.start, draft.end):
        return None
    pieces = draft.finish()
    rewritten = Rewritten(text, [Copy(0, draft.start), *pieces, Copy(draft.end, len(text))])
    new = check_edited(draft.context, rewritten.text)
    raised = _count(new, "error", "warning") - _count(old, "error", "warning")
    # Only a `const` is reported as unused, so a name that becomes one was unused before.
    if raised.keys() - {"unused-binding"} or _comments_and_allows(new) != _comments_and_allows(old):
        return None
    if not _means_the_same(old, new, lambda node: rewritten.original_span(node.start, node.end)):
        return None
    written = rewritten.text[draft.start : len(rewritten.text) - (len(text) - draft.end)]
    return Edit(draft.context.shift + draft.start, draft.context.shift + draft.end, written)


def _comments_and_allows(analysis: Analysis) -> set[str]:
    parsed = analysis.parsed
    comments = {" ".join(parsed.text[start:end].split()) for start, end in parsed.comments}
    return comments | {allowance.name.text for allowance in parsed.allowances}


def _means_the_same(old: Analysis, new: Analysis, origin: Callable[[ast.Node], Span]) -> bool:
    """Whether each copied value has the type that it had, and each copied name its variable.

    This finds a name that is newly shadowed, and a `T?` that is no longer narrowed.
    """
    old_locals = {(n.start, n.end): s for n, s in old.definitions.items() if isinstance(s, Local)}
    for name, symbol in new.definitions.items():
        start, end = origin(name)
        if isinstance(symbol, Local) and start < end and name in new.types:
            declared = origin(ast.Node(symbol.start, symbol.end))
            if old_locals.get((start, end)) is not old_locals.get(declared, symbol):
                return False
    old_values = {(n.start, n.end, type(n)): n for n in old.types if isinstance(n, _VALUES)}
    for node, found in new.types.items():
        was = old_values.get((*origin(node), type(node))) if isinstance(node, _VALUES) else None
        if was is None:
            continue
        if isinstance(node, ast.Name):
            is_local = isinstance(new.definitions.get(node), Local)
            if is_local != ((was.start, was.end) in old_locals):
                return False
        if (node in new.discarded) != (was in old.discarded):
            return False
        before = old.types[was]
        if found is not before and not isinstance(found, ErrorSet) and str(found) != str(before):
            return False
    return True
