"""Formats a document. Only white space changes, and the result is parsed again to prove it."""

from ferrule.diagnostics.model import Diagnostic
from ferrule.formatter.printer import Printer
from ferrule.formatter.rules.common import UnknownNode
from ferrule.formatter.rules.declarations import lay_out_file
from ferrule.formatter.whitespace import Spacing, TokenLost
from ferrule.project.document import Document
from ferrule.source.edits import Edit, apply_edits
from ferrule.syntax.concrete_tree import Node, NotParsed, parse_alike, top_level_nodes
from ferrule.syntax.grammar import FOREIGN_KINDS

_REFUSING_CODES = ("syntax-error", "foreign-syntax", "limit-exceeded", "internal-error")


class NotFormatted(Exception):
    """The document is left alone. The diagnostic's offsets count from the start of the file."""

    def __init__(self, reason: Diagnostic) -> None:
        self.reason = reason


def formatting_edits(document: Document, within: tuple[int, int] | None = None) -> list[Edit]:
    """Small edits, in order, that keep each line's own ending. Raises `NotFormatted`.

    With `within`, only the white space before what starts in that span changes.
    """
    _require_clean_parse(document)
    text = document.text
    spacing = Spacing(text)
    printer = Printer(spacing)
    try:
        for layout in lay_out_file(top_level_nodes(text)):
            printer.print(layout)
        low, high = within or (0, len(text))
        edits = [edit for edit in spacing.edits if low <= edit.end <= high]
        is_same_program = not edits or parse_alike(text, apply_edits(text, edits))
    except UnknownNode as error:
        raise NotFormatted(_without_layout(error.node)) from None
    except (TokenLost, NotParsed):
        is_same_program = False
    if not is_same_program:
        message = "formatting would have changed the program, through a fault of ferrule-ls"
        raise NotFormatted(Diagnostic("internal-error", 0, 0, message))
    return edits


def _require_clean_parse(document: Document) -> None:
    if document.refusal is not None:
        raise NotFormatted(document.refusal)
    for item in document.module.items:
        errors = [each for each in item.parsed.diagnostics if each.code in _REFUSING_CODES]
        errors += filter(None, [item.parsed.planned])
        if errors:
            first = min(errors, key=lambda each: each.start)
            start, end = item.start + first.start, item.start + first.end
            raise NotFormatted(first._replace(start=start, end=end, related=(), fixes=()))


def _without_layout(node: Node) -> Diagnostic:
    """A foreign spelling gets this far if it is inside an unsupported form, as in `unsafe`."""
    start, end = node.first.start, node.last.start + len(node.last.text)
    if node.kind in FOREIGN_KINDS:
        return Diagnostic("foreign-syntax", start, end, "this is another language's spelling")
    message = f"the formatter has no layout for this {node.kind.replace('_', ' ')}"
    return Diagnostic("internal-error", start, end, message)
