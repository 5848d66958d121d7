"""Nothing waits for a proof or for dependants. These tests order messages, and time nothing."""

import gc
import json
import subprocess
import sys
import weakref
from pathlib import Path

import pytest

from ferrule.coverage.effort import Hurry, working_with
from ferrule.project.document import analyse
from ferrule.project.workspace import Workspace
from ferrule.semantic.passes import verdicts_of
from ferrule.semantic.usage.queries import usage_of
from tests.support.raw_client import SERVER, RawClient, did_change, did_open

URI = "file:///nowhere/main.fe"
HARD = """\
function hard(a: i64, b: i64, c: i64) -> i32 {
  return match a {
    _ where a * a + b * b < c * c -> 1;
    _ where a * a + b * b > c * c -> 2;
    _ where a * b * c == 1001 -> 3;
  };
}
"""
# This takes Z3 seconds, so any answer that waited for it would come after its verdict.
VERY_HARD = HARD.replace("a * a + b * b < c * c", "a * a * a + b * b * b == c * c * c + 33")
MISTAKE = "function easy() -> i32 {\n  return nope;\n}\n"
GAP = "non-exhaustive-match"
UNION = "pub type Shape = | Dot | Line;\n"
PULLS = {"textDocument": {"diagnostic": {}}}
REFRESHES = {"refreshSupport": True}


def users(count):
    body = "  return match shape {\n    Dot -> 0;\n    Line -> 1;\n  };\n"
    return "".join(f"function f{n}(shape: Shape) -> i32 {{\n{body}}}\n" for n in range(count))


def opened(client, text, **capabilities):
    client.initialize(capabilities=capabilities)
    client.send(did_open(URI, text))
    return client.settle()


def change(version, text):
    return did_change(URI, version, {"text": text})


def ask(id, method, line=0, character=0, **more):
    at = {"line": line, "character": character}
    span = {"start": at, "end": {"line": line + 1, "character": 0}}
    params = {"textDocument": {"uri": URI}, "position": at, "range": span, **more}
    return {"id": id, "method": f"textDocument/{method}", "params": params}


def findings(diagnostics):
    return [(each["code"], each["range"]["start"]["line"]) for each in diagnostics]


def published(messages, uri=URI):
    sent = [m["params"] for m in messages if m.get("method") == "textDocument/publishDiagnostics"]
    return [(p.get("version"), findings(p["diagnostics"])) for p in sent if p["uri"] == uri]


def test_what_is_sure_comes_first_and_the_last_word_is_that_of_check(tmp_path):
    with RawClient() as client:
        messages = opened(client, HARD + MISTAKE)
    mistake = ("unknown-name", 8)
    assert published(messages) == [(1, [mistake]), (1, [(GAP, 1), mistake])]
    (tmp_path / "main.fe").write_text(HARD + MISTAKE)
    command = [
        Path(sys.executable).with_name("ferrule"),
        "check",
        "--output-format",
        "json",
        tmp_path,
    ]
    report = subprocess.run(command, capture_output=True, text=True).stdout
    gap = messages[-1]["params"]["diagnostics"][0]
    assert json.dumps(gap["message"].splitlines()[0]) in report


def test_a_keystroke_beside_a_finished_proof_publishes_once():
    with RawClient() as client:
        opened(client, HARD)
        client.send(change(2, HARD.replace("-> 3", "-> 4")))
        assert published(client.settle()) == [(2, [(GAP, 1)])]


def test_a_proof_that_is_too_long_for_the_loop_but_not_slow_publishes_once():
    guards = ["a & b == 0", "a & b == b"]
    arms = "".join(f"    _ where {guard} -> 1;\n" for guard in guards)
    text = f"function f(a: u32, b: u32) -> i32 {{\n  return match a {{\n{arms}  }};\n}}\n"
    workspace = Workspace()
    [item] = workspace.open("/nowhere/main.fe", text).module.items
    workspace.refresh()
    with working_with(Hurry()):
        assert not verdicts_of(analyse(item)).is_finished
    with RawClient() as client:
        assert published(opened(client, text)) == [(1, [(GAP, 1)])]
        client.send(change(2, text.replace("== b", "== a")), ask(1, "hover", 0, 10))
        assert client.reply()["result"]
        assert published(client.settle()) == [(2, [(GAP, 1)])]


def test_a_verdict_stays_in_its_moved_place_during_the_next_proof():
    with RawClient() as client:
        opened(client, HARD)
        client.send(change(2, MISTAKE + HARD.replace("1001", "1002")))
        both = (2, [("unknown-name", 1), (GAP, 4)])
        assert published(client.settle()) == [both, both]


