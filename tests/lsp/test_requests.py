"""Each request once over the protocol. What it answers is tested in `tests/ide`."""

from lsprotocol import types

from tests.support.lsp import VS_CODE, editor

URI = "untitled:Untitled-1"
DOCUMENT = types.TextDocumentIdentifier(URI)


async def test_hover_and_code_lenses():
    async with editor(VS_CODE) as session:
        at = session.open(URI, '/// *Starts*.\nfunction $0main() {}\ntest "a \\"b\\"" {}\n')
        found = await session.client.text_document_hover_async(types.HoverParams(DOCUMENT, at))
        assert found.contents.value == "```ferrule\nfunction main()\n```\n\n---\n\n*Starts*."
        lenses = await session.client.text_document_code_lens_async(types.CodeLensParams(DOCUMENT))
        assert [(lens.command.command, list(lens.command.arguments)) for lens in lenses] == [
            ("ferrule.run", [URI]),
            ("ferrule.runTest", [URI, 'a "b"']),
        ]
