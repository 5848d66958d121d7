"""Inlay hints. The client's `inlayHints` initialisation option turns kinds off."""

from lsprotocol import types

from ferrule.ide.inlay_hints import Hint, item_hints
from ferrule.lsp.requests.client_refresh import Refresher
from ferrule.lsp.requests.conversions import Encoded, encoded_position
from ferrule.lsp.requests.item_cache import ItemCache, items_in
from ferrule.lsp.session import Session
from ferrule.project.document import Document, analyse

_STYLES: dict[str, dict[str, object]] = {
    "types": {"kind": types.InlayHintKind.Type.value},
    "parameters": {"kind": types.InlayHintKind.Parameter.value, "paddingRight": True},
    "patterns": {"paddingLeft": True},
    "clauses": {"kind": types.InlayHintKind.Type.value, "paddingLeft": True},
}


def register(session: Session) -> None:
    connection = session.connection
    refresher = Refresher(
        session, "workspace.inlay_hint.refresh_support", connection.workspace_inlay_hint_refresh
    )
    cache = ItemCache(
        session, lambda _, item: analyse(item), lambda _, item: item_hints(analyse(item)), refresher
    )

    @connection.handles(types.TEXT_DOCUMENT_INLAY_HINT)
    def inlay_hints(params: types.InlayHintParams) -> list[Encoded] | None:
        if (document := session.document(params.text_document.uri)) is None:
            return None
        settings = session.options.get("inlayHints")
        hidden = {
            kind for kind in _STYLES if isinstance(settings, dict) and settings.get(kind) is False
        }
        start, end = session.span(document, params.range)
        items = items_in(document, start, end)
        parts = cache.parts(document, items)
        refresher.note_answer_for(document)
        return [
            _encoded(session, document, item.start + hint.offset, hint)
            for item, hints in zip(items, parts, strict=True)
            for hint in hints
            if start <= item.start + hint.offset <= end and hint.kind not in hidden
        ]


def _encoded(session: Session, document: Document, offset: int, hint: Hint) -> Encoded:
    position = encoded_position(session, document, offset)
    edit = {"range": {"start": position, "end": position}, "newText": hint.insertion}
    edits = {"textEdits": [edit]} if hint.insertion else {}
    return Encoded(position=position, label=hint.label, **_STYLES[hint.kind], **edits)
