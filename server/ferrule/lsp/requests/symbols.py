"""Document symbols, workspace symbols and the call hierarchy."""

import re
from collections.abc import Iterator
from functools import partial

from lsprotocol import types

from ferrule.ide.call_hierarchy import Routine, incoming_calls, outgoing_calls, routine_at
from ferrule.ide.outline import Entry, Kind, outline, search
from ferrule.lsp.json_text import Elements, JsonText, array, elements
from ferrule.lsp.requests.conversions import cursor_of, encoded_range, range_in, supported_kind
from ferrule.lsp.requests.item_cache import ItemCache, text_before
from ferrule.lsp.session import Session
from ferrule.project.document import Document
from ferrule.semantic.model.symbols import Item
from ferrule.syntax import ast

# The second of each pair is for clients that know only the protocol's first 18 kinds.
_KINDS: dict[Kind, tuple[types.SymbolKind, ...]] = {
    "package": (types.SymbolKind.Package,),
    "function": (types.SymbolKind.Function,),
    "test": (types.SymbolKind.Function,),
    "constant": (types.SymbolKind.Constant,),
    "record": (types.SymbolKind.Struct, types.SymbolKind.Class),
    "union": (types.SymbolKind.Enum,),
    "alias": (types.SymbolKind.TypeParameter, types.SymbolKind.Class),
    "variant": (types.SymbolKind.EnumMember, types.SymbolKind.Constructor),
    "field": (types.SymbolKind.Field,),
}

# Inside a string, JSON would escape these quotes.
_LINE = re.compile(r'\{"line":(\d+)')


class _Symbols:
    """An item's symbols as JSON. When the item moves, only the line numbers are written anew."""

    def __init__(self, text: Elements, first_line: int) -> None:
        self._text = text
        self._first_line = first_line
        pieces = _LINE.split(text.replace("%", "%%"))
        self._template = '{"line":%d'.join(pieces[::2])
        self._lines = [int(line) - first_line for line in pieces[1::2]]

    def at(self, first_line: int) -> Elements:
        if first_line != self._first_line:
            self._first_line = first_line
            self._text = Elements(self._template % tuple([first_line + n for n in self._lines]))
        return self._text


def register(session: Session) -> None:
    handles = session.connection.handles
    cache = ItemCache(
        session,
        lambda document, item: (item.parsed, text_before(document, item)),
        partial(_item_symbols, session),
    )

    @handles(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    def document_symbols(params: types.DocumentSymbolParams) -> JsonText | None:
        if (document := session.document(params.text_document.uri)) is None:
            return None
        items, position = document.module.items, document.source.position
        parts = zip(items, cache.parts(document, items), strict=True)
        return array([part.at(position(item.start)[0]) for item, part in parts])

    @handles(types.WORKSPACE_SYMBOL)
    def workspace_symbols(params: types.WorkspaceSymbolParams) -> list[types.SymbolInformation]:
        session.finish_loading()
        modules = [document.module for document in session.workspace.documents.values()]
        return [
            types.SymbolInformation(
                location=types.Location(
                    session.uris.uri_of(item.file), _range(session, item, entry.name_node)
                ),
                name=entry.name,
                kind=_kind(session, "workspace.symbol", entry),
                container_name=container or None,
            )
            for item, entry, container in search(modules, params.query)
        ]

    @handles(types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY)
    def prepare_hierarchy(
        params: types.CallHierarchyPrepareParams,
    ) -> list[types.CallHierarchyItem] | None:
        cursor = cursor_of(session, params)
        routine = routine_at(cursor) if cursor else None
        return [_hierarchy_item(session, routine)] if routine else None

    @handles(types.CALL_HIERARCHY_INCOMING_CALLS)
    def incoming(
        params: types.CallHierarchyIncomingCallsParams,
    ) -> list[types.CallHierarchyIncomingCall] | None:
        session.finish_loading()
        if (callee := _routine_of(session, params.item)) is None:
            return None
        return [
            types.CallHierarchyIncomingCall(
                _hierarchy_item(session, caller), [_range(session, caller.item, n) for n in names]
            )
            for caller, names in incoming_calls(session.workspace, callee).items()
        ]

    @handles(types.CALL_HIERARCHY_OUTGOING_CALLS)
    def outgoing(
        params: types.CallHierarchyOutgoingCallsParams,
    ) -> list[types.CallHierarchyOutgoingCall] | None:
        if (caller := _routine_of(session, params.item)) is None:
            return None
        return [
            types.CallHierarchyOutgoingCall(
                _hierarchy_item(session, callee), [_range(session, caller.item, n) for n in names]
            )
            for callee, names in outgoing_calls(caller).items()
        ]


def _item_symbols(session: Session, document: Document, item: Item) -> _Symbols:
    def range_of(node: ast.Node) -> object:
        return encoded_range(session, document, item.start + node.start, item.start + node.end)

    def common(entry: Entry) -> dict[str, object]:
        return {
            "name": entry.name,
            "kind": _kind(session, "text_document.document_symbol", entry).value,
        }

    def nested(entry: Entry) -> dict[str, object]:
        fields = common(entry) | {
            "range": range_of(entry.node),
            "selectionRange": range_of(entry.name_node),
        }
        fields |= {"detail": entry.detail} if entry.detail else {}
        return fields | ({"children": list(map(nested, entry.children))} if entry.children else {})

    def flat(entries: tuple[Entry, ...], container: str) -> Iterator[object]:
        for entry in entries:
            location = {"uri": session.uris.uri_of(document.path), "range": range_of(entry.node)}
            yield common(entry) | {"location": location, "containerName": container}
            yield from flat(entry.children, entry.name)

    entries = outline(item.parsed)
    nests = session.supports("text_document.document_symbol.hierarchical_document_symbol_support")
    text = elements(map(nested, entries) if nests else flat(entries, ""))
    return _Symbols(text, document.source.position(item.start)[0])


def _kind(session: Session, capability: str, entry: Entry) -> types.SymbolKind:
    known = session.supports(f"{capability}.symbol_kind.value_set")
    return supported_kind(_KINDS[entry.kind], known)


def _range(session: Session, item: Item, node: ast.Node) -> types.Range:
    return range_in(session, item, node.start, node.end)


def _hierarchy_item(session: Session, routine: Routine) -> types.CallHierarchyItem:
    item, entry = routine
    return types.CallHierarchyItem(
        name=entry.name,
        kind=_KINDS[entry.kind][-1],
        uri=session.uris.uri_of(item.file),
        range=_range(session, item, entry.node),
        selection_range=_range(session, item, entry.name_node),
        detail=entry.detail,
    )


def _routine_of(session: Session, item: types.CallHierarchyItem) -> Routine | None:
    """Finds the routine by name, as the file may have been edited since the client got the item."""
    document = session.document(item.uri)
    if document is None:
        return None
    near = session.offset(document, item.selection_range.start)
    named = [
        found
        for found in search([document.module], item.name)
        if found.entry.name == item.name and not found.container
    ]
    nearest = min(
        named,
        key=lambda found: abs(found.item.start + found.entry.name_node.start - near),
        default=None,
    )
    return Routine(nearest.item, nearest.entry) if nearest else None
