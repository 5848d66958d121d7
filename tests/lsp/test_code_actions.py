import re

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pytest_lsp import client_capabilities

from tests.support.lsp import EMACS, NEOVIM, VS_CODE, editor

URI = "untitled:Untitled-1"
INVOKED = types.CodeActionTriggerKind.Invoked
TODO = 'panic("todo")'

SHAPES = "type Shape = | Dot | Circle { radius: f64 } | Rect { width: f64, height: f64 };\n"
GAPS = [
    # Comments stay, and no field hides the parameter `width`.
    (
        "function f(shape: Shape, width: f64) -> f64 {\n"
        "    return match shape { // 😀\n"
        "        Dot -> width; // A dot.\n"
        "        // More to come.\n"
        "§    };\n}\n",
        f"        Circle {{ radius }} -> {TODO};\n"
        f"        Rect {{ width: width2, height }} -> {TODO};\n",
    ),
    (
        "function f(n: u8) -> u8 {\n\treturn match n {\n"
        "\t\t1..10 -> 1;\n\t\t20 -> { 2 }\n§\t};\n}\n",
        f"\t\t0 -> {TODO};\n\t\t10..=19 -> {TODO};\n\t\t21..=255 -> {TODO};\n",
    ),
    (
        "function f(a: u8) -> u8 {\n  return match a {\n"
        "    _ where a < 18 -> 1;\n    _ where a > 18 -> 2;\n§  };\n}\n",
        f"    18 -> {TODO};\n",
    ),
    (
        "function f(s: Bool?) -> u8 {\n  return match s { Some { value: true } -> 1;§ };\n}\n",
        f" Some {{ value: false }} -> {TODO}; None -> {TODO};",
    ),
    (
        "function f(b: Bool) {\n  match b {§}\n}\n",
        f"\n    false -> {TODO};\n    true -> {TODO};\n  ",
    ),
]


async def actions(session, position, uri=URI, diagnostics=(), **context):
    params = types.CodeActionParams(
        types.TextDocumentIdentifier(uri),
        types.Range(position, position),
        types.CodeActionContext(list(diagnostics), **context),
    )
    return list(await session.client.text_document_code_action_async(params))


async def action_called(session, title, position, **context):
    [action] = [each for each in await actions(session, position, **context) if title in each.title]
    return action


async def edit_of(session, action):
    assert session.server_capabilities.code_action_provider.resolve_provider
    return action.edit or (await session.client.code_action_resolve_async(action)).edit


@pytest.mark.parametrize("profile", [VS_CODE, NEOVIM])
async def test_add_missing_arms(profile):
    async with editor(profile) as session:
        for ending in ("\n", "\r\n", "\r"):
            for function, arms in GAPS:
                marked = (SHAPES + function).replace("\n", ending)
                text = marked.replace("§", "")
                session.open(URI, text)
                assert await session.codes(URI) == ["non-exhaustive-match"]
                start, end = text.index("match"), text.rindex("}", 0, text.rindex("}")) + 1
                for offset in [*range(start, end, 17), end]:
                    [action, *_] = await actions(session, session.position(URI, offset))
                    assert (action.title, action.is_preferred) == ("Add missing arms", True)
                assert not await actions(session, session.position(URI, text.index("function")))
                edit = await edit_of(session, action)
                [insertion] = (edit.changes or {}).get(URI) or edit.document_changes[0].edits
                assert insertion.range.start == insertion.range.end
                session.apply(edit)
                assert session.texts[URI] == marked.replace("§", arms.replace("\n", ending))
                assert await session.codes(URI) == []
                session.close(URI)


@pytest.mark.parametrize("is_standard", [True, False])
async def test_placeholders_are_tab_stops_that_start_in_the_first_column(is_standard):
    capabilities = client_capabilities(VS_CODE)
    if is_standard:
        capabilities.workspace.workspace_edit.snippet_edit_support = True
    else:
        capabilities.experimental = {"snippetTextEdit": True}

    async def snippet(title, text):
        action = await action_called(session, title, session.open(URI, text))
        [edit] = (await edit_of(session, action)).document_changes[0].edits
        return session.span(URI, edit.range), edit.snippet.value if is_standard else edit.new_text

    async with editor(capabilities) as session:
        text = "function f(c: Char) {\r\n  $0match c {\r\n    '\\0'..'$' | '%'..'\\\\' -> {};\r\n"
        text += "    ']'..='\\u{10FFFF}' -> {}; }\r\n}\r\n"
        (start, end), written = await snippet("Add missing arms", text)
        assert session.texts[URI][start - 1] == "\n"
        assert session.texts[URI][end:] == " }\r\n}\r\n"
        assert written == (
            "    ']'..='\\\\u{10FFFF}' -> {};\r\n"
            "    '\\$' -> ${1:panic(\"todo\")};\r\n"
            "    '\\\\\\\\' -> ${2:panic(\"todo\")};"
        )
        text = "type P = { x: u8, y: Bool };\r\nconst A = $0P {\r\n};\r\n"
        _, written = await snippet("Fill in", text)
        assert re.findall(r"\$\{.*?\}", written) == ["${1:0}", "${2:false}"]


