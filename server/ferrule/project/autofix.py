"""Applies fixes until none is left."""

from ferrule.diagnostics.model import Fix
from ferrule.project.document import Document
from ferrule.project.safe_fixes import next_fixes
from ferrule.project.workspace import Workspace
from ferrule.source.edits import apply_edits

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
            if _next_fixes(workspace, document, unsafe):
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
        fixes = _next_fixes(workspace, document, unsafe)
        before, did_parse = document.text, _parses(document)
        text = apply_edits(before, [edit for fix in fixes for edit in fix.edits])
        if hash(text) in seen:
            break
        seen.add(hash(text))
        document.set_text(text)
        if did_parse and not _parses(document):
            document.set_text(before)  # A faulty fix must not cost the user their program.
            break
        applied += len(fixes)
    workspace.refresh()
    return applied


def _next_fixes(workspace: Workspace, document: Document, unsafe: bool) -> list[Fix]:
    """Safe fixes go first and alone, as what they mend may be the cause of the rest."""
    diagnostics = workspace.diagnostics(document)
    safe = list(next_fixes(document, diagnostics, "safe"))
    return list(next_fixes(document, diagnostics, "unsafe")) if unsafe and not safe else safe


def _parses(document: Document) -> bool:
    items = document.module.items
    has_error = any(
        each.code == "syntax-error" for item in items for each in item.parsed.diagnostics
    )
    return document.refusal is None and not has_error