def test_requests_are_answered_during_a_proof_and_shutdown_ends_it():
    with RawClient() as client:
        client.initialize()
        client.send(did_open(URI, VERY_HARD))
        assert published([client.receive()]) == [(1, [])]
        methods = ["completion", "inlayHint", "semanticTokens/full", "documentSymbol", "codeAction"]
        for method in [*methods, "hover"]:
            client.send(ask(1, method, 1, 10, context={"diagnostics": [], "triggerKind": 2}))
            reply = client.reply()
            assert "result" in reply
        assert "Still being checked" in reply["result"]["contents"]["value"]
        client.request("shutdown")
        client.send({"method": "exit"})
        assert client.process.wait() == 0
        assert client.notifications == [] and client.process.stdout.read() == b""


def test_an_interrupted_proof_is_neither_reported_nor_remembered():
    with RawClient() as client:
        client.initialize()
        client.send(did_open(URI, VERY_HARD))
        client.receive()
        client.send(change(2, MISTAKE))
        assert published(client.settle()) == [(2, [("unknown-name", 1)])]
        client.send(change(3, VERY_HARD))
        assert published(client.settle()) == [(3, []), (3, [(GAP, 1)])]


def test_a_caller_does_not_wait_for_the_proof_that_types_its_callee():
    text = """\
error A { n: i64 } error B {} domain U = A | B;
function only(_e: B) -> i32 { return 0; }
function pass(v: View<i32>, u: U, b: i64, c: i64) -> View<i32> {
  const _r = match u {
    A { n } where n * n * n + b * b * b != c * c * c + 33 -> 1;
    other -> only(other);
  };
  return v;
}
function caller() -> View<i32> { const a = [1]; return pass(a, B, 1, 2); }
"""
    both = [("type-mismatch", 5), ("view-escapes", 9)]
    with RawClient() as client:
        first, *_, last = published(opened(client, text))
        assert (first, last) == ((1, []), (1, both))
        client.send(change(2, text.replace("[1]", "[2]")))
        assert published(client.settle()) == [(2, both)]
        client.send(change(3, text.replace("33", "42")))
        assert {tuple(found) for _, found in published(client.settle())} == {tuple(both)}


def test_a_large_matrix_is_slow_work_too():
    fields = [f"b{n}" for n in range(18)]
    picks = [[(n * step + step) % 18 for step in (1, 5, 7)] for n in range(18)]
    arms = [
        ", ".join(f"b{at}: {str(bool(signs >> at % 3 & 1)).lower()}" for at in sorted({*pick}))
        for signs, pick in enumerate(picks * 3)
    ]
    text = f"type R = {{ {', '.join(f'{each}: Bool' for each in fields)} }};\n"
    text += "function f(r: R) -> i32 {\n  return match r {\n"
    text += "".join(f"    {{ {arm}, .. }} -> 0;\n" for arm in arms) + "  };\n}\n"
    with RawClient() as client:
        first, last = published(opened(client, text))
        assert first == (1, []) and last[1]
        client.send(change(2, text.replace("-> 0;", "-> 1;")))
        assert published(client.settle()) == [(2, last[1])]


def test_dependants_keep_their_findings_until_they_are_checked_again():
    with RawClient() as client:
        opened(client, UNION + users(300) + MISTAKE)
        grown = "\n" + UNION.replace(";", " | Arc;") + users(300) + MISTAKE
        client.send(change(2, grown), ask(1, "hover", 1, 10))
        assert "Arc" in client.reply()["result"]["contents"]["value"]
        (_, first), (_, last) = published(client.settle())
    assert first[-1] == last[-1] == ("unknown-name", 1803)
    assert 1 < len(first) < 100 and first[:-1] == last[: len(first) - 1]
    assert last[:-1] == [(GAP, 3 + 6 * n) for n in range(300)]


def test_replaced_analyses_leave_little_for_the_cycle_collector():
    def check_all():
        workspace.refresh()
        with working_with(Hurry()):
            for item in document.module.items:
                usage_of(analyse(item))

    workspace, text = Workspace(), UNION + users(200).replace("Line ->", "other ->")
    document = workspace.open("/nowhere/main.fe", text)
    check_all()
    old = [weakref.ref(item.analysis) for item in document.module.items[1:]]
    gc.disable()
    try:
        document.set_text(text.replace("| Line", "| Line | Arc"))
        check_all()
        assert [each() for each in old] == [None] * 200
    finally:
        gc.enable()


