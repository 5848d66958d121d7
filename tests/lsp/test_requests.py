"""Each request over the protocol, as three editors and a bare client see it.

What the requests answer is tested in `tests/ide`.
"""

import asyncio

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pytest_lsp import client_capabilities

from ferrule.ide.semantic_tokens import TYPES
from tests.support.lsp import EMACS, NEOVIM, VS_CODE, editor

BARE = types.ClientCapabilities()
LIBRARY = """\
/// A *plane* figure.
pub type Shape =
  | Circle { radius: f64 }
  | Dot;

pub function area(shape: Shape, größe: f64) -> f64 {
  return größe;
}
"""
MAIN = """\
import shapes { Shape, area };

function main() {
  /* 😀
     é */ const size = area(Dot, 2.0);
  const shape = Dot;
  match shape {
    Dot -> {}
    _ -> {}
  }
}

test "a \\"b\\"" {}
"""


class Project:
    """`main.fe` is open, and `shapes.fe` is on disk."""

    def __init__(self, session, folder, ending):
        self.session, self.client = session, session.client
        self.uri, self.library = (folder / "main.fe").as_uri(), (folder / "shapes.fe").as_uri()
        self.document = types.TextDocumentIdentifier(self.uri)
        session.open(self.uri, MAIN.replace("\n", ending))
        session.texts[self.library] = LIBRARY

    def at(self, context):
        """The document, and the position of the `$0` in a piece of its text."""
        offset = self.session.texts[self.uri].index(context.replace("$0", ""))
        return self.document, self.session.position(self.uri, offset + context.index("$0"))

    def everything(self):
        return types.Range(types.Position(0, 0), types.Position(999, 0))

    def text(self, range, uri=None):
        return self.session.texts[uri or self.uri][
            slice(*self.session.span(uri or self.uri, range))
        ]


@pytest.mark.parametrize(
    ("profile", "ending"),
    [(VS_CODE, "\r\n"), (NEOVIM, "\n"), (EMACS, "\r"), pytest.param(BARE, "\n", id="bare")],
)
async def test_every_request(profile, ending, tmp_path):
    (tmp_path / "shapes.fe").write_text(LIBRARY, encoding="utf-8")
    capabilities = client_capabilities(profile) if isinstance(profile, str) else profile
    async with editor(capabilities, tmp_path) as session:
        project = Project(session, tmp_path, ending)
        offered = capabilities.text_document or types.TextDocumentClientCapabilities()
        await check_hover(project, offered.hover)
        await check_signature_help(project)
        await check_navigation(project, offered.definition)
        await check_symbols(project, offered.document_symbol)
        await check_call_hierarchy(project)
        await check_folding(project, offered.folding_range)
        await check_selection(project)
        await check_hints_and_lenses(project)
        await check_semantic_tokens(project)
        await check_completion(project, offered.completion)
        await check_rename(project)


async def check_hover(project, offered):
    found = await project.client.text_document_hover_async(
        types.HoverParams(*project.at("Sh$0ape"))
    )
    assert project.text(found.range) == "Shape"
    is_markdown = offered and offered.content_format[0] == types.MarkupKind.Markdown
    assert found.contents.value.startswith("```ferrule\ntype" if is_markdown else "type Shape")
    assert found.contents.value.endswith("A *plane* figure.")


async def check_signature_help(project):
    params = types.SignatureHelpParams(*project.at("Dot, $02.0"))
    found = await project.client.text_document_signature_help_async(params)
    [signature] = found.signatures
    label = signature.parameters[found.active_parameter].label
    if not isinstance(label, str):
        codec, size = {"utf-8": ("utf-8", 1)}.get(project.session.unit, ("utf-16-le", 2))
        label = signature.label.encode(codec)[label[0] * size : label[1] * size].decode(codec)
    assert label == "größe: f64"


