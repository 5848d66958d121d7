"""The lifecycle, and one answer for every request, whatever a client sends."""

import subprocess
import sys

from tests.support.programs import INVENTORY
from tests.support.raw_client import RawClient, did_change, did_open

URI = "untitled:one"
PULL = {"textDocument": {"uri": URI}}
LONG_TO_CHECK = "".join(INVENTORY.replace("weight", f"weight{n}") for n in range(40))


def pushes(messages):
    return [each["params"] for each in messages if each["method"].endswith("publishDiagnostics")]


def test_requests_are_refused_outside_the_servers_life():
    with RawClient() as client:
        client.send(did_open(URI, "const A: i32 = true;"))
        assert client.request("textDocument/diagnostic", PULL)["error"]["code"] == -32002
        client.initialize()
        assert client.request("textDocument/diagnostic", PULL)["result"]["items"] == []
        assert client.request("initialize", {"capabilities": {}})["error"]["code"] == -32600
        assert client.request("shutdown") == {"jsonrpc": "2.0", "id": 0, "result": None}
        assert client.request("textDocument/diagnostic", PULL)["error"]["code"] == -32600
        client.send({"method": "exit"})
        assert client.process.wait(60) == 0


def test_exit_without_shutdown_is_a_failure():
    with RawClient() as client:
        client.initialize()
        client.send({"method": "exit"})
        assert client.process.wait(60) == 1


def test_the_server_ends_with_its_input():
    with RawClient() as client:
        client.initialize()
        client.process.stdin.close()
        assert client.process.wait(60) == 1


def test_the_server_ends_with_its_clients_process():
    waiting = [sys.executable, "-c", "input()"]
    with subprocess.Popen(waiting, stdin=subprocess.PIPE) as editor, RawClient() as client:
        client.initialize(processId=editor.pid)
        editor.communicate(b"\n")
        assert client.process.wait(60) == 1


def test_bad_messages_get_errors_and_change_nothing():
    with RawClient() as client:
        client.initialize()
        client.send(did_open(URI, "const A: i32 = true;"))
        for message, id, code in [
            (b"{not json", None, -32700),
            (b"\xff\xfe\xfd", None, -32700),
            (b"[1]", None, -32600),
            ({"id": 1}, 1, -32600),
            ({"id": 2, "method": "no/such"}, 2, -32601),
            ({"id": 3, "method": "textDocument/didSave", "params": PULL}, 3, -32601),
            (
                {"id": "four", "method": "textDocument/diagnostic", "params": {"a": 1}},
                "four",
                -32602,
            ),
            ({"id": 5, "method": "textDocument/diagnostic"}, 5, -32602),
        ]:
            client.send(message)
            reply = client.reply()
            assert (reply["id"], reply["error"]["code"]) == (id, code)
        client.send(
            {"method": "textDocument/didChange", "params": {"textDocument": 3}},
            {"method": "$/cancelRequest", "params": {"id": 99}},
            {"method": "$/unknown"},
            {"id": 77, "result": {"unasked": True}},
            did_change("untitled:never-opened", 2, {"text": ""}),
        )
        assert len(client.request("textDocument/diagnostic", PULL)["result"]["items"]) == 1


def test_a_fault_in_a_request_is_its_error_and_prints_nothing_to_stdout():
    faulty = (
        "import ferrule.lsp.session as s, ferrule.lsp.main as m\n"
        "s.Session.document = lambda *_: print('noise') or 1 / 0\n"
        "m.main()"
    )
    with RawClient([sys.executable, "-c", faulty]) as client:
        client.initialize()
        error = client.request("textDocument/diagnostic", PULL)["error"]
        assert error["code"] == -32603
        assert "Traceback" not in str(error)
        assert client.request("shutdown")["result"] is None


def test_cancelled_and_superseded_work_is_dropped():
    with RawClient() as client:
        client.initialize()
        client.send(
            did_open("untitled:busy", LONG_TO_CHECK),
            did_open(URI, ""),
            {"id": 1, "method": "textDocument/diagnostic", "params": PULL},
            {"method": "$/cancelRequest", "params": {"id": 1}},
            *[
                did_change(URI, version, {"text": f"const A: u8 = {version}0;"})
                for version in range(2, 30)
            ],
        )
        assert client.reply()["error"]["code"] == -32800
        [last] = [each for each in pushes(client.settle()) if each["uri"] == URI]
        assert (last["version"], last["diagnostics"][0]["code"]) == (29, "literal-out-of-range")


def test_a_position_past_the_end_means_the_end():
    with RawClient() as client:
        client.initialize()
        past = {"line": 0, "character": 99}
        client.send(
            did_open(URI, "const A: i32 = 1\r\nconst B = A;"),
            did_change(URI, 2, {"range": {"start": past, "end": past}, "text": ";"}),
        )
        assert pushes(client.settle())[-1] == {"uri": URI, "version": 2, "diagnostics": []}


def test_a_client_that_pulls_gets_no_pushes_and_unchanged_reports():
    with RawClient() as client:
        result = client.initialize(capabilities={"textDocument": {"diagnostic": {}}})
        assert result["capabilities"]["diagnosticProvider"]["interFileDependencies"]
        client.send(did_open(URI, "const A: i32 = true;"))
        first = client.request("textDocument/diagnostic", PULL)["result"]
        again = {**PULL, "previousResultId": first["resultId"]}
        assert client.request("textDocument/diagnostic", again)["result"]["kind"] == "unchanged"
        client.send(did_change(URI, 2, {"text": "const A: i32 = 1;"}))
        assert client.request("textDocument/diagnostic", again)["result"]["items"] == []
        assert pushes(client.settle()) == []
