"""Gives an item's diagnostics their place in the file, and their severity."""

from collections.abc import Iterable, Mapping

from ferrule.diagnostics.catalogue import RULES, STRICT_CODES
from ferrule.diagnostics.model import Diagnostic, FileStart, Fix, Related, Severity
from ferrule.project.document import Document, analyse
from ferrule.project.reparsing import internal_error
from ferrule.project.settings import Level
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.symbols import Item
from ferrule.semantic.passes import strict_diagnostics
from ferrule.source.edits import Edit
from ferrule.source.text import SourceText

_LONGEST_MESSAGE = 2_000
"""A message may quote a name, and a name may be of any length."""


def placed_diagnostics(
    document: Document, levels: Mapping[str, Level], items: list[Item]
) -> list[Diagnostic]:
    """The items' diagnostics in order, with every offset counted from the start of its file."""
    found = ((item, diagnostics_at(levels, analyse(item))) for item in items)
    return place_all(document, levels, found, with_fixes=True)


def diagnostics_at(levels: Mapping[str, Level], analysis: Analysis) -> list[Diagnostic]:
    """An item's diagnostics in order, with those of the strict lints that are turned on."""
    wanted = levels and [code for code in STRICT_CODES if levels.get(code, "ignore") != "ignore"]
    if not wanted:
        return analysis.diagnostics
    try:
        strict = [each for each in strict_diagnostics(analysis) if each.code in wanted]
    except Exception as error:
        strict = [internal_error(error, analysis.parsed.text)]
    return sorted(analysis.diagnostics + strict, key=lambda each: each.start)


def place_all(
    document: Document,
    levels: Mapping[str, Level],
    found: Iterable[tuple[Item, list[Diagnostic]]],
    with_fixes: bool,
) -> list[Diagnostic]:
    if document.refusal is not None:
        return [document.refusal]
    placed = []
    for item, diagnostics in found:
        for each in diagnostics:
            level = levels.get(each.code) or RULES[each.code].severity
            if level != "ignore":
                fixes = each.fixes if with_fixes else ()
                placed.append(_placed(each, document, item.start, level, fixes))
    return placed


def _placed_fix(fix: Fix, source: SourceText, shift: int) -> Fix:
    edits = [Edit(edit.start + shift, edit.end + shift, edit.text) for edit in fix.edits]
    offered_in = fix.offered_in and (fix.offered_in[0] + shift, fix.offered_in[1] + shift)
    return fix._replace(
        edits=tuple(map(source.with_own_line_endings, edits)), offered_in=offered_in
    )


def _placed(
    diagnostic: Diagnostic, document: Document, shift: int, level: Severity, fixes: Iterable[Fix]
) -> Diagnostic:
    related = []
    for start, end, message, anchor in diagnostic.related:
        file, base = (anchor.file, anchor.start) if anchor else (document.path, shift)
        related.append(Related(start + base, end + base, message, FileStart(file)))
    message = diagnostic.message
    return diagnostic._replace(
        message=message if len(message) <= _LONGEST_MESSAGE else message[:_LONGEST_MESSAGE] + "…",
        start=diagnostic.start + shift,
        end=diagnostic.end + shift,
        related=tuple(related),
        fixes=tuple([_placed_fix(fix, document.source, shift) for fix in fixes]),
        severity=level,
    )