async def check_navigation(project, offered):
    client, call = project.client, project.at("= $0area")
    [found] = await client.text_document_definition_async(types.DefinitionParams(*call))
    if offered and offered.link_support:
        assert project.text(found.origin_selection_range) == "area"
        assert project.text(found.target_range, found.target_uri).startswith("pub function")
        found = types.Location(found.target_uri, found.target_selection_range)
    assert (found.uri, project.text(found.range, found.uri)) == (project.library, "area")
    assert len(await client.text_document_declaration_async(types.DeclarationParams(*call))) == 1

    params = types.TypeDefinitionParams(*project.at("match $0shape"))
    [found] = await client.text_document_type_definition_async(params)
    assert (getattr(found, "target_range", None) or found.range).start.line == 1

    for includes_declaration in (False, True):
        params = types.ReferenceParams(types.ReferenceContext(includes_declaration), *call)
        found = await client.text_document_references_async(params)
        assert [project.text(each.range, each.uri) for each in found] == ["area"] * (
            2 + includes_declaration
        )

    params = types.DocumentHighlightParams(*project.at("match $0shape"))
    found = await client.text_document_document_highlight_async(params)
    assert [each.kind for each in found] == [
        types.DocumentHighlightKind.Write,
        types.DocumentHighlightKind.Read,
    ]


async def check_symbols(project, offered):
    params = types.DocumentSymbolParams(types.TextDocumentIdentifier(project.library))
    found = await project.client.text_document_document_symbol_async(params)
    if offered and offered.hierarchical_document_symbol_support:
        assert [each.name for each in found[0].children] == ["Circle", "Dot"]
        assert project.text(found[1].selection_range, project.library) == "area"
    else:
        assert [each.container_name for each in found] == ["", "Shape", "Circle", "Shape", ""]
    [found] = await project.client.workspace_symbol_async(types.WorkspaceSymbolParams("circ"))
    assert project.text(found.location.range, found.location.uri) == "Circle"


async def check_call_hierarchy(project):
    client, params = project.client, types.CallHierarchyPrepareParams(*project.at("= $0area"))
    [area] = await client.text_document_prepare_call_hierarchy_async(params)
    params = types.CallHierarchyIncomingCallsParams(area)
    [incoming] = await client.call_hierarchy_incoming_calls_async(params)
    assert (incoming.from_.name, project.text(incoming.from_ranges[0])) == ("main", "area")
    params = types.CallHierarchyOutgoingCallsParams(incoming.from_)
    [outgoing] = await client.call_hierarchy_outgoing_calls_async(params)
    assert outgoing.to == area


async def check_folding(project, offered):
    async def lines():
        params = types.FoldingRangeParams(project.document)
        found = await project.client.text_document_folding_range_async(params)
        assert all((each.end_character is None) == by_lines for each in found)
        return [(each.start_line, each.end_line) for each in found]

    by_lines = bool(offered and offered.line_folding_only)
    assert await lines() == [(2, 10 - by_lines), (3, 4), (6, 9 - by_lines)]
    project.session.edit(project.uri, 0, 0, "\n")
    assert (await lines())[1] == (4, 5)
    project.session.edit(project.uri, 0, 1, "")


async def check_selection(project):
    params = types.SelectionRangeParams(project.document, [project.at("area(D$0ot")[1]])
    [found] = await project.client.text_document_selection_range_async(params)
    assert [project.text(found.range), project.text(found.parent.range)] == ["Dot", "Dot, 2.0"]


async def check_hints_and_lenses(project):
    params = types.InlayHintParams(project.document, project.everything())
    hints = await project.client.text_document_inlay_hint_async(params)
    assert [each.label for each in hints] == [": f64", "größe:", ": Shape", "= Circle"]
    assert hints[0].position == project.at("size$0")[1]
    assert hints[0].text_edits[0].new_text == ": f64"
    lenses = await project.client.text_document_code_lens_async(
        types.CodeLensParams(project.document)
    )
    assert [(lens.command.command, list(lens.command.arguments)) for lens in lenses] == [
        ("ferrule.run", [project.uri]),
        ("ferrule.runTest", [project.uri, 'a "b"']),
    ]


async def check_semantic_tokens(project):
    def decoded(data):
        line = column = 0
        for down, right, length, type, _ in zip(*[iter(data)] * 5, strict=True):
            line, column = line + down, right + (0 if down else column)
            range = types.Range(types.Position(line, column), types.Position(line, column + length))
            yield project.text(range), TYPES[type]

    client, whole = project.client, types.SemanticTokensParams(project.document)
    first = await client.text_document_semantic_tokens_full_async(whole)
    tokens = list(decoded(first.data))
    assert {("shapes", "namespace"), ("size", "variable"), ("Dot", "enumMember")} <= set(tokens)
    assert [text for text, type in tokens if type == "comment"] in ([], ["/* 😀", "     é */"])

    project.session.replace(project.uri, "const shape", "size;\n  const shape")
    params = types.SemanticTokensDeltaParams(project.document, first.result_id)
    [edit] = (await client.text_document_semantic_tokens_full_delta_async(params)).edits
    data = list(first.data)
    data[edit.start : edit.start + edit.delete_count] = edit.data
    assert edit.start > 0
    assert data == list((await client.text_document_semantic_tokens_full_async(whole)).data)

    params = types.SemanticTokensRangeParams(
        project.document, types.Range(*[project.at("ma$0in")[1]] * 2)
    )
    part = list(decoded((await client.text_document_semantic_tokens_range_async(params)).data))
    assert ("main", "function") in part
    assert ("shapes", "namespace") not in part


