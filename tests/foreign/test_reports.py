"""What is said about foreign forms, where there is no fix, and what stays plain Ferrule."""

import pytest

from ferrule.ide.hover import hover
from ferrule.ide.markup import as_plain_text
from ferrule.syntax.parsing import parse_item
from tests.foreign.support import errors, fixed
from tests.runtime.support import output_of
from tests.support import fixture, run_ferrule
from tests.support.ide import at_cursor

WORDS = ["let", "mut", "say", "try", "catch", "loop", "switch", "case", "default", "range"]
WORDS += ["fn", "func", "matches", "fallthrough"]
DECLARATIONS = """
error Bad {}
type Trio = | Trio { a: i32, b: i32, c: i32 };
function load() -> i32 error Bad { 1 }
"""


def in_function(body):
    return f"{DECLARATIONS}function f(n: i32) -> i32 error Bad effects [io] {{\n{body}\n}}\n"


@pytest.mark.parametrize("word", WORDS)
def test_no_word_is_reserved(word):
    text = """
        type W = { W: i32 };
        error Bad {}
        function W<T>(W: T) -> T { W }
        function load() -> Bool error Bad { true }
        function uses() -> i32 error Bad {
          const n = W<i32>(1) + W (2);
          { var W = [1, 2]; W[0] = 5; W = [W[0], 2]; if W.len > 1 { W; } }
          { const W = load(); if check W { check map_error load() using (W => W); } }
          { const W = 3; W - 1; W --1; const r = W { W }; const s = { W, n }; r.W + s.W; }
          for W in [1] { match W { W where W > 0 -> {} W -> { W; } } }
          const maybe: i32? = None;
          return (n);
        }
        function main() effects [io] { println(format("{}", uses().value)); }
    """
    assert output_of(text.replace("W", word)) == "3\n"


def test_a_programs_own_names_win():
    text = """
        type Outcome = | Ok | Err;
        function say(n: i32) {}
        function main() { const fmt = { Println: say }; fmt.Println(1); say(2); const _ = Ok; }
    """
    assert fixture(text).codes() == []


def test_valid_code_never_loads_the_rewrites(tmp_path):
    (tmp_path / "a.fe").write_text("function main() { var let = 1; let = let + 1; }")
    done = run_ferrule("check", tmp_path, environment={"PYTHONPROFILEIMPORTTIME": "1"})
    assert "ferrule.syntax.parsing" in done.stderr
    assert ".foreign" not in done.stderr


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ("try { if n > 0 { return 1; } n } catch { e } { 0 }", "this `return` can't leave"),
        ("const m = try { n } catch { e } { e.code; }; m", "`n` alone can't trap"),
        ("try { check load() } catch { e } { 0 }", "this `check` can't leave"),
        ("while true { try { break; } catch { e } {} } 0", "this `break` can't leave"),
        ("try { return 1; } catch { e } { return 2; } n", "leaves the function"),
        ("match load() { ok { v } { return 1; } err { e } { return 2; } } n", "leaves the"),
        ("const attempt = 1; try { attempt / n } catch { e } { 0 }", "`attempt` of its own"),
        ("var m = load().value.clone(); const format = 1; say m; m", "`format` of its own"),
        (
            "var m: i32? = None; if m != null { return try { m + 1 } catch { e } { 0 }; } 0",
            "forget that `m`",
        ),
        ('say "{{n}}"; n', "no plain expression"),
        ('say "{n:.2}"; n', "no plain expression"),
        ("switch n { case 1: fallthrough; } n", "can only end a case"),
        ("switch n { case 1: if n > 0 { fallthrough; } case 2: } n", "can only end a case"),
        ("switch n { case 1: load(); case 2: break; } n", "runs on into the next"),
        ("switch n { case 1: { load(); break; } case 2: load(); default: } n", "runs on into"),
        ("switch (n) { case 1: case 2: return 1; } n", "runs on into the next"),
        ("switch (n) { case 1: if n > 0 { break; } default: return 1; } n", "runs on into"),
        ("switch n { default: default: } n", "more than one `default`"),
        ("while true { switch n { _ -> break; } } n", "`break` leaves the loop"),
        ("switch (Trio { a: 1, b: 2, c: 3 }) { case Trio { a, b, c }: return a; } n", "binds"),
        ('say("{n}"); n', "println(format("),
        ("a, b := load(); a + b", "one record"),
        ("const a = 1; a, b := n, a; a + b", "one record"),
        ("return n, true;", "return { value: a"),
        ("match (Trio { a: 1, b: 2, c: 3 }) { Trio(a, b) -> a + b; }", "has 3 fields"),
        ("match (Trio { a: 1, b: 2, c: 3 }) { Trio(a, .., c) -> a + c; }", "has 3 fields"),
        ("const t = Trio(1, 2); n", "has 3 fields: `a`, `b` and `c`"),
        ('const m = for { in: [n], as: "x" } { return x } n', "map(items"),
        ('let m = filter { in: [n], as: "x" } { return x > 0 } n', "filter(items"),
        ('let m = loop { in: n, times: 2, as: "x" } { return x } n', "repeat(start"),
        ("const g = fn(x) { x }; g(n)", "needs a type"),
        ('const g = func() (i32, Bool) { panic("") }; n', "return a record"),
    ],
)
def test_what_has_no_sure_rewrite_is_explained(body, reason):
    [report] = errors(fixture(in_function(body)))
    assert (report.code, report.fixes) == ("foreign-syntax", ())
    assert reason in " ".join([report.help, *report.notes])


