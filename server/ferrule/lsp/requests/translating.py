"""Conversions that several families of requests share."""

from typing import Protocol

from lsprotocol import types

from ferrule.ide.cursor import Cursor, cursor_at
from ferrule.ide.markup import Block, as_markdown, as_plain_text
from ferrule.lsp.session import Session
from ferrule.semantic.model.module import Item


class PositionParams(Protocol):
    text_document: types.TextDocumentIdentifier
    position: types.Position


def cursor_of(session: Session, params: PositionParams) -> Cursor | None:
    document = session.document(params.text_document.uri)
    return cursor_at(document, session.offset(document, params.position)) if document else None


def range_in(session: Session, item: Item, start: int, end: int) -> types.Range:
    """`start` and `end` are relative to the item."""
    document = session.workspace.document_at(item.file)
    return session.range(document, item.start + start, item.start + end)


def markup(session: Session, formats: str, blocks: list[Block]) -> types.MarkupContent:
    """`formats` names the capability that lists what the client can show, best first."""
    if next(iter(session.supports(formats) or ()), None) == types.MarkupKind.Markdown:
        return types.MarkupContent(types.MarkupKind.Markdown, as_markdown(blocks))
    return types.MarkupContent(types.MarkupKind.PlainText, as_plain_text(blocks))
