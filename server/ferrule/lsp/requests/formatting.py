"""Formatting, of a document, a selection or the line being typed. Only white space changes."""

from lsprotocol import types

from ferrule.formatter.formatting import NotFormatted, formatting_edits
from ferrule.ide.indentation import TRIGGERS, edits_after_key
from ferrule.lsp.connection import RequestFailed
from ferrule.lsp.session import Session
from ferrule.source.text import line_end, line_start


def register(session: Session) -> None:
    handles = session.connection.handles

    @handles(types.TEXT_DOCUMENT_FORMATTING)
    def formatting(params: types.DocumentFormattingParams) -> list[types.TextEdit] | None:
        return _edits(session, params.text_document.uri, None)

    @handles(types.TEXT_DOCUMENT_RANGE_FORMATTING)
    def range_formatting(
        params: types.DocumentRangeFormattingParams,
    ) -> list[types.TextEdit] | None:
        return _edits(session, params.text_document.uri, params.range)

    triggers = types.DocumentOnTypeFormattingOptions(TRIGGERS[0], TRIGGERS[1:])

    @handles(types.TEXT_DOCUMENT_ON_TYPE_FORMATTING, triggers)
    def on_type(params: types.DocumentOnTypeFormattingParams) -> list[types.TextEdit] | None:
        # The text is enough, so no key waits for the workspace to be linked.
        document = session.buffers.get(params.text_document.uri)
        if document is None:
            return None
        offset, _ = session.span(document, types.Range(params.position, params.position))
        step = " " * min(params.options.tab_size, 16) if params.options.insert_spaces else "\t"
        edits = edits_after_key(document.text, offset, params.ch, step)
        return [session.text_edit(document, edit) for edit in edits]


def _edits(session: Session, uri: str, range: types.Range | None) -> list[types.TextEdit] | None:
    document = session.document(uri)
    # A request doesn't say whether it comes from a save, so an excluded file is never formatted.
    if document is None or session.is_excluded(document.path):
        return None
    within = None
    if range is not None:
        start, end = session.span(document, range)
        # A selection of whole lines ends at the start of the next.
        last = end - (end > start and range.end.character == 0)
        within = line_start(document.text, start), line_end(document.text, last)
    try:
        edits = formatting_edits(document, within)
    except NotFormatted as refusal:
        if refusal.reason.code == "internal-error":
            raise RequestFailed(refusal.reason.message) from None
        return None  # Its diagnostic says why, and formatting on save must not raise a pop-up.
    return [session.text_edit(document, edit) for edit in edits]
