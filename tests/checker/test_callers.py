"""A verdict that rests on other bodies follows edits to them."""

import pytest

from tests.support import fixture

GUARDS = """\
function f<T>(a: T, b: T, g: () -> Bool) -> i32 {
  return match 0 { _ where a == b -> 1; _ where g() -> 2; _ where a != b -> 3; };
}
function first(g: () -> Bool) { f(1, 2, g); }
pub function second(v: View<mut i32>, g: () -> Bool) { v.len; g(); HOLE }
"""
BOXES = """\
type Box = { f: () -> Unit effects F };
function noop() {}
function open(b: Box) effects [...F] { b.f(); }
"""
CALLER = """\
function quiet(b: Box) { open(b); }
function first() { quiet(Box { f: noop }); }
function second() effects [io] { HOLE }
"""
CALLEE = """\
function make() -> Box effects [io] { HOLE return Box { f: noop }; }
function main() effects [io] { const b = make(); (function() effects [] { open(b); })(); }
"""


@pytest.mark.parametrize(
    ("text", "addition", "code"),
    [
        (GUARDS, "f(v, [0], g);", "non-exhaustive-match"),
        (BOXES + CALLER, "const b = Box { f: print_newline }; quiet(b);", "undeclared-effect"),
        (
            BOXES + CALLEE,
            "if read_char() > 0 { return Box { f: print_newline }; }",
            "undeclared-effect",
        ),
    ],
)
def test_an_edit_to_another_body(text, addition, code):
    found = fixture(text.replace("HOLE", ""))
    for filling, codes in [("", []), (addition, [code]), ("", []), (addition, [code])]:
        found.document.set_text(text.replace("HOLE", filling))
        assert found.codes() == codes


def test_a_projects_own_module_hides_a_newer_standard_one():
    own = {"std/mem.fe": "pub function copy(n: i32) -> i32 { return n; }"}
    main = "import std.mem { copy };\nconst N = copy(1);"
    assert fixture(main, own).codes() == []
    assert fixture(main).codes() == ["wrong-argument-count"]
