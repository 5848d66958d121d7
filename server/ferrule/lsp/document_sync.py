"""Keeps the open buffers in step with the editor."""

from lsprotocol import types

from ferrule.lsp.session import Session
from ferrule.lsp.uris import path_of
from ferrule.lsp.workspace_folders import notice_changes_on_disk
from ferrule.source.edits import Edit


def register(session: Session) -> None:
    handles, workspace = session.connection.handles, session.workspace

    @handles(types.TEXT_DOCUMENT_DID_OPEN)
    def did_open(params: types.DidOpenTextDocumentParams) -> None:
        opened = params.text_document
        if opened.uri in session.buffers:
            path = session.buffers[opened.uri].path
        elif (path := path_of(opened.uri)) in session.versions:
            # One file under two names is two buffers, each with its own text.
            path = f"{path} ({hash(opened.uri)})"
        session.uris.remember(path, opened.uri)
        session.buffers[opened.uri] = workspace.open(path, opened.text)
        session.versions[path] = opened.version
        session.outdated[path] = None
        notice_changes_on_disk(session)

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
        notice_changes_on_disk(session)

    @handles(types.TEXT_DOCUMENT_DID_CLOSE)
    def did_close(params: types.DidCloseTextDocumentParams) -> None:
        if document := session.buffers.pop(params.text_document.uri, None):
            del session.versions[document.path]
            workspace.close(document)
            session.outdated[document.path] = None