def test_an_outline_follows_its_items_as_they_move():
    def outline():
        client.send(ask(1, "documentSymbol"))
        return client.reply()["result"]

    text = UNION + 'test "100%d {\\"line\\":7}" {}\n' + users(2)
    nests = {"documentSymbol": {"hierarchicalDocumentSymbolSupport": True}}
    with RawClient() as client:
        opened(client, text, textDocument=nests)
        before = outline()
        client.send(change(2, text.replace("Dot |", "Dot\n\n|")))
        after = outline()
    assert [each["name"] for each in after] == ["Shape", '100%d {"line":7}', "f0", "f1"]
    assert [each["range"]["start"]["line"] for each in before] == [0, 1, 2, 8]
    assert [each["range"]["start"]["line"] for each in after] == [0, 3, 4, 10]


def test_dependants_in_other_files_come_after_the_edited_one(tmp_path):
    shapes, main = tmp_path / "shapes.fe", tmp_path / "main.fe"
    shapes.write_text(UNION)
    main.write_text("import shapes { Shape };\n" + users(300))
    with RawClient() as client:
        client.initialize(rootUri=tmp_path.as_uri())
        client.send(did_open(shapes.as_uri(), UNION))
        assert published(client.settle(), main.as_uri()) == []
        edit = did_change(shapes.as_uri(), 2, {"text": UNION.replace(";", " | Arc;")})
        client.send(edit, ask(1, "hover", textDocument={"uri": shapes.as_uri()}))
        client.reply()
        assert published(client.notifications, shapes.as_uri()) == [(2, [])]
        assert published(client.notifications, main.as_uri()) == []
        [(_, gaps)] = published(client.settle(), main.as_uri())
        assert len(gaps) == 300


def test_a_client_that_pulls_is_told_to_pull_again_after_a_proof():
    with RawClient() as client:
        client.initialize(capabilities={**PULLS, "workspace": {"diagnostics": REFRESHES}})
        client.send(did_open(URI, HARD), ask(1, "diagnostic"))
        assert client.reply()["result"]["items"] == []
        assert client.receive()["method"] == "workspace/diagnostic/refresh"
        client.send(ask(2, "diagnostic"))
        assert findings(client.reply()["result"]["items"]) == [(GAP, 1)]


def test_a_pull_that_cannot_be_repeated_waits_alone():
    with RawClient() as client:
        client.initialize(capabilities=PULLS)
        client.send(did_open(URI, HARD), ask(1, "diagnostic"), ask(2, "hover"))
        assert client.reply()["id"] == 2
        assert findings(client.reply()["result"]["items"]) == [(GAP, 1)]


@pytest.mark.parametrize("method", ["inlayHint", "semanticTokens/full"])
def test_a_whole_file_answer_does_not_wait_for_dependants(method):
    def program(type):
        calls = "".join(f"function f{n}() {{\n  const x = make();\n}}\n" for n in range(400))
        return f"{type}\n{calls}"

    def answer():
        client.send(ask(1, method, range={"start": start, "end": {**start, "line": 9999}}))
        result = client.reply()["result"]
        return result["data"] if isinstance(result, dict) else result

    start = {"line": 0, "character": 0}
    before, after = program("const make = 0;"), program("function make() -> u8 { return 1; }")
    workspace = {"inlayHint": REFRESHES, "semanticTokens": REFRESHES}
    with RawClient() as client:
        opened(client, after, workspace=workspace)
        expected = answer()
        client.send(change(2, before))
        answer()
        client.settle()
        client.send(change(3, after))
        assert answer() != expected
        refresh = f"workspace/{method.removesuffix('/full')}/refresh"
        assert refresh in [each["method"] for each in client.settle()]
        assert answer() == expected


def test_the_server_loads_z3_only_for_a_proof_and_still_publishes_once(tmp_path):
    arms = "_ where n % 2 == 0 -> 1; _ where n % 4 == 1 -> 2;"
    parity = f"function f(n: u32) -> i32 {{\n  return match n {{ {arms} }};\n}}\n"
    log = tmp_path / "imports"
    command = [sys.executable, "-X", "importtime", *SERVER[1:]]
    with log.open("w") as stderr, RawClient(command, stderr) as client:
        assert published(opened(client, UNION + users(3))) == [(1, [])]
        assert "z3core" not in log.read_text()
        client.send(change(2, parity), ask(1, "hover", 1, 10))
        assert "Not exhaustive" in client.reply()["result"]["contents"]["value"]
        assert published(client.settle()) == [(2, [(GAP, 1)])]
        assert "z3core" in log.read_text()
