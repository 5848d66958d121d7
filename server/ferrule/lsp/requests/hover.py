"""Hover."""

from lsprotocol import types

from ferrule.ide.hover import hover
from ferrule.lsp.requests.conversions import cursor_of, markup, range_in
from ferrule.lsp.session import Session


def register(session: Session) -> None:
    @session.connection.handles(types.TEXT_DOCUMENT_HOVER)
    def explain(params: types.HoverParams) -> types.Hover | None:
        cursor = cursor_of(session, params)
        if cursor is None or (found := hover(cursor)) is None:
            return None
        contents = markup(session, "text_document.hover.content_format", found.blocks)
        return types.Hover(contents, range_in(session, cursor.item, found.start, found.end))
