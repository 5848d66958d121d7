"""`ferrule/tests`, which lists the tests of one file or of the workspace for a test explorer."""

from typing import Any

from pygls.exceptions import JsonRpcInvalidParams

from ferrule.ide.runnables import runnables
from ferrule.lsp.session import Session
from ferrule.project.document import Document


def register(session: Session) -> None:
    @session.connection.handles("ferrule/tests")
    def tests(params: Any) -> list[dict[str, object]]:
        uri = getattr(params, "uri", None)
        if uri is None:
            documents = _workspace_documents(session)
        elif isinstance(uri, str):
            documents = list(filter(None, [session.document(uri)]))
        else:
            raise JsonRpcInvalidParams("`uri` must be a string")
        return [
            {
                "name": name,
                "uri": uri or session.uris.uri_of(document.path),
                "range": session.range(document, start, end),
            }
            for document in documents
            for start, end, name in runnables(document)
            if name is not None
        ]


def _workspace_documents(session: Session) -> list[Document]:
    # The client asks when it sees a file change, which may be before the server does.
    session.disk.catch_up()
    session.finish_loading()
    paths = sorted(session.members.union(session.versions))
    return [session.workspace.document_at(path) for path in paths]