def test_try_has_no_fix_where_its_type_has_no_name():
    other = "pub type Key = { n: i32 }; pub function key() -> Key { { n: 1 } }"
    text = "import keys { key }; function f() { try { key() } catch { e } { key() }; }"
    [report] = errors(fixture(text, {"keys.fe": other}))
    assert report.fixes == ()


@pytest.mark.parametrize(
    ("body", "code", "place"),
    [
        ('let a: i32 = "s"; a', "type-mismatch", '"s"'),
        ("let a = 1; n = a; a", "assign-to-const", "n"),
        ("n += 1; n", "assign-to-const", "n"),
        ('say "{nn} and {n}"; n', "unknown-name", "nn"),
        ("n ? 1 : 2", "non-bool-condition", "n"),
        ("match n { 0 => 1, 1 => 2 }", "non-exhaustive-match", "match n"),
        ('switch n { case "a": return 1; } n', "type-mismatch", '"a"'),
        ("switch n { case 1: return 1; }", "missing-return", "f"),
        ("if v := n; v > 0 {} v", "unknown-name", "v"),
        ("for i := 0; i < n; i += j {} n", "unknown-name", "j"),
        ("try { n } catch e { e.cod.len; 0 }", "unknown-field", "cod"),
        ("const t = Trio(1, 2, true); n", "type-mismatch", "true"),
        ("const r: { a: i32 } = { ...{ a: true } }; n", "type-mismatch", "{ a: true }"),
    ],
)
def test_the_rest_is_still_checked(body, code, place):
    program = fixture(in_function(body))
    found = errors(program)
    others = [each for each in found if each.code != "foreign-syntax"]
    assert len(found) > len(others)
    assert [(each.code, program.document.text[each.start : each.end]) for each in others] == [
        (code, place)
    ]


def test_a_real_syntax_error_is_reported_beside_the_forms():
    program = fixture(in_function("let a = 1;\nconst c = 2\nreturn match a { _ => c };"))
    assert [(each.message.split(",")[0], bool(each.fixes)) for each in errors(program)] == [
        ("a name that keeps its value is declared with `const`", True),
        ("expected `;` after this declaration", True),
        ("an arm is written with `->`", True),
    ]


@pytest.mark.parametrize("line", ["for x", "for", "match n { 0 -> load(n,", "n ?"])
def test_half_typed_ferrule_is_not_called_foreign(line):
    assert set(fixture(in_function(f"  {line}\n  return n;")).codes()) == {"syntax-error"}


def test_no_fix_for_ferrule_reaches_into_a_foreign_form():
    gap, _ = errors(fixture(in_function("match n { 0 => 1 }")))
    assert (gap.code, gap.fixes) == ("non-exhaustive-match", ())
    _, gap = errors(fixture(in_function("let a = n;\nmatch a { 0 -> 1; }")))
    assert gap.fixes


@pytest.mark.parametrize(
    ("body", "shown"),
    [
        ('say "twice {$0n * 2}"; n', "n: i32"),
        ("if let Ok(v) = lo$0ad() { return v; } n", "function load()"),
        ("for i := u8(0); $0i < 9; i += 2 { continue; } n", "i: u8"),
        ("switch n { default: case 1: m := n; return $0m; } n", "m: i32"),
        ("try { 1 } catch { $0e } { 0 }", "e: Trap"),
    ],
)
def test_hover_works_inside_a_form(body, shown):
    _, cursor = at_cursor(in_function(body))
    assert shown in as_plain_text(hover(cursor).blocks)


def test_long_chains_are_ordinary():
    chain = "".join(f"n === {number} ? {number} : " for number in range(300))
    assert fixed(in_function(f"{chain}0")).count("else if") == 299


def test_each_form_in_a_nest_is_reported():
    chain = "".join(f"if v := {number}; v > n {{}} else " for number in range(12))
    assert len(parse_item(f"function f(n: i32) {{ {chain}{{}} }}").diagnostics) == 12
