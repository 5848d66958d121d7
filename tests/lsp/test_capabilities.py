"""Every request, asked by a client that declares nothing and by one that declares everything."""

import json

import pytest
from lsprotocol import converters, types

from ferrule.lsp.enumerations import without_unknown_values
from tests.support.raw_client import RawClient, did_change, did_open

SOURCE = """\
/// A shape.
type Shape = | Circle { radius: i32 } | Point;
type Size = { width: i32 };

// Two lines
// of comment.
/// Adds.
function add(first: i32, second: i32) -> i32 {
  const unused = Size { width: 1 };
  return first + second;
}

function area(shape: Shape) -> i32 {
  return match shape {
    Circle { radius } -> add(radius, 2);
    Circle { radius: 1 } -> 0;
  };
}

function main() {  }
"""
MARKUP = ["markdown", "plaintext"]
KINDS = {"valueSet": list(range(1, 26))}
FULL = {
    "workspace": {
        "applyEdit": True,
        "workspaceEdit": {"documentChanges": True, "snippetEditSupport": True},
        "symbol": {"symbolKind": KINDS},
        "didChangeWatchedFiles": {"dynamicRegistration": True},
        "semanticTokens": {"refreshSupport": True},
        "inlayHint": {"refreshSupport": True},
    },
    "textDocument": {
        "publishDiagnostics": {"relatedInformation": True, "tagSupport": {"valueSet": [1, 2]}},
        "hover": {"contentFormat": MARKUP},
        "completion": {
            "completionItemKind": KINDS,
            "completionItem": {
                "snippetSupport": True,
                "insertReplaceSupport": True,
                "documentationFormat": MARKUP,
            },
        },
        "signatureHelp": {
            "signatureInformation": {
                "documentationFormat": MARKUP,
                "parameterInformation": {"labelOffsetSupport": True},
            }
        },
        **{name: {"linkSupport": True} for name in ("definition", "declaration", "typeDefinition")},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True, "symbolKind": KINDS},
        "codeAction": {
            "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}},
            "isPreferredSupport": True,
        },
        "rename": {"prepareSupport": True},
    },
}
NEVER_DECLARED = {"labelDetails", "codeDescription", "insertTextMode", "itemDefaults", "disabled"}

# Each form that needs declaring, with a test of whether a JSON object has it.
FORMS = {
    "markdown": lambda node: node.get("kind") == "markdown",
    "marked documentation": lambda node: isinstance(node.get("documentation"), dict),
    "label offsets": lambda node: isinstance(node.get("label"), list),
    "snippets": lambda node: node.get("insertTextFormat") == 2,
    "insert and replace": lambda node: "replace" in node,
    "links": lambda node: "targetUri" in node,
    "nested symbols": lambda node: "children" in node,
    "newer symbol kinds": lambda node: "name" in node and node.get("kind", 0) > 18,
    "newer completion kinds": lambda node: "sortText" in node and node["kind"] > 18,
    "tags": lambda node: "tags" in node,
    "related information": lambda node: "relatedInformation" in node,
    "action literals": lambda node: "title" in node and "edit" in node,
    "action options": lambda node: "codeActionKinds" in node,
    "preferred actions": lambda node: "isPreferred" in node,
    "document changes": lambda node: "documentChanges" in node,
    "snippet edits": lambda node: "snippet" in node,
    "rename options": lambda node: "prepareProvider" in node,
    "registration": lambda node: node.get("method") == "client/registerCapability",
    "refreshing": lambda node: node.get("method", "").endswith("/refresh"),
}


def at(text):
    before = SOURCE[: SOURCE.index(text)].split("\n")
    return {"line": len(before) - 1, "character": len(before[-1])}


def objects_in(value):
    if isinstance(value, dict):
        yield value
    if isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from objects_in(each)


