"""Lists the code actions, and collects those that are offered at a position."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator, Sequence

from ferrule.diagnostics.model import Diagnostic
from ferrule.ide.actions import fix_all
from ferrule.ide.actions.action import Action, Context, Kind, Problem, Span
from ferrule.ide.actions.quick_fixes import (
    add_capability,
    add_cast,
    add_check,
    add_import,
    compare_explicitly,
    declare_effect,
    declare_error,
    destructure_record,
    fill_fields,
    from_diagnostics,
    make_mutable,
    make_public,
    wrap_value,
)
from ferrule.ide.actions.refactorings import (
    chain_to_match,
    expand_wildcard,
    from_const_else,
    if_match_to_match,
    match_to_if_match,
    merge_arms,
    split_arm,
    to_const_else,
)
from ferrule.project.document import Document, analyse
from ferrule.project.file_diagnostics import diagnostics_at
from ferrule.project.workspace import Workspace
from ferrule.source.text import indentation_at, line_start

KINDS: tuple[Kind, ...] = ("quickfix", "refactor.rewrite", "source.fixAll")

QUICK_FIXES = (
    fill_fields,
    add_import,
    make_public,
    declare_effect,
    declare_error,
    add_check,
    wrap_value,
    make_mutable,
    add_cast,
    compare_explicitly,
    destructure_record,
    add_capability,
)
REFACTORINGS = (
    expand_wildcard,
    merge_arms,
    split_arm,
    if_match_to_match,
    match_to_if_match,
    to_const_else,
    from_const_else,
    chain_to_match,
)


def actions_at(
    workspace: Workspace,
    document: Document,
    span: Span,
    kinds: Collection[Kind] = KINDS,
    diagnostics: Sequence[Span] = (),
) -> list[Action]:
    """The actions for `span`, the likeliest first. Call `workspace.refresh` before this.

    `diagnostics` holds the spans of further diagnostics to fix, such as all on the cursor's line.
    """
    text, (start, end) = document.text, span
    # In a line's indentation, the cursor means the code that follows.
    first = max(start, line_start(text, start) + len(indentation_at(text, start)))
    actions: list[Action] = []
    if "quickfix" in kinds:
        actions += _quick_fixes(workspace, document, (start, max(first, end)), diagnostics)
    if "refactor.rewrite" in kinds and (item := document.item_at(first)):
        context = Context(workspace, document, analyse(item), first - item.start)
        if context.is_intact(context.offset, context.offset):
            actions += [action for module in REFACTORINGS for action in module.offer(context)]
    if "source.fixAll" in kinds:
        actions += fix_all.offer(workspace, document)
    return actions


def may_import(workspace: Workspace, document: Document, spans: list[Span]) -> bool:
    """Whether the fixes there depend on files that `document` doesn't import yet."""
    return any(each.code in add_import.CODES for _, each in _problems(workspace, document, spans))


def _quick_fixes(
    workspace: Workspace, document: Document, span: Span, named: Sequence[Span]
) -> list[Action]:
    ranked = []
    for problem, placed in _problems(workspace, document, [span, *named]):
        own = (placed.start, placed.end)
        is_on_it = _overlap(own, span) or own in named
        actions = [
            action
            for module in (QUICK_FIXES if is_on_it else ())
            if placed.code in module.CODES
            for action in module.offer(problem)
        ]
        for fix, placed_fix in zip(problem.diagnostic.fixes, placed.fixes, strict=True):
            if is_on_it or _overlap(placed_fix.offered_in or own, span):
                actions += from_diagnostics.offer(problem, fix)
        for action in actions:
            action.diagnostic = placed
            # Of two nested matches that the cursor is in, the inner one starts later.
            ranked.append(((not is_on_it, not action.is_preferred, -placed.start), action))
    return [action for _, action in sorted(ranked, key=lambda pair: pair[0])]


def _problems(
    workspace: Workspace, document: Document, spans: list[Span]
) -> Iterator[tuple[Problem, Diagnostic]]:
    """The reported diagnostics that touch `spans`, each with its copy at the file's offsets."""
    items, levels = document.module.items, workspace.levels_for(document)
    first = bisect_left(items, min(spans)[0], key=lambda item: item.end)
    past = bisect_right(items, max(end for _, end in spans), key=lambda item: item.start)
    for item in items[first:past]:
        analysis = analyse(item)
        own = diagnostics_at(levels, analysis)
        near = [(start - item.start, end - item.start) for start, end in spans]
        if not any(_reaches(each, near) for each in own):
            continue
        # Placing keeps the order, and drops only the codes that the settings turn off.
        placed = workspace.diagnostics(document, [item])
        codes = {each.code for each in placed}
        shown = [each for each in own if each.code in codes]
        for found, copy in zip(shown, placed, strict=False):
            if _reaches(found, near):
                yield Problem(workspace, document, analysis, found.start, found), copy


def _reaches(diagnostic: Diagnostic, spans: list[Span]) -> bool:
    wider = [fix.offered_in for fix in diagnostic.fixes if fix.offered_in]
    return any(_overlap(a, b) for a in [(diagnostic.start, diagnostic.end), *wider] for b in spans)


def _overlap(first: Span, second: Span) -> bool:
    return first[0] <= second[1] and second[0] <= first[1]
