"""The harder cases of each quick fix."""

import pytest

from tests.ide.actions.support import apply, assert_gives, offered, texts_after, titles
from tests.support import fixture

DECLARATIONS = """\
type Shape = | Dot | Box { n: i32, s: String };
type Cell = { row: i32, shape: Shape };
error Full {}
error Gone {}
domain Net { Slow {} Down { code: i32 } }
function save() -> i32 error Full { return 1; }
function send() -> Cell error Net { return err Slow {}; }
function bump(inout n: i32) { n = n + 1; }
"""
LIBRARY = {
    "lib.fe": """\
        pub error Far {}
        pub type Mark = | Dot | Dash;
        pub function far() -> i32 error Far { return 1; }
        """,
    "deep/mod.fe": "pub function far() {}\npub const DEPTH = 1;\n",
}


@pytest.mark.parametrize(
    ("title", "before", "after"),
    [
        ("Fill", "const A: Shape = $0Box;", 'const A: Shape = Box { n: 0, s: "" };'),
        (
            "Fill",
            "function f(row: u8) -> Cell { return $0{}; }",
            'function f(row: u8) -> Cell { return { row: 0, shape: panic("todo") }; }',
        ),
        (
            "Fill",
            "function f(row: i32) -> { row: i32 } { return $0{}; }",
            "function f(row: i32) -> { row: i32 } { return { row: row }; }",
        ),
        (
            "Fill",
            "const A = $0Box {\n  n: 1 // One, two.\n};",
            'const A = Box {\n  n: 1, // One, two.\n  s: ""\n};',
        ),
        ("Fill", "const A = $0Box {\n  n: 1,\n};", 'const A = Box {\n  n: 1,\n  s: "",\n};'),
        (
            "Fill",
            "function f(x: Shape) { match x { Dot | $0Box -> {}; } }",
            "function f(x: Shape) { match x { Dot | Box { n: _, s: _ } -> {}; } }",
        ),
        (
            "Cast",
            'function f(n: u8) -> Shape { return Box { $0n, s: "" }; }',
            'function f(n: u8) -> Shape { return Box { n: i32(n), s: "" }; }',
        ),
        (
            "Cast `a` and `b` to `u32`",
            "function f(a: u8, b: u16) -> u32 { return a + $0b; }",
            "function f(a: u8, b: u16) -> u32 { return u32(a) + u32(b); }",
        ),
        (
            "Cast `(a + 1)` to `u8` (may change the value)",
            "function f(a: i64) -> u8 { return($0a + 1); }",
            "function f(a: i64) -> u8 { return u8(a + 1); }",
        ),
        (
            "Wrap in `Some`",
            "function f(a: i32?) { if $0a == 5 {} }",
            "function f(a: i32?) { if a == (Some { value: 5 }) {} }",
        ),
        (
            "Wrap in `ok`",
            "const A: Result<i32, Full> = $01 + 2;",
            "const A: Result<i32, Full> = ok 1 + 2;",
        ),
        (
            "Pass the error on",
            "function f() -> i32 error Full { return $0save() + 1; }",
            "function f() -> i32 error Full { return check save() + 1; }",
        ),
        (
            "Change `const` to `var`, and add `inout`",
            "function f() { const n = 1; bump($0n); }",
            "function f() { var n = 1; bump(inout n); }",
        ),
        (
            "Change `const` to `var`",
            "function f(a: Cell) { const c = [a]; $0c[0].row = 1; }",
            "function f(a: Cell) { var c = [a]; c[0].row = 1; }",
        ),
        (
            "Copy `row`",
            "function f(c: Cell) {\n  const { row, .. } = c; // Top.\n  bump(inout $0row);\n}",
            "function f(c: Cell) {\n  const { row, .. } = c; // Top.\n  var row = row;\n"
            "  bump(inout row);\n}",
        ),
        (
            "Declare the error `Net`",
            "function f() -> Cell error (Full | Gone) { return $0check send(); }",
            "function f() -> Cell error (Full | Gone | Net) { return check send(); }",
        ),
        (
            "Declare the error `Net.Slow`",
            "function f() -> Result<i32, Full> { return $0err Slow {}; }",
            "function f() -> Result<i32, (Full | Net.Slow)> { return err Slow {}; }",
        ),
        (
            "Declare the error `Full`",
            "use error Net;\nfunction f() -> i32 { return $0check save(); }",
            "use error Net;\nfunction f() -> i32 error (Net | Full) { return check save(); }",
        ),
        (
            "Declare the error `Net`",
            "function f() -> Cell { return $0check send(); }\n"
            'function main() effects [io] { println(format("{} {}", f(), f().row)); }\n'
            'test "t" { assert(f().row == 1); }',
            "function f() -> Cell error Net { return check send(); }\n"
            "function main() error Net effects [io] "
            '{ println(format("{} {}", check f(), (check f()).row)); }\n'
            'test "t" { assert((check f()).row == 1); }',
        ),
        (
            "Declare the error `Gone`",
            "function f() error Full { return $0err Gone {}; }\n"
            "function g() { match f() { ok { .. } -> {}; err Full {} -> {}; } }",
            "function f() error (Full | Gone) { return err Gone {}; }\n"
            "function g() { match f() { ok { .. } -> {}; err Full {} -> {}; "
            'err { error: Gone } -> panic("todo"); } }',
        ),
        (
            "Declare the error `Full`",
            "function f() -> i32 { return $0check save(); }\n"
            "function g() -> i32 { return match f() { ok { n } -> n; _ -> 0; }; }",
            "function f() -> i32 error Full { return check save(); }\n"
            "function g() -> i32 { return match f() { ok { n } -> n; _ -> 0; }; }",
        ),
    ],
)
def test_fix(title, before, after):
    assert_gives(title, DECLARATIONS + before, DECLARATIONS + after)


