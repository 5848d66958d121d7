"""A client that sends whatever it is given, for what no well-behaved editor would."""

import json
import subprocess
import sys

SERVER = [sys.executable, "-m", "ferrule.lsp", "--stdio"]


def framed(message):
    body = (
        message
        if isinstance(message, bytes)
        else json.dumps({"jsonrpc": "2.0", **message}).encode()
    )
    return b"Content-Length: %d\r\n\r\n%b" % (len(body), body)


class RawClient:
    def __init__(self, command=SERVER, stderr=None):
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=stderr)
        self.notifications = []

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.process.kill()
        self.process.__exit__(*error)

    def send(self, *messages):
        """In one write, so that the server sees them all at once."""
        self.process.stdin.write(b"".join(map(framed, messages)))
        self.process.stdin.flush()

    def receive(self):
        """The next message. Anything else on stdout fails the test."""
        header = self.process.stdout.readline()
        assert header.startswith(b"Content-Length: "), header
        while self.process.stdout.readline().strip():
            pass
        return json.loads(self.process.stdout.read(int(header.split()[1])))

    def reply(self):
        while "method" in (message := self.receive()):
            self.notifications.append(message)
        return message

    def request(self, method, params=None, id=0):
        self.send({"id": id, "method": method, "params": params})
        reply = self.reply()
        assert reply["id"] == id
        return reply

    def initialize(self, **params):
        related = {"textDocument": {"publishDiagnostics": {"relatedInformation": True}}}
        reply = self.request("initialize", {"capabilities": related, **params})
        self.send({"method": "initialized", "params": {}})
        return reply["result"]

    def settle(self):
        """The notifications up to the point where the server has no work left."""
        self.request("workspace/diagnostic", {"previousResultIds": []})
        seen, self.notifications = self.notifications, []
        return seen


def did_open(uri, text):
    document = {"uri": uri, "languageId": "ferrule", "version": 1, "text": text}
    return {"method": "textDocument/didOpen", "params": {"textDocument": document}}


def did_change(uri, version, change):
    params = {"textDocument": {"uri": uri, "version": version}, "contentChanges": [change]}
    return {"method": "textDocument/didChange", "params": params}
