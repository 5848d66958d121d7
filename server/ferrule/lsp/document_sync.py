"""Keeps the open buffers in step with the editor."""

import os

from lsprotocol import types

from ferrule.lsp.session import Session
from ferrule.source.edits import Edit


def register(session: Session) -> None:
    handles = session.connection.handles

    @handles(types.TEXT_DOCUMENT_DID_OPEN)
    def did_open(params: types.DidOpenTextDocumentParams) -> None:
        opened = params.text_document
        session.open_buffer(opened.uri, opened.text, opened.version)
        _scan_if_unlisted(session, opened.uri)

    @handles(types.TEXT_DOCUMENT_DID_CHANGE)
    def did_change(params: types.DidChangeTextDocumentParams) -> None:
        document = session.buffers.get(params.text_document.uri)
        if document is None:
            return
        for change in params.content_changes:
            if isinstance(change, types.TextDocumentContentChangePartial):
                document.edit(Edit(*session.span(document, change.range), change.text))
            else:
                document.set_text(change.text)
        session.versions[document.path] = params.text_document.version
        session.outdated[document.path] = None

    @handles(types.TEXT_DOCUMENT_DID_SAVE)
    def did_save(params: types.DidSaveTextDocumentParams) -> None:
        _scan_if_unlisted(session, params.text_document.uri)
        if not session.disk.client_watches:
            session.disk.scan_soon()  # A network drive sends a watcher no events.

    @handles(types.TEXT_DOCUMENT_DID_CLOSE)
    def did_close(params: types.DidCloseTextDocumentParams) -> None:
        _scan_if_unlisted(session, params.text_document.uri)
        session.close_buffer(params.text_document.uri)


def _scan_if_unlisted(session: Session, uri: str) -> None:
    """The file may be new, or lie outside what is watched, or be named through a link."""
    location = session.uris.location(uri)
    if os.path.isabs(location) and location not in session.members:
        session.disk.scan_soon()
