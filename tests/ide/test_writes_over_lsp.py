"""A client is told of a change through a method or a view as it is of an assignment."""

from lsprotocol import types

from ferrule.ide.semantic_tokens import MODIFIERS
from tests.support.lsp import VS_CODE, editor

PROGRAM = """\
import std.collections { Vec };
function fill(view: View<mut i32>) {}
function f(inout xs: Vec<i32>, inout row: Array<i32, 2>) {
  xs.push(1);
  fill(row);
  const _ = xs.len + row.len;
}
"""


async def test_a_push_and_a_loan_are_writes(tmp_path):
    async with editor(VS_CODE, tmp_path) as session:
        uri = (tmp_path / "main.fe").as_uri()
        session.open(uri, PROGRAM)
        client, document = session.client, types.TextDocumentIdentifier(uri)
        writes = [types.Position(3, 2), types.Position(4, 7)]
        for position in writes:
            params = types.DocumentHighlightParams(document, position)
            found = await client.text_document_document_highlight_async(params)
            assert [each.kind.name for each in found] == ["Write", "Write", "Read"]

        params = types.SemanticTokensParams(document)
        data = (await client.text_document_semantic_tokens_full_async(params)).data
        modified, line, column = [], 0, 0
        for down, right, _, _, bits in zip(*[iter(data)] * 5, strict=True):
            line, column = line + down, right if down else column + right
            if bits & 1 << MODIFIERS.index("modification"):
                modified.append(types.Position(line, column))
        assert modified == writes
