from lsprotocol import types

from tests.support.lsp import editor

URI = "untitled:Untitled-1"
DOCUMENT = types.TextDocumentIdentifier(URI)
OPTIONS = types.FormattingOptions(tab_size=8, insert_spaces=False)


async def test_formatting_sends_only_the_white_space_that_changes():
    async with editor() as session:

        async def format_lines(*lines):
            if lines:
                range = types.Range(*[types.Position(line, 0) for line in lines])
                params = types.DocumentRangeFormattingParams(DOCUMENT, range, OPTIONS)
                edits = await session.client.text_document_range_formatting_async(params)
            else:
                params = types.DocumentFormattingParams(DOCUMENT, OPTIONS)
                edits = await session.client.text_document_formatting_async(params)
            session.apply(types.WorkspaceEdit({URI: edits or []}))
            return edits

        session.open(URI, 'const A=1;\r\nconst B = "😀é"++"!";\r\n   const C=3;')
        assert [edit.new_text for edit in await format_lines(1, 2)] == [" ", " "]
        assert session.texts[URI] == 'const A=1;\r\nconst B = "😀é" ++ "!";\r\n   const C=3;'
        await format_lines()
        assert session.texts[URI] == 'const A = 1;\r\nconst B = "😀é" ++ "!";\r\nconst C = 3;\r\n'
        assert not await format_lines()
        session.replace(URI, "A = 1;", "A   = (;")
        assert await format_lines() is None
