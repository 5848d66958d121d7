"""A small client of `ferrule debug`. A program marks a line with a comment such as `// @here`."""

import json
import re
import subprocess
import sys
import threading
from pathlib import Path
from queue import Queue
from textwrap import dedent

from ferrule.transport import read_body

PATIENCE = 60


class Client:
    def __init__(self, folder):
        self.folder = Path(folder)
        self.process = subprocess.Popen(
            [sys.executable, "-m", "ferrule", "debug"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=folder,
        )
        self.marks = {}
        self.seen = []
        self._unclaimed = []
        self._incoming = Queue()
        self._sequence = 0
        threading.Thread(target=self._read, daemon=True).start()

    def close(self):
        self.process.kill()
        self.process.wait()

    def write(self, source, name="main.fe"):
        path, text = self.folder / name, dedent(source).lstrip("\n")
        path.write_text(text, "utf-8")
        for number, line in enumerate(text.splitlines(), 1):
            self.marks |= {mark: (str(path), number) for mark in re.findall(r"@(\w+)", line)}
        return str(path)

    def start(self, source, *marks, client=None, rules=None, **launch):
        """Launches a program, with a breakpoint at each mark, and at each key of `rules`."""
        program = self.write(source)
        self.ask("initialize", adapterID="ferrule", **(client or {}))
        self.ask("launch", program=program, **launch)
        placed = self.break_at(*marks, **(rules or {}))
        self.ask("configurationDone")
        return placed

    def break_at(self, *marks, **rules):
        files = {}
        for mark, rule in (dict.fromkeys(marks, None) | rules).items():
            path, line = self.marks[mark]
            files.setdefault(path, []).append({"line": line, **(rule or {})})
        return [
            placed
            for path, wanted in files.items()
            for placed in self.ask("setBreakpoints", source={"path": path}, breakpoints=wanted)[
                "breakpoints"
            ]
        ]

    def send(self, body):
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.process.stdin.flush()

    def request(self, command, **arguments):
        self._sequence += 1
        message = {"seq": self._sequence, "type": "request", "command": command}
        self.send(json.dumps(message | {"arguments": arguments}).encode())
        return self.take(lambda each: each.get("request_seq") == self._sequence)

    def ask(self, command, **arguments):
        reply = self.request(command, **arguments)
        assert reply["success"], reply
        return reply["body"]

    def take(self, is_wanted):
        while not (found := next(filter(is_wanted, self._unclaimed), None)):
            message = self._incoming.get(timeout=PATIENCE)
            assert message is not None, f"the adapter ended after {self.seen[-3:]}"
            self.seen.append(message)
            self._unclaimed.append(message)
        self._unclaimed.remove(found)
        return found

    def event(self, *names):
        return self.take(lambda each: each.get("event") in names)

    def stopped(self, reason=None):
        event = self.event("stopped", "exited")
        assert event["event"] == "stopped", self.output()
        assert reason in (None, event["body"]["reason"]), event
        return event["body"]

    def exited(self):
        event = self.event("stopped", "exited")
        assert event["event"] == "exited", (event, self.stack())
        self.event("terminated")
        return event["body"]["exitCode"]

    def go(self, command="continue"):
        self.ask(command, threadId=1)
        return self

    def step(self, command):
        self.go(command).stopped("step")
        return self.where()

    def stack(self, **page):
        return self.ask("stackTrace", threadId=1, **page)["stackFrames"]

    def where(self, depth=0):
        """The mark on a frame's line, or else the line's number."""
        frame = self.stack(startFrame=depth, levels=1)[0]
        place = frame["source"]["path"], frame["line"]
        return next((mark for mark, at in self.marks.items() if at == place), frame["line"])

    def variables(self, depth=0, scope=0):
        frame = self.stack(startFrame=depth, levels=1)[0]
        return self.children(self.ask("scopes", frameId=frame["id"])["scopes"][scope])

    def children(self, owner, **page):
        found = self.ask("variables", variablesReference=owner["variablesReference"], **page)
        return {each["name"]: each for each in found["variables"]}

    def locals(self, depth=0):
        return values(self.variables(depth))

    def watch(self, expression, depth=0):
        """Its value, or `!` and why it has none."""
        frame = self.stack(startFrame=depth, levels=1)[0]
        reply = self.request("evaluate", expression=expression, frameId=frame["id"])
        return reply["body"]["result"] if reply["success"] else f"! {reply['message']}"

    def output(self, category=None):
        bodies = [each["body"] for each in self.seen if each.get("event") == "output"]
        return "".join(each["output"] for each in bodies if category in (None, each["category"]))

    def _read(self):
        while (body := read_body(self.process.stdout)) is not None:
            self._incoming.put(json.loads(body))
        self._incoming.put(None)


def values(variables):
    return {name: variable["value"] for name, variable in variables.items()}
