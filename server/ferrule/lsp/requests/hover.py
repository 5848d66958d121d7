"""Hover."""

from lsprotocol import types

from ferrule.coverage.effort import STEPS_IN_A_HURRY, own_allowance
from ferrule.ide.hover import hover
from ferrule.lsp.requests.conversions import cursor_of, markup, range_in
from ferrule.lsp.session import Session
from ferrule.semantic.passes import verdicts_of


def register(session: Session) -> None:
    @session.connection.handles(types.TEXT_DOCUMENT_HOVER)
    def explain(params: types.HoverParams) -> types.Hover | None:
        cursor = cursor_of(session, params)
        if cursor is None:
            return None
        # Where proofs are still to come, a hover's own questions would be as slow.
        with own_allowance(STEPS_IN_A_HURRY if verdicts_of(cursor.analysis).is_finished else 0):
            found = hover(cursor)
        if found is None:
            return None
        contents = markup(session, "text_document.hover.content_format", found.blocks)
        return types.Hover(contents, range_in(session, cursor.item, found.start, found.end))
