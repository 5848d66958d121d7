"""The fixes that the checker's own diagnostics carry."""

import pytest

from ferrule.source.edits import apply_edits
from tests.support import fixture


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("function f() { println(``); }", "function f() effects [io] { println(``); }"),
        (
            "function f() effects [fs /* files */] { println(``); }",
            "function f() effects [fs, io /* files */] { println(``); }",
        ),
        (
            "function f(g: () -> Unit effects F) effects F { println(``); }",
            "function f(g: () -> Unit effects F) effects [io, ...F] { println(``); }",
        ),
        (
            "function f() -> (Unit) with cap fs: Fs { println(``); }",
            "function f() -> (Unit) effects [io] with cap fs: Fs { println(``); }",
        ),
        ("const A = 1 const B = 2;", "const A = 1; const B = 2;"),
        ("const A = “a”;", "const A = `a`;"),
        ("function f(n: u8) { if n = 1 {} }", "function f(n: u8) { if n == 1 {} }"),
        (
            "function f(n: u8?) { if match n { Some -> {} } }",
            "function f(n: u8?) { if match n { Some { .. } -> {} } }",
        ),
    ],
)
def test_the_first_fix_mends_the_program(before, after):
    opened = fixture(before.replace("`", '"'))
    fixed = apply_edits(opened.document.text, opened.diagnostics()[0].fixes[0].edits)
    assert fixed == after.replace("`", '"')
    assert fixture(fixed).codes() == []