async def check_completion(project, offered):
    session = project.session
    session.replace(project.uri, "size;", "Dot.ma")
    params = types.CompletionParams(*project.at("Dot.ma$0"))
    [item] = (await project.client.text_document_completion_async(params)).items
    takes_snippets = bool(offered and offered.completion_item.snippet_support)
    assert ("${1:" in item.text_edit.new_text) == takes_snippets
    assert project.text(item.additional_text_edits[0].range) == "Dot."
    if not takes_snippets:
        session.apply(
            types.WorkspaceEdit({project.uri: [item.text_edit, *item.additional_text_edits]})
        )
        assert '    Dot -> panic("todo");' in session.texts[project.uri].splitlines()
        assert await session.codes(project.uri) == ["unused-binding", "unreachable-code"]


async def check_rename(project):
    client, call = project.client, project.at("= $0area")
    prepared = await client.text_document_prepare_rename_async(types.PrepareRenameParams(*call))
    assert project.text(prepared.range) == prepared.placeholder == "area"
    with pytest.raises(JsonRpcException, match="already defined"):
        await client.text_document_rename_async(types.RenameParams(*call, "main"))
    edit = await client.text_document_rename_async(types.RenameParams(*call, "extent"))
    changes = edit.changes or {each.text_document.uri: each.edits for each in edit.document_changes}
    assert {uri: len(edits) for uri, edits in changes.items()} == {
        project.uri: 2,
        project.library: 1,
    }

    move = types.FileRename(project.library, project.library.replace("shapes.fe", "figures.fe"))
    project.session.apply(
        await client.workspace_will_rename_files_async(types.RenameFilesParams([move]))
    )
    assert project.session.texts[project.uri].startswith("import figures {")


async def test_an_edit_refreshes_the_hints_of_an_importer_and_options_hide_kinds(tmp_path):
    refreshes = types.InlayHintWorkspaceClientCapabilities(refresh_support=True)
    capabilities = types.ClientCapabilities(types.WorkspaceClientCapabilities(inlay_hint=refreshes))
    async with editor(capabilities, tmp_path, {"inlayHints": {"parameters": False}}) as session:
        refreshed = asyncio.Event()

        @session.client.feature(types.WORKSPACE_INLAY_HINT_REFRESH)
        def refresh(params):
            refreshed.set()

        async def labels(uri):
            params = types.InlayHintParams(types.TextDocumentIdentifier(uri), project.everything())
            return [
                each.label for each in await session.client.text_document_inlay_hint_async(params)
            ]

        project = Project(session, tmp_path, "\n")
        session.open(project.library, LIBRARY)
        assert await labels(project.uri) == [": f64", ": Shape", "= Circle"]
        session.replace(project.library, "| Dot", "| Dot | Line")
        await labels(project.library)
        await refreshed.wait()
        assert (await labels(project.uri))[-1] == "= Circle | Line"
        refreshed.clear()
        (tmp_path / "shapes.fe").write_text(LIBRARY)
        session.close(project.library)
        change = types.FileEvent(project.library, types.FileChangeType.Changed)
        session.client.workspace_did_change_watched_files(
            types.DidChangeWatchedFilesParams([change])
        )
        await refreshed.wait()
        assert (await labels(project.uri))[-1] == "= Circle"


async def test_an_empty_buffer_offers_declarations():
    async with editor(VS_CODE) as session:
        at = session.open("untitled:Untitled-1", "")
        params = types.CompletionParams(types.TextDocumentIdentifier("untitled:Untitled-1"), at)
        found = await session.client.text_document_completion_async(params)
        assert {"function", "main"} <= {item.label for item in found.items}
