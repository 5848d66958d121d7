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
        (
            "function f() with /* where */ cap fs: Fs { println(``); }",
            "function f() effects [io] with /* where */ cap fs: Fs { println(``); }",
        ),
        ("function f(n: u8) { if n /* = */ = 1 {} }", "function f(n: u8) { if n /* = */ == 1 {} }"),
        (
            "function f(n: u8, s: u8) { format(`{n} {} \\u{a}{s} {n} {z} {}`, 1, 2); }",
            "function f(n: u8, s: u8) { format(`{} {} \\u{a}{} {} {z} {}`, n, 1, s, n, 2); }",
        ),
        ("const A = 1 const B = 2;", "const A = 1; const B = 2;"),
        ("const A = “a”;", "const A = `a`;"),
        ("function f(n: u8) { if n = 1 {} }", "function f(n: u8) { if n == 1 {} }"),
        (
            "function f(n: u8?) { if match n { Some -> {} } }",
            "function f(n: u8?) { if match n { Some { .. } -> {} } }",
        ),
        (
            "function f(n: u8?) { if match n { Some {} -> {} } }",
            "function f(n: u8?) { if match n { Some { .. } -> {} } }",
        ),
        (
            "function f(n: u8?) { if match n { Maybe.Some -> {} } }",
            "function f(n: u8?) { if match n { Maybe.Some { .. } -> {} } }",
        ),
        ("function f() { const /* c */ y = 1; }", "function f() { const /* c */ _y = 1; }"),
        (f"function f() {{ var{' ' * 30}y = 1; }}", f"function f() {{ var{' ' * 30}_y = 1; }}"),
        (
            "function f() effects [io] { say(1 /* { */); }",
            "function f() effects [io] { println(format(`{}`, 1 /* { */)); }",
        ),
    ],
)
def test_the_first_fix_mends_the_program(before, after):
    opened = fixture(before.replace("`", '"'))
    fixed = apply_edits(opened.document.text, opened.diagnostics()[0].fixes[0].edits)
    assert fixed == after.replace("`", '"')
    assert fixture(fixed).codes() == []


def test_a_name_in_a_pattern_is_not_renamed_whatever_stands_before_it():
    [unused] = fixture("function f(p: { x: u8 }) { const { // const\n x } = p; }").diagnostics()
    assert (unused.code, unused.fixes) == ("unused-binding", ())


def test_a_misspelt_use_suggests_the_binding_and_counts_as_its_use():
    [unknown] = fixture("function f() -> i32 { const total = 1; return totel; }").diagnostics()
    assert (unknown.code, unknown.suggestion) == ("unknown-name", "total")


def test_adding_to_a_string_is_reported_once():
    [added] = fixture('function f(s: String) -> String { return s + "a"; }').diagnostics()
    assert (added.code, added.suggestion) == ("type-mismatch", "++")
    assert fixture('function f(inout s: String) { s += "a"; }').codes() == ["foreign-syntax"]


def test_a_comment_on_a_broken_line_declares_nothing():
    source = "function f() {\n  const _ = absent;\n  const _ = 1 // absent\n  const _ = 2;\n}"
    assert fixture(source).codes() == ["unknown-name", "syntax-error"]


def test_a_dead_else_is_blamed_at_its_keyword():
    source = "function f(n: u8) { if n >= 0 {} /* else */ $0else /* else */ {} }"
    opened = fixture(source)
    [dead] = opened.diagnostics()
    assert (dead.start, dead.end) == (opened.offset, opened.offset + len("else"))
