"""Definition, type definition, references and highlights."""

from collections.abc import Callable

from lsprotocol import types

from ferrule.ide.cursor import Cursor
from ferrule.ide.definition import Destination, definitions, type_definitions
from ferrule.ide.highlights import highlights
from ferrule.ide.occurrences import occurrence_at
from ferrule.ide.references import references
from ferrule.lsp.requests.conversions import (
    Encoded,
    PositionParams,
    cursor_of,
    encoded_range,
    range_in,
)
from ferrule.lsp.session import Session
from ferrule.semantic.model.symbols import Local

_HIGHLIGHT_KINDS = {
    "text": types.DocumentHighlightKind.Text,
    "read": types.DocumentHighlightKind.Read,
    "write": types.DocumentHighlightKind.Write,
}

Places = list[types.Location] | list[types.LocationLink] | None


def register(session: Session) -> None:
    handles = session.connection.handles

    @handles(types.TEXT_DOCUMENT_DEFINITION)
    def definition(params: types.DefinitionParams) -> Places:
        return _go_to(session, params, definitions, "definition")

    @handles(types.TEXT_DOCUMENT_DECLARATION)
    def declaration(params: types.DeclarationParams) -> Places:
        return _go_to(session, params, definitions, "declaration")

    @handles(types.TEXT_DOCUMENT_TYPE_DEFINITION)
    def type_definition(params: types.TypeDefinitionParams) -> Places:
        return _go_to(session, params, type_definitions, "type_definition")

    @handles(types.TEXT_DOCUMENT_REFERENCES)
    def find_references(params: types.ReferenceParams) -> list[types.Location] | None:
        cursor = cursor_of(session, params)
        occurrence = occurrence_at(cursor) if cursor else None
        if occurrence and not isinstance(occurrence.target, Local):
            session.finish_loading()
            cursor = cursor_of(session, params)
            occurrence = occurrence_at(cursor) if cursor else None
        if occurrence is None or occurrence.target is None:
            return None
        locations = []
        for item, (name, _, role, _, _) in references(session.workspace, occurrence.target):
            session.connection.stop_if_cancelled()
            if role != "declaration" or params.context.include_declaration:
                start, end = item.start + name.start, item.start + name.end
                locations.append(session.location(item.file, start, end))
        return locations

    @handles(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)
    def highlight(params: types.DocumentHighlightParams) -> list[Encoded] | None:
        if (cursor := cursor_of(session, params)) is None:
            return None
        document = session.workspace.document_at(cursor.item.file)
        return [
            Encoded(
                range=encoded_range(session, document, start, end),
                kind=_HIGHLIGHT_KINDS[kind].value,
            )
            for start, end, kind in highlights(cursor)
        ]


def _go_to(
    session: Session,
    params: PositionParams,
    find: Callable[[Cursor], list[Destination]],
    capability: str,
) -> Places:
    cursor = cursor_of(session, params)
    if cursor is None or not (destinations := find(cursor)):
        return None
    if not session.supports(f"text_document.{capability}.link_support"):
        return [session.location(each.file, *each.name) for each in destinations]
    links = []
    for file, name, whole in destinations:
        target = session.location(file, *whole)
        origin = range_in(session, cursor.item, *cursor.word)
        selection = session.location(file, *name).range
        links.append(types.LocationLink(target.uri, target.range, selection, origin))
    return links
