"""Folding ranges and selection ranges."""

from functools import partial

from lsprotocol import types

from ferrule.ide.cursor import cursor_at
from ferrule.ide.folding import Fold, file_folds, item_folds
from ferrule.ide.selection_ranges import selections
from ferrule.lsp.requests.conversions import Encoded, range_in
from ferrule.lsp.requests.item_cache import ItemCache, text_and_place
from ferrule.lsp.session import Session
from ferrule.project.document import Document
from ferrule.semantic.model.symbols import Item

_MOST_SELECTIONS = 64
"""Selection ranges nest in the reply, and clients' JSON parsers have a depth limit."""


def register(session: Session) -> None:
    handles = session.connection.handles
    cache = ItemCache(session, text_and_place, partial(_item_ranges, session))

    @handles(types.TEXT_DOCUMENT_FOLDING_RANGE)
    def folding_ranges(params: types.FoldingRangeParams) -> list[Encoded] | None:
        if (document := session.document(params.text_document.uri)) is None:
            return None
        ranges = _ranges(session, document, 0, file_folds(document.module, document.text))
        ranges += [each for part in cache.parts(document, document.module.items) for each in part]
        return ranges[: session.supports("text_document.folding_range.range_limit") or None]

    @handles(types.TEXT_DOCUMENT_SELECTION_RANGE)
    def selection_ranges(params: types.SelectionRangeParams) -> list[types.SelectionRange] | None:
        if (document := session.document(params.text_document.uri)) is None:
            return None
        return [_selection(session, document, position) for position in params.positions]


def _item_ranges(session: Session, document: Document, item: Item) -> list[Encoded]:
    return _ranges(session, document, item.start, item_folds(item.parsed))


def _ranges(session: Session, document: Document, base: int, folds: list[Fold]) -> list[Encoded]:
    by_lines = session.supports("text_document.folding_range.line_folding_only")
    kinds = session.supports("text_document.folding_range.folding_range_kind.value_set")
    ranges: dict[int, Encoded] = {}
    for fold in folds:
        first, start = document.source.position(base + fold.start, session.unit)
        last, end = document.source.position(base + fold.end, session.unit)
        has_kind = fold.kind != "code" and (kinds is None or fold.kind in kinds)
        fields: dict[str, object] = {"kind": fold.kind} if has_kind else {}
        if by_lines:
            last -= fold.keeps_last_line
        else:
            fields |= {"startCharacter": start, "endCharacter": end}
        # An editor has one marker a line. The outermost fold comes first.
        if first < last and first not in ranges:
            ranges[first] = Encoded(startLine=first, endLine=last, **fields)
    return list(ranges.values())


def _selection(session: Session, document: Document, at: types.Position) -> types.SelectionRange:
    selection = types.SelectionRange(session.range(document, 0, len(document.text)))
    if (cursor := cursor_at(document, session.offset(document, at))) is None:
        return selection
    spans = selections(cursor)
    del spans[_MOST_SELECTIONS:-1]
    for start, end in reversed(spans):
        if (range := range_in(session, cursor.item, start, end)) != selection.range:
            selection = types.SelectionRange(range, selection)
    return selection