@pytest.mark.parametrize(
    ("condition", "explicit"),
    [
        ("$0n", ["n != 0"]),
        ("!$0x", ["x == 0.0"]),
        ("!($0n & 1)", ["!(n & 1 != 0)"]),
        ("!!$0text", ['!(text == "")']),
        ("$0bytes", ["bytes.len != 0"]),
        ("true && !$0slot", ["true && slot == null", "true && (slot == null || slot == 0)"]),
        ("$0flag", ["flag != null", "flag != null && flag"]),
    ],
)
def test_explicit_conditions(condition, explicit):
    text = (
        "function f(n: u8, x: f64, text: String, bytes: Bytes, slot: u8?, flag: Bool?) { if § {} }"
    )
    case = fixture(text.replace("§", condition))
    results = [texts_after(case, action)["main.fe"] for action in offered(case)]
    assert results == [text.replace("§", each) for each in explicit]


@pytest.mark.parametrize(
    ("title", "before", "after"),
    [
        ("Import `lib`", "// Licence.\n\n/// Doc.\n§", "// Licence.\n\nimport lib;\n\n/// Doc.\n§"),
        ("Import `lib`", "// About f.\n§", "import lib;\n\n// About f.\n§"),
        ("Import `lib`", "package a; // A.\n\n§", "package a; // A.\n\nimport lib;\n\n§"),
        ("Import `lib`", "import deep; // D.\n§", "import deep; // D.\nimport lib;\n§"),
    ],
)
def test_where_an_import_goes(title, before, after):
    function = "function f() {\n  const _ = $0lib.far();\n}\n"
    after = after.replace("§", function.replace("$0", ""))
    assert_gives(title, before.replace("§", function), after, LIBRARY)


def test_each_module_that_has_the_name_is_offered_and_none_preferred():
    actions = offered(fixture("function f() { $0far(); }", LIBRARY))
    assert [(action.title, action.is_preferred) for action in actions] == [
        ("Import `far` from `deep`", False),
        ("Import `far` from `lib`", False),
    ]


def test_the_standard_library_is_searched():
    assert titles("const A = $0sqrt(2.0);") == ["Import `sqrt` from `std.math`"]
    assert "Import `std.math`" in titles("const A = $0math.sqrt(2.0);")
    assert titles("function f(v: $0Vec<u8>) {}") == ["Import `Vec` from `std.collections`"]


