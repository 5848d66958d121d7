"""Applies fixes until none is left."""

from ferrule.diagnostics.model import Applicability, Diagnostic
from ferrule.project.document import Document
from ferrule.project.workspace import Workspace
from ferrule.source.edits import Edit, apply_edits

_MAX_ROUNDS = 250
"""One round may mend just one level of nesting."""


def fix_document(workspace: Workspace, document: Document, unsafe: bool) -> int:
    """Changes the document, not its file. Returns how many fixes it applied."""
    applied = 0
    seen = {hash(document.text)}
    for _ in range(_MAX_ROUNDS):
        workspace.refresh()
        diagnostics = workspace.diagnostics(document)
        edits, count = compatible_edits(diagnostics, ("safe", "unsafe") if unsafe else ("safe",))
        text = apply_edits(document.text, edits)
        if hash(text) in seen:
            break
        seen.add(hash(text))
        document.set_text(text)
        applied += count
    workspace.refresh()
    return applied


def compatible_edits(
    diagnostics: list[Diagnostic], allowed: tuple[Applicability, ...]
) -> tuple[list[Edit], int]:
    """The edits of fixes that stay clear of each other, and the count of those fixes.

    Safe fixes go first and alone, as what they mend may be the cause of the rest.
    """
    for applicability in allowed:
        fixes = [
            next((fix.edits for fix in each.fixes if fix.applicability == applicability), ())
            for each in diagnostics
        ]
        edits: list[Edit] = []
        count, taken_until = 0, -1
        for fix in sorted(filter(None, fixes), key=lambda edits: min(edits)[:2]):
            if min(fix).start > taken_until:
                edits += fix
                count += 1
                taken_until = max(edit.end for edit in fix)
        if edits:
            return edits, count
    return [], 0
