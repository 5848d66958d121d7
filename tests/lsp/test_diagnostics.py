import pytest
from lsprotocol import types

from tests.support.lsp import EMACS, NEOVIM, VS_CODE, editor

URI = "untitled:Untitled-1"


@pytest.mark.parametrize("profile", [VS_CODE, NEOVIM, EMACS])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
async def test_positions_hold_in_every_encoding_and_line_ending(profile, ending):
    lines = ["// \f \u2028 \x85", "function f() -> String {", '  return "😀é" ++ nme;', "}", ""]
    async with editor(profile) as session:
        session.open(URI, ending.join(lines))
        [found] = await session.diagnostics(URI)
        column = {"utf-8": 21, "utf-16": 18, "utf-32": 17}[session.unit]
        assert found.range == types.Range(types.Position(2, column), types.Position(2, column + 3))
        assert (found.code, found.source) == ("unknown-name", "ferrule")
        session.replace(URI, "nme", '"!"')
        assert await session.codes(URI) == []


async def test_dead_code_is_tagged_and_points_at_its_cause():
    async with editor() as session:
        session.open(URI, "function f() -> i32 {\n  return 1;\n  return 2;\n}\n")
        [found] = await session.diagnostics(URI)
        assert list(found.tags) == [types.DiagnosticTag.Unnecessary]
        [related] = found.related_information
        assert (related.location.uri, related.location.range.start.line) == (URI, 1)