def test_an_error_from_another_module_is_imported():
    before = "import lib { far };\nfunction f() -> i32 { return $0check far(); }\n"
    after = "import lib { far, Far };\nfunction f() -> i32 error Far { return check far(); }\n"
    assert_gives("Declare the error `Far`", before, after, LIBRARY)


def test_an_effect_is_declared_by_callers_in_other_files():
    user = "import main { f };\npub function g() { f(); }\nfunction h() effects [io] { g(); }\n"
    changed = apply("Declare", 'pub function f() { $0println(""); }\n', {"user.fe": user})
    assert changed["user.fe"] == user.replace("g() {", "g() effects [io] {")


@pytest.mark.parametrize(
    "text",
    [
        'function f() -> i32 { $0println(""); return 1; }\nconst A = f();',
        "function f() -> i32 { return $0check save(); }\nconst A: () -> i32 = f;",
        "function f() -> i32 { return $0save(); }",
        "function f(m: $0Mark) { const _ = Dot; }",
        "const A = 1;\nfunction f() { $0A = 2; }",
        "function f(s: String) -> i32 { return $0s; }",
        "function f(c: Cell) { if $0c {} }",
    ],
)
def test_no_fix_is_better_than_one_that_breaks_something(text):
    case = fixture(DECLARATIONS + text, LIBRARY)
    assert len(case.codes()) == 1
    assert offered(case) == []


def test_a_lossless_cast_comes_first_and_is_preferred():
    actions = offered(fixture("function f(a: u8, b: i64) -> Bool { return a < $0b; }"))
    assert [(action.title, action.is_preferred) for action in actions] == [
        ("Cast `a` to `i64`", True),
        ("Cast `b` to `u8` (may change the value)", False),
    ]


def test_the_inner_match_is_completed_first():
    text = "function f(a: Bool, b: Bool) { match a { true -> match b { true -> $0{}; }; } }"
    inner, outer = offered(fixture(text))
    assert (inner.diagnostic.start, outer.diagnostic.start) == (text.index("match b"), 31)


def test_an_ignored_warning_has_no_fix():
    case = fixture("function f() { const $0spare = 1; }")
    assert [action.title for action in offered(case)] == ["Rename to `_spare`"]
    case.workspace.levels["unused-binding"] = "ignore"
    assert offered(case) == []


def test_one_trial_leaves_the_next_action_whole():
    text = DECLARATIONS + 'function f() -> i32 { $0println(""); return check save()$0; }\n'
    changed = apply("Declare the error", text + 'const _A = 1;\ntest "t" { print_i32(f()); }\n')
    assert "print_i32(check f())" in changed["main.fe"]


def test_a_comparison_inside_another_is_grouped():
    program = "function f(a: i32, b: Bool) {{ if b == {} {{}} }}"
    assert_gives("Change to", program.format("!$0a"), program.format("(a == 0)"))


def test_a_call_that_is_matched_against_an_error_gets_no_check():
    caller = "function k() { match g() { err Full {} -> {} _ -> {} } }"
    program = "error Full {}\nfunction g() -> i32 { return $0err Full {}; }\n" + caller
    assert apply("Declare the error", program)["main.fe"].endswith(caller)


def test_missing_arms_import_the_errors_that_they_tell_apart():
    others = {
        "a.fe": "pub error Gone {} pub error Late {} pub function f() error (Gone | Late) {}",
        "b.fe": "pub error Gone { n: i32 } pub function g() error Gone {}",
    }
    main = """import a { f };
import b { g };
function h(c: Bool) {
  $0match (if c { f() } else { g() }) {
    ok { _ } -> {}
    err Late {} -> {}
  }
}
"""
    text = apply("Add missing arms", main, others)["main.fe"]
    assert text.startswith("import a { f, Gone };\nimport b { g, Gone as Gone2 };\n")
    assert "Gone2 { n }" in text and text.count('panic("todo")') == 2
