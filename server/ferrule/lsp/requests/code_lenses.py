"""Code lenses that run or debug `main` and tests. The client implements their commands."""

from lsprotocol import types

from ferrule.ide.runnables import runnables
from ferrule.lsp.session import Session


def register(session: Session) -> None:
    @session.connection.handles(types.TEXT_DOCUMENT_CODE_LENS, types.CodeLensOptions())
    def code_lenses(params: types.CodeLensParams) -> list[types.CodeLens]:
        uri = params.text_document.uri
        if (document := session.document(uri)) is None:
            return []
        verbs = ["Run", "Debug"] if session.options.get("debugLenses") is True else ["Run"]
        return [
            types.CodeLens(session.range(document, start, end), _command(verb, uri, test))
            for start, end, test in runnables(document)
            for verb in verbs
        ]


def _command(verb: str, uri: str, test: str | None) -> types.Command:
    if test is None:
        return types.Command(verb, f"ferrule.{verb.lower()}", arguments=[uri])
    return types.Command(f"{verb} test", f"ferrule.{verb.lower()}Test", arguments=[uri, test])