def everything_said(capabilities, folder):
    """The server's messages, as every request is asked."""
    (folder / "a.fe").write_text(SOURCE)
    (folder / "b.fe").write_text("import a;\n")
    uri, other = (folder / "a.fe").as_uri(), (folder / "b.fe").as_uri()
    whole = {"range": {"start": at(""), "end": at("function main")}}
    gap = {"start": at("match shape"), "end": at("match shape")}
    on_call = ["hover", "definition", "declaration", "documentHighlight", "prepareRename"]
    requests = [
        *[(name, {"position": at("add(radius")}) for name in on_call],
        ("typeDefinition", {"position": at("shape {")}),
        ("references", {"position": at("add("), "context": {"includeDeclaration": True}}),
        ("rename", {"position": at("add("), "newName": "sum"}),
        ("signatureHelp", {"position": at("2);")}),
        *[("completion", {"position": at(text)}) for text in ("dd(radius", " }\n", "return match")],
        ("codeAction", {"range": gap, "context": {"diagnostics": []}}),
        ("selectionRange", {"positions": [at("2);")]}),
        ("formatting", {"options": {"tabSize": 2, "insertSpaces": True}}),
        ("rangeFormatting", {**whole, "options": {"tabSize": 2, "insertSpaces": True}}),
        *[(name, whole) for name in ("inlayHint", "semanticTokens/range")],
        *[(name, {}) for name in ("documentSymbol", "foldingRange", "codeLens", "diagnostic")],
        ("semanticTokens/full", {}),
        ("semanticTokens/full/delta", {"previousResultId": "0"}),
        ("prepareCallHierarchy", {"position": at("add(")}),
    ]
    with RawClient() as client:
        said = [client.initialize(capabilities=capabilities, rootUri=folder.as_uri())]

        def ask(method, params):
            said.append(client.request(method, params)["result"])

        client.send(did_open(uri, SOURCE), did_open(other, "import a;\n"))
        for name, params in requests:
            ask(f"textDocument/{name}", {"textDocument": {"uri": uri}, **params})
        [item] = said[-1]
        for direction in ("incoming", "outgoing"):
            ask(f"callHierarchy/{direction}Calls", {"item": item})
        ask("workspace/symbol", {"query": ""})
        moved = {"oldUri": uri, "newUri": (folder / "c.fe").as_uri()}
        ask("workspace/willRenameFiles", {"files": [moved]})
        # An edit to one file outdates the other's tokens.
        ask("textDocument/semanticTokens/full", {"textDocument": {"uri": other}})
        client.send(did_change(uri, 2, {"text": SOURCE + "pub const NEW = 1;\n"}))
        client.send(did_change(other, 2, {"text": "import a { NEW };\n"}))
        ask("textDocument/semanticTokens/full", {"textDocument": {"uri": uri}})
        assert None not in said
        return list(objects_in(said + client.settle()))


@pytest.mark.parametrize(("capabilities", "expected"), [({}, set()), (FULL, set(FORMS))])
def test_a_client_gets_just_the_forms_that_it_declared(tmp_path, capabilities, expected):
    said = everything_said(capabilities, tmp_path)
    assert {name for name, has_form in FORMS.items() if any(map(has_form, said))} == expected
    assert not NEVER_DECLARED & {key for node in said for key in node}
    # Only a closed document's version is null by the protocol.
    assert {key for node in said for key in node if node[key] is None} <= {"version"}


def answer_to(text_document, method):
    with RawClient() as client:
        offered = client.initialize(capabilities={"textDocument": text_document})["capabilities"]
        client.send(did_open("untitled:a", SOURCE))
        return offered, client.request(method, {"textDocument": {"uri": "untitled:a"}})["result"]


def test_tokens_have_only_declared_types_and_modifiers():
    declared = {"tokenTypes": ["type", "variable"], "tokenModifiers": ["declaration"]}
    tokens = {"semanticTokens": {**declared, "requests": {"full": True}, "formats": ["relative"]}}
    offered, answer = answer_to(tokens, "textDocument/semanticTokens/full")
    legend, data = offered["semanticTokensProvider"]["legend"], answer["data"]
    assert {legend["tokenTypes"][number] for number in data[3::5]} == {"type", "variable"}
    assert set(data[4::5]) == {0, 1 << legend["tokenModifiers"].index("declaration")}


