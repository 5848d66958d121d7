import json
import subprocess
from pathlib import Path

import pytest

from tests.debug.client import PATIENCE

GREETER = """
function main() with cap io: Io {
  io.print("name? ");
  const name = io.read_line(); // @read
  io.println(format("{} {}", name, io.read_line())); // @print
}
"""
ENDLESS = 'function main() effects [io] { println("go"); while true {} }'
HAS_TERMINAL = {"supportsRunInTerminalRequest": True}


def asked_for_terminal(client):
    return client.take(lambda each: each.get("command") == "runInTerminal")


def open_terminal(client):
    words = asked_for_terminal(client)["arguments"]["args"]
    return subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def test_arguments_folder_output_and_status(client):
    (client.folder / "data").mkdir()
    (client.folder / "data/a.txt").write_text("Content-Length: 2\r\n\r\n{}", newline="")
    source = """
    function main(args: Args) -> i32 error IoError with cap io: Io, cap fs: Fs {
      io.print(check fs.read_all_text(args[0]));
      io.eprintln("é");
      io.print(format("{}", io.read_line()));
      return 7;
    }
    """
    client.start(source, args=["a.txt"], cwd="data")
    assert client.exited() == 7
    assert client.output() == "Content-Length: 2\r\n\r\n{}é\nNone"
    assert client.output("stderr") == "é\n"


def test_input_comes_from_a_terminal_that_opens_at_the_first_read(client):
    client.start(GREETER, "print", client=HAS_TERMINAL)
    with open_terminal(client) as terminal:
        assert terminal.stdout.read(6) == b"name? "
        client.go("pause").stopped("pause")
        assert client.where() == "read"
        terminal.stdin.write(b"Ada\n")
        terminal.stdin.close()
        client.go().stopped("breakpoint")
        assert client.locals()["name"] == 'Some { value: "Ada" }'
        client.go().exited()
        client.ask("disconnect")
        assert terminal.stdout.read() == b'Some { value: "Ada" } None\n'


def test_input_is_empty_if_the_terminal_is_refused(client):
    client.start(GREETER, client=HAS_TERMINAL, console="integratedTerminal")
    reply = {"type": "response", "request_seq": asked_for_terminal(client)["seq"], "success": False}
    client.send(json.dumps(reply).encode())
    assert client.exited() == 0
    assert client.output("stdout") == "name? None None\n"


def test_closing_the_terminal_ends_the_program(client):
    client.start(GREETER, client=HAS_TERMINAL)
    with open_terminal(client) as terminal:
        terminal.stdout.read(1)
        terminal.kill()
    assert client.exited() == 130


def test_a_program_that_can_not_run_is_refused(client):
    program = client.write("function main() -> i32 { return missing; }")
    library = client.write('test "sums" {}', "library.fe")
    client.ask("initialize")
    for launch, reason in [
        ({"program": program}, "it has 1 error"),
        ({"program": "absent.fe"}, "no such file"),
        ({"program": "a\0"}, "no such file"),
        ({"program": library}, "no function `main`"),
        ({"program": library, "test": "sum"}, 'did you mean "sums"'),
        ({"program": library, "cwd": "absent"}, "can't use the folder"),
    ]:
        reply = client.request("launch", **launch)
        assert not reply["success"] and reason in reply["message"]
    assert "error[unknown-name]" in client.output("stderr")


def test_malformed_requests_get_error_replies(client):
    client.start("function main() {}", stopOnEntry=True)
    client.stopped("entry")
    for body in b"{", b"[]", b"\xff", b"[" * 400_000, b'{"type": "request", "command": 1}':
        client.send(body)
        assert not client.take(lambda each: each.get("request_seq") == 0)["success"]
    for command, arguments in [
        ("dance", {}),
        ("launch", {}),
        ("launch", {"program": "main.fe"}),
        ("launch", {"program": "main.fe", "args": "abc"}),
        ("setBreakpoints", {"source": 1}),
        ("setBreakpoints", {"source": {"path": "main.fe"}, "breakpoints": [{"line": "1"}]}),
        ("stackTrace", {"startFrame": -1}),
        ("scopes", {"frameId": 99}),
        ("variables", {"variablesReference": True}),
        ("evaluate", {"expression": ["1"]}),
        ("exceptionInfo", {}),
    ]:
        reply = client.request(command, **arguments)
        assert not reply["success"] and "fault" not in reply["message"], reply
    assert client.go().exited() == 0


@pytest.mark.parametrize("way", ["disconnect", "death"])
def test_no_process_is_left_behind(client, way):
    client.start(ENDLESS, client=HAS_TERMINAL, console="integratedTerminal")
    with open_terminal(client) as terminal:
        assert terminal.stdout.read(3) == b"go\n"
        if way == "disconnect":
            client.ask("disconnect")
        else:
            client.process.stdin.close()
        assert (client.process.wait(PATIENCE), terminal.wait(PATIENCE)) == (0, 0)


def test_terminate(client):
    client.start(ENDLESS)
    client.event("output")
    assert client.go("terminate").exited() == 130


def test_a_client_that_names_files_by_uri(client):
    uri = Path(client.write(GREETER, "a é.fe")).as_uri()
    client.ask("initialize", adapterID="ferrule", pathFormat="uri")
    client.ask("launch", program=uri, cwd=client.folder.as_uri())
    client.ask("setBreakpoints", source={"path": uri}, breakpoints=[{"line": 3}])
    client.ask("configurationDone")
    client.stopped("breakpoint")
    assert client.stack()[0]["source"] == {"name": "a é.fe", "path": uri}


def test_a_wrong_argument_is_told_what_was_expected(client):
    def refusal(command, **arguments):
        return client.request(command, **arguments)["message"]

    assert (
        refusal("launch", program="a", args=[1]) == "expected a list of strings at arguments.args"
    )
    assert refusal("initialize", pathFormat="url").startswith('expected one of "path", "uri" at')
    for path in "a\0", "\ud800":
        assert refusal("setBreakpoints", source={"path": path}).endswith("the name of a file")
