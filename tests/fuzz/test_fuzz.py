"""Feeds mutated and truncated programs to every stage, from the parser to the interpreter.

The tests run a short seeded round. `make fuzz` runs random ones for as long as it is told.
"""

import io
import json
import os
import re
import time
from collections import Counter
from contextlib import suppress

import hypothesis
from hypothesis import strategies as st

from ferrule.formatter.formatting import NotFormatted, formatting_edits
from ferrule.lsp.connection import Connection
from ferrule.lsp.inbox import Inbox
from ferrule.lsp.server import Server
from ferrule.project.autofix import fix_document
from ferrule.runtime.execution import NotRunnable, run_main
from ferrule.runtime.host import Budgets, Host
from ferrule.source.edits import apply_edits
from ferrule.source.text import SourceText
from tests.support import ROOT, fixture
from tests.support.programs import INVENTORY
from tests.support.raw_client import did_change, did_open

URI = "untitled:fuzz"
TOKEN = re.compile(r'"[^"\n]*"|\w+|->|=>|\.\.=?|[=!<>:+]=|&&|\|\||\S')
ODD_TEXT = [
    '"',
    "'",
    "/*",
    "*/",
    "//",
    "\\",
    "\r",
    "\r\n",
    "\0",
    "\f",
    "\xa0",
    "“",
    "é",
    "😀",
    "\ud800",
]
ODD_TEXT += [
    "0",
    "-1",
    "255",
    "1e999",
    "9" * 50,
    "null",
    "_",
    "..",
    "Never",
    "inout ",
    "check ",
    "?",
]


def seed_programs():
    programs = [
        INVENTORY,
        *[path.read_text("utf-8") for path in sorted(ROOT.glob("examples/**/*.fe"))],
    ]
    for path in sorted([*ROOT.glob("tests/**/*.md"), *ROOT.glob("docs/**/*.md")]):
        programs += re.findall(r"^```ferrule\n(.*?)^```", path.read_text("utf-8"), re.M | re.S)
    return [program for program in programs if TOKEN.search(program)]


PROGRAMS = seed_programs()


def mutated(text, chance):
    for _ in range(chance.choice([1, 1, 1, 2, 4])):
        tokens = list(TOKEN.finditer(text))
        if not tokens:
            break
        token = chance.choice(tokens)
        start, end = token.span()
        # A token of the same sort keeps the program parsing, and so reaches the later stages.
        alike = [each[0] for each in tokens if _sort(each[0]) == _sort(token[0])]
        donor = chance.choice(chance.choice(PROGRAMS).splitlines(keepends=True))
        line = text.rfind("\n", 0, start) + 1
        text = chance.choice(
            [
                *[text[:start] + chance.choice(alike) + text[end:]] * 4,
                text[:start] + text[end:],
                text[:start] + chance.choice(ODD_TEXT) + text[chance.choice([start, end]) :],
                text[:line] + donor + text[line:],
                text[:line] + text[text.find("\n", end) + 1 or len(text) :],
                text[: chance.randint(start, end)],
            ]
        )
    return text


def _sort(token):
    return token[0].isupper(), token[0].islower(), token[0].isdigit(), token[0] in '"{}()[];,'


class InProcessServer:
    """The real handlers and converters, without the pipes."""

    def __init__(self):
        self.connection = Connection(Inbox(io.BytesIO()))
        Server(self.connection)
        self.connection.protocol.set_writer(self)
        self.request("initialize", {"capabilities": {}})
        self.connection.dispatch(did_open(URI, ""))

    def write(self, data):
        self.reply = json.loads(data.partition(b"\r\n\r\n")[2])

    def request(self, method, params):
        self.reply = None
        self.connection.dispatch({"id": 1, "method": method, "params": params})
        refused = -32803
        assert self.reply.get("error", {"code": refused})["code"] == refused, (method, self.reply)
        return self.reply.get("result")

    def ask_everything(self, text, offset):
        """Returns the diagnostics. One set of params has the fields of every request."""
        self.connection.dispatch(did_change(URI, 2, {"text": text}))
        line, character = SourceText(text).position(offset, "utf-16")
        position = {"line": line, "character": character}
        params = {
            "textDocument": {"uri": URI},
            "position": position,
            "positions": [position],
            "range": {"start": {"line": line, "character": 0}, "end": position},
            "options": {"tabSize": 2, "insertSpaces": True},
            "ch": "\n",
            "query": "a",
            "newName": "renamed",
            "previousResultId": "none",
        }
        contexts = {
            "textDocument/references": {"context": {"includeDeclaration": True}},
            "textDocument/codeAction": {"context": {"diagnostics": []}},
        }
        for method in self.connection.protocol.fm.features:
            if method.startswith(("textDocument/", "workspace/symbol")) and "/did" not in method:
                self.request(method, params | contexts.get(method, {}))
        return self.request("textDocument/diagnostic", params)["items"]


def comments(document):
    items = document.module.items
    return Counter(
        " ".join(item.parsed.text[a:b].split()) for item in items for a, b in item.parsed.comments
    )


def exercise(server, text, chance):
    opened = fixture("")
    document = opened.document
    document.set_text(text)
    found = opened.diagnostics()
    codes = opened.codes()
    assert "internal-error" not in codes, found
    assert all(0 <= each.start <= each.end <= len(text) for each in found)
    answered = server.ask_everything(text, chance.randint(0, len(text)))
    assert [each["code"] for each in answered] == codes

    before = comments(document)
    fix_document(opened.workspace, document, unsafe=True)
    fixed = opened.codes()
    assert "internal-error" not in fixed
    if "syntax-error" not in codes:
        assert "syntax-error" not in fixed, document.text
        assert not before - comments(document), document.text

    try:
        document.set_text(apply_edits(document.text, formatting_edits(document, None)))
    except NotFormatted as refusal:
        assert refusal.reason.code != "internal-error", refusal.reason
        return
    assert formatting_edits(document, None) == []
    assert Counter(opened.codes()) == Counter(fixed)

    if all(each.severity != "error" for each in opened.diagnostics()):
        budgets = Budgets(max_iterations=2_000, max_time=2, denied=frozenset(["fs", "time"]))
        host = Host(io.BytesIO(), io.StringIO(), io.StringIO(), budgets)
        with suppress(NotRunnable):
            run_main(document.module, [], host)


def test_mutated_programs():
    minutes = float(os.environ.get("FERRULE_FUZZ_MINUTES", "0"))
    deadline = time.monotonic() + 60 * minutes
    server = InProcessServer()
    tried = []

    @hypothesis.settings(
        derandomize=not minutes,
        max_examples=300 if minutes else 60,
        deadline=None,
        database=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(st.randoms(use_true_random=True))
    def one_round(chance):
        text = mutated(chance.choice(PROGRAMS), chance)
        hypothesis.note(f"the program:\n{text!a}")
        tried.append(hash(text))
        exercise(server, text, chance)

    one_round()
    while time.monotonic() < deadline:
        one_round()
    print(f"{len(set(tried))} distinct programs")
