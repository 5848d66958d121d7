from textwrap import dedent

import pytest

from ferrule.project.autofix import fix_document
from ferrule.source.edits import apply_edits
from tests.support import fixture

TYPES = "type Shape = | Circle { radius: f64 } | Dot;\n"
TODO = 'panic("todo");'


def function(body):
    return f"{TYPES}function f(s: Shape, n: i8) -> i32 {{\n{body}\n}}\n"


def fixed(source, title):
    checked = fixture(source)
    fix = next(f for each in checked.diagnostics() for f in each.fixes if f.title.startswith(title))
    if title == "Add missing arms":
        assert all(edit.start == edit.end for edit in fix.edits)
    result = apply_edits(checked.document.text, fix.edits)
    assert fixture(result).codes() == []
    return result


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            "  match s {\n    Dot -> 0; // dot\n    // more\n  }",
            "  match s {\n    Dot -> 0; // dot\n    // more\n"
            f"    Circle {{ radius }} -> {TODO}\n  }}",
        ),
        ("  match s { Dot -> 0; }", f"  match s {{ Dot -> 0; Circle {{ radius }} -> {TODO} }}"),
        (
            "\tmatch s { }",
            f"\tmatch s {{\n\t\tCircle {{ radius }} -> {TODO}\n\t\tDot -> {TODO}\n }}",
        ),
        (
            "  match n {\n    0..=127 -> { 1 }\n  }",
            f"  match n {{\n    0..=127 -> {{ 1 }};\n    -128..=-1 -> {TODO}\n  }}",
        ),
        (
            "  match s {\n    Dot -> { 1 } }",
            f"  match s {{\n    Dot -> {{ 1 }}\n    Circle {{ radius }} -> {TODO} }}",
        ),
        (
            "  match n { a where a < 18 -> 0; a where a > 18 -> 1; }",
            f"  match n {{ a where a < 18 -> 0; a where a > 18 -> 1; 18 -> {TODO} }}",
        ),
    ],
)
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_add_missing_arms(before, after, ending):
    result = fixed(function(before).replace("\n", ending), "Add missing arms")
    assert result == function(after).replace("\n", ending)


def test_new_names_hide_nothing():
    source = """
        type Event = | Key { code: i32, f: i32, print: i32, match: i32, code2: i32, Caps: Bool };
        function f(code: Event) -> i32 { match code {} }
    """
    pattern = "Key { code: code2, f: f2, print: print2, match: match2, code2: code22, Caps: caps }"
    assert pattern in fixed(source, "Add missing arms")


def test_past_the_cap_a_wildcard_closes_the_match():
    arms = " ".join(f"{2 * n} -> 0;" for n in range(300))
    result = fixed(f"function f(n: u16) -> i32 {{ match n {{ {arms} }} }}", "Add missing arms")
    assert f"511 -> {TODO}\n" in result
    assert result.count(TODO) == 257
    assert f"_ -> {TODO}" in result


@pytest.mark.parametrize(
    ("title", "before", "after"),
    [
        ("Remove this arm", "_ -> 0;\n1 -> 1;\n", "_ -> 0;\n"),
        ("Remove this arm", "_ -> 0; 1 -> 1;\n", "_ -> 0;\n"),
        ("Remove this arm", "_ -> 0;\n1 -> 1; // one\n", "_ -> 0;\n// one\n"),
        ("Remove this arm", "_ -> 0;\n1 -> { // a\n1 /* b */ }\n", "_ -> 0;\n// a\n/* b */\n"),
        (
            "Remove this arm",
            "0 -> { 0 }\n0 -> 1;\n-1 -> 2;\n_ -> 3;\n",
            "0 -> { 0 };\n-1 -> 2;\n_ -> 3;\n",
        ),
        ("Remove this alt", "1 -> 0; 1 | 2 -> 1; _ -> 2;", "1 -> 0; 2 -> 1; _ -> 2;"),
        ("Remove this alt", "1 | /* or */ (1) -> 0; _ -> 2;", "1 /* or */ -> 0; _ -> 2;"),
        ("Remove this guard", "1 where (n > 0) -> 0; _ -> 1;", "1 -> 0; _ -> 1;"),
        ("Move", "_ -> 0; 1 -> 1; ", "1 -> 1; _ -> 0; "),
        (
            "Move",
            "0 -> 0;\n// any\n_ -> 1;\n// small\nx where x < 9 -> 2; // nine\n",
            "0 -> 0;\n// small\nx where x < 9 -> 2; // nine\n// any\n_ -> 1;\n",
        ),
        ("Move", "-9..9 -> 0;\n1 -> { 1 }\n_ -> 2;\n", "1 -> { 1 };\n-9..9 -> 0;\n_ -> 2;\n"),
        ("Change", "0..=5 -> 0; 5..9 -> 1; _ -> 2;", "0..5 -> 0; 5..9 -> 1; _ -> 2;"),
        ("Change", "0..5 -> 0; 6..9 -> 1; _ -> 2;", "0..=5 -> 0; 6..9 -> 1; _ -> 2;"),
    ],
)
def test_fixes_of_warnings(title, before, after):
    assert fixed(function(f"match n {{\n{before}}}"), title) == function(f"match n {{\n{after}}}")


def test_a_duplicate_is_not_offered_a_move():
    [found] = fixture(function("match n { 1 -> 0; 1 -> 1; _ -> 2; }")).diagnostics()
    assert [fix.title for fix in found.fixes] == ["Remove this arm"]


def test_fix_keeps_what_may_trap_or_have_effects():
    source = dedent("""
        function asked() -> Bool effects [io] { return read_char() == 121; }
        function f(n: u8, pair: { a: u8, b: u8 }) -> i32 effects [io] {
          match pair { { a: x as 1, b: _ } | { a: _, b: x } where x > 5 -> 0; _ -> 1; }
          match n {
            x where 1 / x > 5 -> 0;
            1 where asked() && false -> 1;
            2 where asked() || true -> 2;
            _ -> 3;
          }
        }
    """)
    checked = fixture(source)
    assert len(checked.codes()) == 4
    assert fix_document(checked.workspace, checked.document, unsafe=False) == 0
