"""Applies fixes until none is left."""

from ferrule.diagnostics.model import Diagnostic
from ferrule.project.document import Document
from ferrule.project.workspace import Workspace
from ferrule.source.edits import Edit, apply_edits

_MAX_ROUNDS = 250
"""Many rounds are allowed, as each may mend only one level of nesting."""


def fix_documents_together(
    workspace: Workspace, documents: list[Document], unsafe: bool
) -> list[int]:
    """Returns each document's count of fixes. Fixing one may reveal more in its importers."""
    counts = dict.fromkeys(documents, 0)
    pending = documents
    for _ in range(min(len(documents), _MAX_ROUNDS)):
        workspace.refresh()
        changed = []
        for document in pending:
            if _next_fixes(workspace.diagnostics(document), unsafe)[1]:
                applied = fix_document(workspace, document, unsafe)
                counts[document] += applied
                changed += [document] if applied else []
        pending = [each for each in workspace.with_importers(changed) if each in counts]
        if not pending:
            break
    return list(counts.values())


def fix_document(workspace: Workspace, document: Document, unsafe: bool) -> int:
    """Changes the document, not its file. Returns how many fixes it applied."""
    applied = 0
    seen = {hash(document.text)}
    for _ in range(_MAX_ROUNDS):
        workspace.refresh()
        edits, count = _next_fixes(workspace.diagnostics(document), unsafe)
        before, did_parse = document.text, _parses(document)
        text = apply_edits(before, edits)
        if hash(text) in seen:
            break
        seen.add(hash(text))
        document.set_text(text)
        if did_parse and not _parses(document):
            document.set_text(before)  # A faulty fix must not cost the user their program.
            break
        applied += count
    workspace.refresh()
    return applied


def _next_fixes(diagnostics: list[Diagnostic], unsafe: bool) -> tuple[list[Edit], int]:
    """The edits of fixes that stay clear of each other, and the count of those fixes.

    Safe fixes go first and alone, as what they mend may be the cause of the rest.
    """
    for applicability in ("safe", "unsafe") if unsafe else ("safe",):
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


def _parses(document: Document) -> bool:
    items = document.module.items
    has_error = any(
        each.code == "syntax-error" for item in items for each in item.parsed.diagnostics
    )
    return document.refusal is None and not has_error