def test_folds_keep_to_lines_kinds_and_the_limit():
    _, every = answer_to({}, "textDocument/foldingRange")
    assert len(every) > 3 and {"kind", "startCharacter"} <= set().union(*every)
    declared = {"lineFoldingOnly": True, "rangeLimit": 3, "foldingRangeKind": {"valueSet": []}}
    _, folds = answer_to({"foldingRange": declared}, "textDocument/foldingRange")
    assert list(map(set, folds)) == [{"startLine", "endLine"}] * 3


def test_a_client_without_action_literals_applies_a_command():
    with RawClient() as client:
        offered = client.initialize(capabilities={"workspace": {"applyEdit": True}})["capabilities"]
        client.send(did_open("untitled:a", SOURCE))
        gap = {"start": at("match shape"), "end": at("match shape")}
        params = {"textDocument": {"uri": "untitled:a"}, "range": gap}
        listed = client.request(
            "textDocument/codeAction", {**params, "context": {"diagnostics": []}}
        )
        command = listed["result"][0]
        assert offered["executeCommandProvider"]["commands"] == [command["command"]]
        assert client.request("workspace/executeCommand", command)["result"] is None
        [applied] = [each for each in client.settle() if each["method"] == "workspace/applyEdit"]
        assert "Point ->" in json.dumps(applied["params"]["edit"]["changes"])
        for wrong in ({"command": "other"}, {"arguments": []}, {"arguments": [{"changes": 1}]}):
            assert (
                client.request("workspace/executeCommand", command | wrong)["error"]["code"]
                == -32602
            )


NEWER = {
    "workspace": {"workspaceEdit": {"resourceOperations": ["copy"], "failureHandling": "retry"}},
    "textDocument": {
        "hover": {"contentFormat": ["asciidoc", "markdown"]},
        "documentSymbol": {"symbolKind": {"valueSet": [1, 27]}, "tagSupport": {"valueSet": [9]}},
        "completion": {"insertTextMode": 9, "completionItemKind": {"valueSet": [99]}},
        "publishDiagnostics": {"tagSupport": {"valueSet": [1, 9]}},
        "rename": {"prepareSupportDefaultBehavior": 9},
    },
    "general": {"positionEncodings": ["utf-7"]},
}


def test_unknown_enumeration_values_are_ignored():
    with RawClient() as client:
        client.initialize(capabilities=NEWER, trace="compact")
        opened = did_open("untitled:a", SOURCE)
        client.send(opened)
        place = {"textDocument": {"uri": "untitled:a"}, "position": at("add(radius")}
        hover = client.request("textDocument/hover", place)["result"]
        assert hover["contents"]["kind"] == "markdown"
        context = {"triggerKind": 9, "isRetrigger": False}
        assert client.request("textDocument/completion", {**place, "context": context})["result"]
        inside = {**place, "position": at("2);"), "context": context}
        assert client.request("textDocument/signatureHelp", inside)["result"]
        gap = {"start": at("match shape"), "end": at("match shape")}
        context["diagnostics"] = [{"range": gap, "message": "", "severity": 9, "tags": [9]}]
        actions = {**place, "range": gap, "context": context}
        assert "result" in client.request("textDocument/codeAction", actions)


def test_known_values_and_free_data_are_kept():
    converter = converters.get_converter()
    params = {"capabilities": FULL, "initializationOptions": {"trace": "compact"}}
    assert without_unknown_values(params, types.InitializeParams) == params
    known = without_unknown_values(NEWER, types.ClientCapabilities)
    symbols = converter.structure(known, types.ClientCapabilities).text_document.document_symbol
    assert list(symbols.symbol_kind.value_set) == [types.SymbolKind.File]


@pytest.mark.parametrize(
    ("answer", "kinds"),
    [({"result": None}, ["begin", "end"]), ({"error": {"code": -32603, "message": "no"}}, [])],
)
def test_progress_waits_for_the_clients_answer(tmp_path, answer, kinds):
    for number in range(30):
        (tmp_path / f"f{number}.fe").touch()
    with RawClient() as client:
        capabilities = {"window": {"workDoneProgress": True}}
        client.initialize(capabilities=capabilities, rootUri=tmp_path.as_uri())
        [create] = client.settle()
        assert create["method"] == "window/workDoneProgress/create"
        client.send({"id": create["id"], **answer})
        assert [each["params"]["value"]["kind"] for each in client.settle()] == kinds
