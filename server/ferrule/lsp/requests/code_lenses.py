"""Code lenses that run `main` and tests. The client implements their commands."""

from lsprotocol import types

from ferrule.ide.runnables import runnables
from ferrule.lsp.session import Session


def register(session: Session) -> None:
    @session.connection.handles(types.TEXT_DOCUMENT_CODE_LENS, types.CodeLensOptions())
    def code_lenses(params: types.CodeLensParams) -> list[types.CodeLens]:
        uri = params.text_document.uri
        if (document := session.document(uri)) is None:
            return []
        return [
            types.CodeLens(
                session.range(document, start, end),
                types.Command("Run", "ferrule.run", arguments=[uri])
                if test is None
                else types.Command("Run test", "ferrule.runTest", arguments=[uri, test]),
            )
            for start, end, test in runnables(document)
        ]
