"""What can be shown for a document whose check is still under way.

An item is *stale* until it is checked again after a change to something that it uses, and
*unfinished* while its proofs are to come. Either keeps what was last shown for it, so that nothing
flickers. Say `f` has a gap, and the user types a line above its `match`. Until the new proof ends,
the old finding stands one line further down. A finding whose own text was edited is dropped.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ferrule.diagnostics.model import Diagnostic
from ferrule.project.document import Document
from ferrule.project.file_diagnostics import diagnostics_at, place_all
from ferrule.project.settings import Level
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.symbols import Item
from ferrule.semantic.passes import current_analysis, verdicts_of
from ferrule.source.edits import Edit, difference
from ferrule.syntax import ast


class _Shown(NamedTuple):
    text: str
    diagnostics: list[Diagnostic]
    verdict_codes: frozenset[str]


class KnownDiagnostics:
    """Follows one document. Link the workspace before asking it."""

    def __init__(self) -> None:
        self._shown: dict[Item, _Shown] = {}
        self.unfinished: list[Item] = []

    def update(self, document: Document, levels: Mapping[str, Level]) -> list[Diagnostic]:
        """The diagnostics, placed and without fixes. This runs only the strict lints."""
        shown = {}
        self.unfinished = []
        self._follow_replaced(document.module.items)
        for item in document.module.items:
            analysis = current_analysis(item)
            if analysis is None:
                if earlier := self._shown.get(item):
                    shown[item] = _moved_to(item.parsed.text, earlier)
            elif not (verdicts := verdicts_of(analysis)).is_finished:
                self.unfinished.append(item)
                shown[item] = self._with_earlier_verdicts(item, analysis, levels)
            elif own := diagnostics_at(levels, analysis) if levels else analysis.diagnostics:
                shown[item] = _Shown(item.parsed.text, own, verdicts.codes)
        self._shown = shown
        found = ((item, each.diagnostics) for item, each in shown.items())
        return place_all(document, levels, found, with_fixes=False)

    def _follow_replaced(self, items: list[Item]) -> None:
        """An edit that others may depend on gives a function a new item, which has its name."""
        gone = self._shown.keys() - items if self._shown else ()
        by_name = {name: self._shown[item] for item in gone if (name := _function_name(item))}
        for item in items if by_name else ():
            if earlier := by_name.get(_function_name(item)):
                self._shown.setdefault(item, earlier)

    def _with_earlier_verdicts(
        self, item: Item, analysis: Analysis, levels: Mapping[str, Level]
    ) -> _Shown:
        text, sure = item.parsed.text, diagnostics_at(levels, analysis)
        earlier = _moved_to(text, self._shown.get(item) or _Shown(text, [], frozenset()))
        codes = earlier.verdict_codes
        if not verdicts_of(analysis).are_types_sure:
            codes = frozenset([each.code for each in earlier.diagnostics])
        codes -= {each.code for each in sure}
        kept = [each for each in earlier.diagnostics if each.code in codes]
        return _Shown(text, sorted(sure + kept, key=lambda each: each.start), earlier.verdict_codes)


def stale_items(document: Document) -> Iterator[Item]:
    """The edited ones come first."""
    items, revision = document.module.items, document.module.revision
    yield from [item for item in items if item.analysis is None]
    for item in [item for item in items if item.revision != revision]:
        if current_analysis(item) is None:
            yield item


def first_unfinished_item(document: Document) -> Item | None:
    for item in document.module.items:
        if (analysis := current_analysis(item)) and not verdicts_of(analysis).is_finished:
            return item
    return None


def _function_name(item: Item) -> str:
    nodes = item.parsed.declarations
    return next((each.name.text for each in nodes if isinstance(each, ast.FunctionDeclaration)), "")


def _moved_to(text: str, shown: _Shown) -> _Shown:
    if text == shown.text:
        return shown
    edit = difference(shown.text, text)
    moved = []
    for each in shown.diagnostics:
        if span := _span_after(edit, each.start, each.end):
            related = [
                other._replace(start=at[0], end=at[1])
                for other in each.related
                if (at := other[:2] if other.anchor else _span_after(edit, other.start, other.end))
            ]
            moved.append(each._replace(start=span[0], end=span[1], related=tuple(related)))
    return _Shown(text, moved, shown.verdict_codes)


def _span_after(edit: Edit, start: int, end: int) -> tuple[int, int] | None:
    if end <= edit.start:
        return start, end
    shift = len(edit.text) - (edit.end - edit.start)
    return (start + shift, end + shift) if edit.end <= start else None
