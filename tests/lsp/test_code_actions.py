import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tests.support.lsp import EMACS, NEOVIM, VS_CODE, editor

URI = "untitled:Untitled-1"
INVOKED = types.CodeActionTriggerKind.Invoked


async def actions(session, position, uri=URI, **context):
    params = types.CodeActionParams(
        types.TextDocumentIdentifier(uri),
        types.Range(position, position),
        types.CodeActionContext([], **context),
    )
    return list(await session.client.text_document_code_action_async(params))


async def edit_of(session, action):
    return action.edit or (await session.client.code_action_resolve_async(action)).edit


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
        session.apply(await edit_of(session, action))
        assert session.texts[URI] == text.replace("nm$0e", "name")
        if profile != EMACS:
            with pytest.raises(JsonRpcException, match="has changed"):
                await edit_of(session, action)


async def test_fix_all_comes_when_asked_for():
    text = "type P = { x: i32 };\nfunction f(p: P) {\n  if p == P { x: 1 } { return; }\n}\n"
    async with editor() as session:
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
