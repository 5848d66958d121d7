"""Code actions: one file for each, which opens with the example that the docs and tests use."""

from collections.abc import Collection, Iterator

from ferrule.diagnostics.model import Diagnostic
from ferrule.ide.actions import carried_fixes, fix_all
from ferrule.ide.actions.kit.model import Action, Kind, Problem
from ferrule.project.document import Document, analyse
from ferrule.project.workspace import Workspace
from ferrule.semantic.module import Item

KINDS: tuple[Kind, ...] = ("quickfix", "refactor.rewrite", "source.fixAll")


def actions_at(
    workspace: Workspace, document: Document, start: int, end: int, kinds: Collection[Kind] = KINDS
) -> list[Action]:
    actions: list[Action] = []
    if "quickfix" in kinds:
        actions += _quick_fixes(workspace, document, start, end)
    if "source.fixAll" in kinds:
        actions += fix_all.offer(workspace, document)
    return actions


def _quick_fixes(workspace: Workspace, document: Document, start: int, end: int) -> list[Action]:
    placed = {(d.start, d.end, d.code, d.message): d for d in workspace.diagnostics(document)}
    actions = []
    for item in _items_between(document, start, end):
        analysis = analyse(item)
        for each in analysis.diagnostics:
            key = (each.start + item.start, each.end + item.start, each.code, each.message)
            near = _within_reach(each, start - item.start, end - item.start)
            if near and key in placed:
                problem = Problem(workspace, document, analysis, each.start, near)
                for action in carried_fixes.offer(problem):
                    action.diagnostic = placed[key]
                    actions.append(action)
    return sorted(actions, key=lambda action: not action.is_preferred)


def _within_reach(diagnostic: Diagnostic, start: int, end: int) -> Diagnostic | None:
    own = (diagnostic.start, diagnostic.end)
    fixes = [
        fix
        for fix in diagnostic.fixes
        if any(low <= end and start <= high for low, high in (own, fix.offered_in or own))
    ]
    return diagnostic._replace(fixes=tuple(fixes)) if fixes else None


def _items_between(document: Document, start: int, end: int) -> Iterator[Item]:
    return (item for item in document.module.items if item.start <= end and start <= item.end)
