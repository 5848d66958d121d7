"""Diagnostics with lines and columns, as every output format needs them."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from ferrule.diagnostics.model import Diagnostic
from ferrule.project.document import Document
from ferrule.project.workspace import Workspace
from ferrule.semantic.model.symbols import Item
from ferrule.source.text import SourceText


class Position(NamedTuple):
    """Both start at 1, and columns count code points."""

    line: int
    column: int


class Span(NamedTuple):
    file: str
    start: Position
    end: Position
    label: str
    first_line: str
    last_line: str


class Finding(NamedTuple):
    diagnostic: Diagnostic
    span: Span
    related: list[Span]
    edits: list[list[tuple[Position, Position, str]]]
    """There is one list of edits for each of the diagnostic's fixes."""

    def remark_lines(self) -> list[str]:
        """The notes and the help, for a format that has only a message."""
        remarks = [f"note: {note}" for note in self.diagnostic.notes]
        remarks += [f"help: {self.diagnostic.help}"] if self.diagnostic.help else []
        return [line for remark in remarks for line in remark.split("\n")]


def findings_of(
    workspace: Workspace,
    document: Document,
    name_of: Callable[[str], str],
    items: list[Item] | None = None,
) -> list[Finding]:
    """`name_of` spells a real path for the user. Refresh the workspace first."""
    findings = []
    source = document.source
    diagnostics = workspace.diagnostics(document, items)
    if not diagnostics:
        return []
    from ferrule.project.safe_fixes import with_tried_fixes

    for diagnostic in with_tried_fixes(document, diagnostics):
        span = span_of(
            name_of(document.path), source, diagnostic.start, diagnostic.end, diagnostic.label
        )
        related = [
            span_of(
                name_of(anchor.file), workspace.document_at(anchor.file).source, start, end, message
            )
            for start, end, message, anchor in diagnostic.related
            if anchor is not None
        ]
        edits = [
            [
                (_position(source, start), _position(source, end), text)
                for start, end, text in fix.edits
            ]
            for fix in diagnostic.fixes
        ]
        findings.append(Finding(diagnostic, span, related, edits))
    return findings


def span_of(name: str, source: SourceText, start: int, end: int, label: str = "") -> Span:
    first, last = _position(source, start), _position(source, end)
    return Span(name, first, last, label, _line(source, first.line), _line(source, last.line))


@lru_cache(maxsize=8)
def _line(source: SourceText, number: int) -> str:
    """The findings on one long line share one copy of it."""
    return source.line(number - 1)


def _position(source: SourceText, offset: int) -> Position:
    line, column = source.position(offset)
    return Position(line + 1, column + 1)
