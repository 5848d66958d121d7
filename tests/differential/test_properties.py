"""Each property can fail: these tests plant a fault, and see that it is reported."""

import pytest

from ferrule.diagnostics.model import Diagnostic
from ferrule.source.edits import Edit
from tests.differential import properties
from tests.differential.properties import try_program
from tests.differential.shrinking import shrink
from tests.support import Fixture

LIVE_ARMS = """function main() effects [io] {
  for n in 0..3 {
    println(match n { 0 | 1 where n > 0 -> "a"; _ -> if n == 0 { "b" } else { "c" }; });
  }
}
"""


@pytest.mark.parametrize(
    ("code", "text"),
    [
        ("unreachable-arm", "_ ->"),
        ("unreachable-pattern", "1 where"),
        ("unreachable-branch", "if n"),
        ("unreachable-branch", "else"),
        ("unsatisfiable-guard", "n > 0"),
        ("redundant-guard", "n > 0"),
        ("irrefutable-pattern", "0 | 1"),
        ("ruled-out", "0 | 1"),
        ("ruled-out", "n == 0"),
        ("ruled-out", "else"),
        ("certain-trap", "n > 0"),
    ],
)
def test_a_false_verdict(monkeypatch, code, text):
    start = LIVE_ARMS.index(text)
    verdict = Diagnostic(code, start, start + len(text), "", severity="warning")
    diagnostics = Fixture.diagnostics
    monkeypatch.setattr(Fixture, "diagnostics", lambda self: [*diagnostics(self), verdict])
    assert try_program(LIVE_ARMS).promise == f"`{code}` is true"


@pytest.mark.parametrize(
    ("body", "promise"),
    [
        ("match 1 { 0 -> {} }", "no match falls through"),
        ("const n: Small = 2;", "a value stays in its type"),
        ("const n = 300; const m: u8 = n;", "a value stays in its type"),
        ('println("a");', "a function without effects prints nothing"),
        ("const n = missing;", "no type is unknown"),
    ],
)
def test_an_error_that_the_checker_misses(monkeypatch, body, promise):
    monkeypatch.setattr(properties, "_errors", lambda program: [])
    source = f"type Small = i32 where self < 2; function main() {{ {body} }}"
    assert try_program(source).promise == promise


def test_a_rewrite_that_changes_the_output(monkeypatch):
    def edits(document, within):
        start = document.text.index('"a"')
        return [Edit(start, start + 3, '"z"')]

    assert try_program(LIVE_ARMS).outcome == "passed"
    monkeypatch.setattr(properties, "formatting_edits", edits)
    assert try_program(LIVE_ARMS).promise == "`fmt` keeps the meaning"

    def fix(workspace, document, unsafe):
        document.set_text(document.text.replace('"a"', '"z"'))
        return 1

    monkeypatch.setattr(properties, "fix_document", fix)
    assert try_program(LIVE_ARMS).promise == "`--fix` keeps the meaning"


def test_a_wrong_result_is_found_and_shrunk(monkeypatch):
    behaviour = properties._behaviour
    monkeypatch.setattr(
        properties, "_behaviour", lambda module: [each for each in behaviour(module) if each != "c"]
    )
    source = "function unused() -> i32 { 1 + 2 }\n" + LIVE_ARMS
    small = shrink(source, lambda text: try_program(text).promise == "both evaluators agree")
    assert small == 'function main() effects [io] {\n  println("c");\n}\n'
