"""Imports the errors that new arms must tell apart.

Two errors of one name need a path or an alias in a pattern. The checker can't add an import, so
its fix writes one `_` for them. Here they are imported on trial, and the checker is asked again.
"""

from ferrule.diagnostics.model import Fix
from ferrule.ide.actions.action import Problem
from ferrule.ide.actions.trial_edits import TrialEdits
from ferrule.ide.import_edits import ImportingSpeller
from ferrule.project.document import Document, analyse
from ferrule.project.workspace import Workspace
from ferrule.semantic.model.aliasing import types_within
from ferrule.semantic.model.members import variants_called, variants_of
from ferrule.source.edits import Edit, apply_edits

_GAP = "non-exhaustive-match"


class ArmImports:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._speller = ImportingSpeller(problem.document, problem.analysis, problem.offset)
        sites = problem.analysis.match_sites if problem.diagnostic.missing else ()
        names = [
            self._speller.type_name(variant.owner)
            for site in sites
            if site.node.start == problem.offset
            for type in sorted({part for part, _ in types_within(site.type)}, key=str)
            for variant in variants_of(type)
            if len(variants_called(type, variant.name)) > 1
        ]
        self.all = self._speller.imports(names)

    def with_fix(self, fallback: Fix) -> tuple[list[Edit], Fix]:
        """The imports that the arms use, placed in the file, and the fix that adds the arms."""
        problem, fix = self._problem, fallback
        document, code = problem.document, problem.diagnostic.code
        growth = sum(len(edit.text) for edit in self.all if edit.start <= problem.shift)
        with TrialEdits(problem.workspace) as trial:
            trial.include(document)
            document.set_text(apply_edits(document.text, self.all))
            problem.workspace.refresh()
            at = problem.shift + problem.offset + growth
            item = document.item_at(at)
            for each in analyse(item).diagnostics if item else ():
                if item and each.code == code and item.start + each.start == at and each.fixes:
                    # White space may have passed from one item to the next.
                    by = problem.offset - each.start
                    edits = [Edit(e.start + by, e.end + by, e.text) for e in each.fixes[0].edits]
                    fix = fallback._replace(edits=tuple(edits))
        return self._speller.imports([edit.text for edit in fix.edits]), fix


def import_for_missing_arms(workspace: Workspace, document: Document) -> int:
    """Adds the imports that let the checker's own fixes spell every arm. Returns how many."""
    count = 0
    # One match at a time, as the next may need the same imports.
    for number in range(len(gaps := _gaps(workspace, document))):
        imports = ArmImports(gaps[number]) if number < len(gaps) else None
        if imports and imports.all:
            edits, _ = imports.with_fix(gaps[number].diagnostic.fixes[0])
            document.set_text(apply_edits(document.text, edits))
            workspace.refresh()
            count, gaps = count + len(edits), _gaps(workspace, document)
    return count


def _gaps(workspace: Workspace, document: Document) -> list[Problem]:
    if workspace.levels_for(document).get(_GAP) == "ignore":
        return []
    return [
        Problem(workspace, document, analysis, each.start, each)
        for analysis in map(analyse, document.module.items)
        for each in analysis.diagnostics
        if each.code == _GAP and each.fixes
    ]
