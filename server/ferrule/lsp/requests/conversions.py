"""Conversions that several families of requests share."""

from collections.abc import Collection
from typing import Protocol, TypeVar

from lsprotocol import types

from ferrule.ide.cursor import Cursor, cursor_at
from ferrule.ide.markup import Block, Documentation, as_markdown, as_plain_text
from ferrule.lsp.session import Session
from ferrule.project.document import Document
from ferrule.semantic.model.symbols import Item

_Kind = TypeVar("_Kind")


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


def encoded_documentation(session: Session, formats: str, text: str) -> object:
    """A client that lists no formats takes only a string."""
    content = markup(session, formats, [Documentation(text)])
    if not session.supports(formats):
        return content.value
    return {"kind": content.kind.value, "value": content.value}


class Encoded:
    """An object that is already JSON. pygls sends its attributes as they are, whereas it would
    convert each of thousands of protocol objects anew for every answer."""

    def __init__(self, **fields: object) -> None:
        vars(self).update(fields)


def encoded_position(session: Session, document: Document, offset: int) -> dict[str, int]:
    line, character = document.source.position(offset, session.unit)
    return {"line": line, "character": character}


def encoded_range(session: Session, document: Document, start: int, end: int) -> object:
    return {
        "start": encoded_position(session, document, start),
        "end": encoded_position(session, document, end),
    }


def supported_kind(kinds: tuple[_Kind, ...], known: Collection[_Kind] | None) -> _Kind:
    """The first kind if the client knows it, else the last, which every client knows."""
    return kinds[0] if kinds[0] in (known or ()) else kinds[-1]
