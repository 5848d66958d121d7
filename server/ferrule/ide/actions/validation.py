"""Validates an action before it is offered, by checking a copy of the item with its edits made.

A quick fix must remove its diagnostic and add no error. A refactoring must add no warning either,
and keep the meaning of all that it copies. For example, moving `f(x)` into an arm that binds
another `x` passes the checker, but is refused, as the copied `x` now names a different variable.
"""

from collections.abc import Iterable, Sequence

from ferrule.ide.actions.action import Action, Changes, Context, Cost, Problem, Span
from ferrule.ide.actions.rewriting.code_builder import Draft
from ferrule.project.trial import Trial, check_edited, new_diagnostics
from ferrule.semantic.model.analysis import Analysis
from ferrule.source.edits import Edit, apply_edits
from ferrule.syntax.source_map import Copy, Rewritten

_LONGEST_SMALL_ITEM = 1500
"""In characters: checking this much again takes a millisecond or two."""


def quick_fix(
    problem: Problem,
    title: str,
    edits: Sequence[Edit],
    is_preferred: bool = False,
    tab_stops: dict[Edit, list[Span]] | None = None,
) -> Action:
    """A fix whose edits stay within one item."""

    def compute() -> Changes | None:
        tried = check_edited(problem.analysis, apply_edits(problem.text, edits))
        others = [each for each in problem.analysis.diagnostics if each is not problem.diagnostic]
        is_worse = new_diagnostics(others, tried.diagnostics)
        return None if is_worse else problem.changes(edits, tab_stops)

    return Action(title, "quickfix", compute, _cost(problem), is_preferred)


def refactoring(context: Context, title: str, drafts: Iterable[Draft]) -> Action:
    """Takes the first draft that is valid. A generator of drafts is run only when needed."""

    def compute() -> Changes | None:
        edit = next(filter(None, map(_edit_if_sound, drafts)), None)
        return Changes({context.document.path: [edit]}) if edit else None

    return Action(title, "refactor.rewrite", compute, _cost(context))


def _cost(context: Context) -> Cost:
    return "small" if len(context.text) <= _LONGEST_SMALL_ITEM else "item"


def _edit_if_sound(draft: Draft) -> Edit | None:
    old, text = draft.context.analysis, draft.context.text
    if not draft.context.is_intact(draft.start, draft.end):
        return None
    pieces = draft.finish()
    rewritten = Rewritten(text, [Copy(0, draft.start), *pieces, Copy(draft.end, len(text))])
    trial = Trial(old, rewritten)
    new = trial.new
    raised = new_diagnostics(old.diagnostics, new.diagnostics, ("error", "warning"))
    # Only a `const` is reported as unused, so a name that becomes one was unused before.
    if any(each.code != "unused-binding" for each in raised):
        return None
    if _comments_and_allows(new) != _comments_and_allows(old):
        return None
    if not trial.keeps_values():
        return None
    written = rewritten.text[draft.start : len(rewritten.text) - (len(text) - draft.end)]
    return Edit(draft.context.shift + draft.start, draft.context.shift + draft.end, written)


def _comments_and_allows(analysis: Analysis) -> set[str]:
    parsed = analysis.parsed
    comments = {" ".join(parsed.text[start:end].split()) for start, end in parsed.comments}
    return comments | {allowance.name.text for allowance in parsed.allowances}
