"""The strict lints, turned on by `ferrule.toml` while the editor is open."""

from lsprotocol import types

from tests.lsp.test_workspace import notify_changed, write
from tests.support.lsp import VS_CODE, editor

TWICE = "function both(name: String) -> Array<String, 2> { return [name, name]; }\n"


async def test_the_setting_takes_effect_at_once(tmp_path):
    [uri] = write(tmp_path, {"main.fe": TWICE})
    async with editor(VS_CODE, tmp_path) as session:
        session.open(uri, TWICE)
        assert await session.codes(uri) == []
        notify_changed(session, *write(tmp_path, {"ferrule.toml": '[lints]\nstrict = "error"'}))
        [found] = await session.diagnostics(uri)
        assert (found.code, found.severity) == ("implicit-copy", types.DiagnosticSeverity.Error)
        assert [each.message for each in found.related_information] == ["moved here"]
        session.replace(uri, "[name,", "[name.clone(),")
        assert await session.codes(uri) == []


async def test_a_finding_follows_the_body_of_a_callee_in_another_file(tmp_path):
    library = "pub function run(f: () -> Unit) { f(); }\n"
    text = (
        "import lib { run };\nfunction take(_name: String) {}\n"
        "function f(name: String) { run(function() { take(name); }); }\n"
    )
    files = {"main.fe": text, "lib.fe": library, "ferrule.toml": '[lints]\nstrict = "warn"'}
    uri, callee, _ = write(tmp_path, files)
    async with editor(VS_CODE, tmp_path) as session:
        session.open(uri, text)
        session.open(callee, library)
        assert await session.codes(uri) == []
        session.replace(callee, "f();", "f(); f();")
        assert await session.codes(uri) == ["implicit-copy"]
        session.replace(callee, "f(); f();", "f();")
        assert await session.codes(uri) == []
