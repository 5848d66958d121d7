"""A fix is applied, or promised, only after a trial shows that it keeps the meaning."""

import random

import pytest

from ferrule.project import trial
from ferrule.project.autofix import fix_document
from ferrule.project.safe_fixes import with_tried_fixes
from tests.support import fixture


def fixed(source, unsafe=False):
    made = fixture(source)
    fix_document(made.workspace, made.document, unsafe)
    return made.document.text


def promised(source):
    made = fixture(source)
    diagnostics = with_tried_fixes(made.document, made.diagnostics())
    return sum(fix.applicability != "manual" for each in diagnostics for fix in each.fixes)


NEEDED = {
    "a literal's type": "function f() { const _x = match true { _ -> 1; false -> 2.5; }; }",
    "a constant's type": "pub const X = match true { _ -> 1; false -> 2.5; };",
    "a constant's refinement": """
        type Digit = u8 where self < 10;
        const ONE: Digit = 1;
        const MANY: u8 = 30;
        pub const X = match true { _ -> ONE; false -> MANY; };""",
    "a hidden `panic`": """
        function panic(why: String) {}
        function f() { unreachable!(); }""",
    "a type argument": """
        function none<T>() -> T? { return None; }
        function f(a: u8?) { const _x = match true { _ -> None; false -> a; }; }""",
    "the only failure under `use error`": """
        error E {}
        use error E;
        function f(c: Bool) -> i32 { return match c { _ -> 1; true -> return err E {}; }; }""",
    "a closure's effects": """
        function f(c: Bool) {
          const _g = function() { match c { _ -> {} true -> { println(""); } } };
        }""",
    "the way out of a loop": """
        function f(c: Bool) {
          const _x = { match c { _ -> return; true -> 1; } };
        }""",
    "an unsafe removal's type": """
        function f(n: i32) { const _x = match n { _ -> 1; _ where 1 / n > 0 -> 2.5; }; }""",
    "a guard that Rust tries again": """
        function f() -> i32 { return match [0, 5] { [n, _] | [_, n] if n > 0 => n, _ => 1, }; }""",
    "a guard after `matches`": """
        function f() { if [0, 5] matches [n, _] | [_, n] if n > 0 {} }""",
    "a counter's type": """
        type usize = u8;
        function f() { for i, x := range 0..3 {} }""",
    "a write that ends a narrowing": """
        function f(inout x: i32?) {
          if x != null { match 0 { _ -> {} 1 -> { x = None; } } const _y = format("{}", x); }
        }""",
    "a branch that goes on": """
        function f(x: i32?) { if x == null { match 0 { _ -> { return; } 1 -> {} } }
          const _y = format("{}", x); }""",
    "a type that a mistake hides": "function f() { const _x = match 0 { _ -> 1; 1 -> half; }; }",
    "an effect that Rust repeats": """
        function g() -> Bool effects [io] { println(""); return false; }
        function f(a: Array<i32, 2>) -> i32 effects [io] {
          return match a { [0, _] | [_, 0] if g() => 0, _ => 1, };
        }""",
}


@pytest.mark.parametrize("name", NEEDED)
def test_a_fix_that_would_change_something_is_neither_applied_nor_promised(name):
    made = fixture(NEEDED[name])
    assert {"unreachable-arm", "redundant-guard", "foreign-syntax"} & set(made.codes())
    assert fixed(NEEDED[name], unsafe=True) == made.document.text
    assert promised(NEEDED[name]) == 0


def test_a_guard_that_narrows_stays():
    arms = "_ where x == null -> 0; _ where x != null -> x + 1; _ -> 2;"
    made = fixture(fixed(f"function f(x: i32?) -> i32 {{ return match 0 {{ {arms} }}; }}"))
    assert "where x != null" in made.document.text
    assert set(made.codes()) <= {"redundant-guard"}


def test_a_guard_over_distinct_variants_is_rewritten():
    source = """type S = | A { n: i32 } | B { n: i32 };
    function f(s: S) -> i32 { return match s { A { n } | B { n } if n > 0 => n, _ => 1, }; }"""
    assert "where n > 0 -> n;" in fixed(source)


def test_a_foreign_form_does_not_excuse_its_neighbours():
    arms = "_ where x == null -> 0; _ where x != null -> x + 1; _ -> 2;"
    body = f"const _r: Result<u8, u8> = Ok(1); return match 0 {{ {arms} }};"
    after = fixed(f"function f(x: i32?) -> i32 {{ {body} }}")
    assert "ok 1" in after and "where x != null" in after


def test_a_generic_function_is_fixed():
    source = "function f<T>(c: Bool, a: T?) -> T? { return match c { _ -> a; true -> None; }; }"
    assert "None" not in fixed(source)


def test_of_two_arms_that_decide_a_type_one_stays():
    source = "function f() { const _x = match 0 { _ -> 1; 1 -> 2.5; 2 -> 3.5; }; }"
    assert promised(source) == 1
    assert fixed(source).count(".5") == 1


@pytest.mark.parametrize("seed", range(20))
def test_exactly_the_harmless_arms_go(seed):
    chance = random.Random(seed)
    values = [chance.choice(["2", "2", "2.5"]) for _ in range(chance.randint(1, 12))]
    lines = [f"const _x = match c {{ _ -> 1; true -> {value}; }};" for value in values]
    source = "function f(c: Bool) {\n" + "\n".join(f"{{ {each} }}" for each in lines) + "\n}"
    after = fixed(source)
    assert after.count("true ->") == after.count("true -> 2.5") == values.count("2.5")
    assert promised(source) == values.count("2")


def test_many_fixes_in_one_item_take_one_trial(monkeypatch):
    checks = []
    check_item = trial.check_item
    monkeypatch.setattr(trial, "check_item", lambda *a: checks.append(a) or check_item(*a))
    body = "match c { _ -> {} true -> {} }\n" * 100
    assert "true" not in fixed(f"function f(c: Bool) {{\n{body}}}")
    assert len(checks) == 1


def test_refused_fixes_in_a_long_function_do_not_hold_up_the_others():
    line = "{{ const _x = match c {{ _ -> 1; true -> {}; }}; }}\n"
    body = (line.format(2.5) + line.format(2) * 9) * 20
    assert fixed(f"function f(c: Bool) {{\n{body}}}").count("true") == 20