@pytest.mark.parametrize("profile", [VS_CODE, NEOVIM, EMACS])
async def test_a_fix_is_offered_resolved_and_never_applied_to_other_text(profile):
    text = 'function f(name: String) -> String {\r\n  return "😀" ++ nm$0e;\r\n}\r\n'
    async with editor(profile) as session:
        position = session.open(URI, text)
        assert await actions(session, position, only=["refactor", "quick"]) == []
        [action] = await actions(session, position, only=["quickfix"])
        assert (action.title, action.is_preferred) == ("Change to `name`", True)
        assert [each.code for each in action.diagnostics] == ["unknown-name"]
        assert (action.edit is None) == (profile != EMACS)

        elsewhere = types.Position(1, 3)
        assert await actions(session, elsewhere) == []
        [named] = await actions(session, elsewhere, diagnostics=action.diagnostics)
        assert await edit_of(session, named) == await edit_of(session, action)

        session.apply(await edit_of(session, action))
        assert session.texts[URI] == text.replace("nm$0e", "name")
        if profile != EMACS:
            with pytest.raises(JsonRpcException, match="has changed"):
                await edit_of(session, action)
            with pytest.raises(JsonRpcException, match="no code action"):
                await edit_of(session, types.CodeAction("Change to `name`", data={"a": 1}))


async def test_refactorings_and_fix_all():
    async with editor() as session:
        text = "type P = { x: i32 };\nfunction f(p: P) {\n  if p == P { x: 1 } { return; }\n}\n"
        position = session.open(URI, text)
        assert await actions(session, position) == []
        assert len(await actions(session, position, trigger_kind=INVOKED)) == 1
        [action] = await actions(session, position, only=[types.CodeActionKind.Source])
        assert action.kind == "source.fixAll"
        edit = await edit_of(session, action)
        assert await session.codes(URI) == ["syntax-error"]
        session.apply(edit)
        assert session.texts[URI] == text.replace("P { x: 1 }", "(P { x: 1 })")
        assert await session.codes(URI) == []

        text = "function f(n: u8) -> u8 { return match n { $01 | 2 -> 0; _ -> n; }; }\n"
        [action] = await actions(session, session.open(URI, text), only=["refactor"])
        assert action.kind == "refactor.rewrite"
        session.apply(await edit_of(session, action))
        assert session.texts[URI] == text.replace("$01 | 2", "1 -> 0; 2")


async def test_a_long_function_is_tried_out_only_when_the_user_asks():
    padding = "  assert(n > 0);\n" * 100
    branch = "$0if match s { Some { value: n } -> { assert(n > 1); } } else { return 0; }"
    text = f"function f(s: u8?, n: u8) -> u8 {{\n{padding}  {branch}\n  return n;\n}}\n"
    async with editor() as session:
        position = session.open(URI, text)
        invoked = await actions(session, position, trigger_kind=INVOKED)
        assert [action.title for action in invoked] == ["Convert to `match`"]
        with pytest.raises(JsonRpcException, match="would break the code"):
            await edit_of(session, await action_called(session, "const … else", position))


async def test_a_fix_reaches_files_that_are_not_open(tmp_path):
    (tmp_path / "main.fe").write_text("import log { say };\nfunction main() { say(); }\n")
    (tmp_path / "sizes.fe").write_text("pub const LIMIT = 9;\n")
    (tmp_path / "log.fe").write_text("")
    uri, main = (tmp_path / "log.fe").as_uri(), (tmp_path / "main.fe").as_uri()
    async with editor(NEOVIM, tmp_path) as session:
        position = session.open(uri, "const MOST = $0LIMIT;\n")
        assert await action_called(session, "Import `LIMIT` from `sizes`", position, uri=uri)
        position = session.open(uri, 'pub function say() { $0println("a"); println("b"); }\n')
        [action] = await actions(session, position, uri, await session.diagnostics(uri))
        edit = await edit_of(session, action)
        assert {key: [each.new_text for each in edits] for key, edits in edit.changes.items()} == {
            uri: ["effects [io] "],
            main: ["effects [io] "],
        }
