"""Each mistake of a newcomer gets one error, which shows the Ferrule way."""

import re

import pytest

from ferrule.project.autofix import fix_document
from ferrule.semantic.lints.advice import equivalents
from tests.foreign import mistakes
from tests.foreign.support import comments_of, errors
from tests.runtime.support import output_of
from tests.support import fixture

CASES = [case for table in mistakes.tables() for case in mistakes.read(table)]


def outcome(text):
    """What a user sees, in the notation of the tables."""
    program = fixture(text)
    lines = []
    for each in program.diagnostics():
        if each.code != "unused-binding":
            lines += [f"! {each.code}: {each.message}", *[f"? {each.help}"] * bool(each.help)]
    fix_document(program.workspace, program.document, unsafe=False)
    if program.document.text != text:
        assert comments_of(text) <= comments_of(program.document.text)
        left = errors(program)
        lines.append(f"= leaves {left[0].message}" if left else "= fixed")
    return lines


@pytest.mark.parametrize("case", CASES, ids=lambda case: " ".join(case.code.split())[:50])
def test_a_mistake_gets_one_error(case):
    assert [line[0] for line in case.expected].count("!") == 1
    assert outcome(case.program) == case.expected


@pytest.mark.parametrize(
    ("body", "output"),
    [
        ('for (int i = 1; i <= 3; i++) { print(f"{i},"); }', "1,2,3,"),
        ("for (var i = 6; i > 0; i -= 2) { if i == 4 { continue; } print(`${i};`); }", "6;2;"),
        ("var n = 2; for (var i = 0; i < 2; i++) { i = i + 1; n = n * 5; } print(str(n));", "10"),
        ('const n = 3; print!("{}", not n == 2 and not false);', "true"),
        ("const n = 1; print(str(-n as i64 * 2 if n > 0 else 7));", "-2"),
        ("int xs[3] = {4, 5, 6}; print(xs[1:].length.toString());", "2"),
        ("print('say \"hi\"');", 'say "hi"'),
        ('const n = 2; print("n" + n * 3 + "," + n);', "n6,2"),
        ('const n = 2; print(n + 1 + "!");', "3!"),
        ('let n = 1; n += 2; print!("{n} {} {n}", n + 1);', "3 4 3"),
        ('for (i = 0; i < 2; i++) { printf("%d;", i); }', "0;1;"),
        ('const n = 3; for i in range(n - 2, n) { print("%d." % i); }', "1.2."),
        ("const xs = []int{7}; print(str(!xs.is_empty() == true));", "true"),
    ],
)
def test_a_fix_keeps_what_was_meant(body, output):
    program = fixture(f"function main() effects [io] {{\n  {body}\n}}\n")
    fix_document(program.workspace, program.document, unsafe=False)
    assert output_of(program.document.text) == output


@pytest.mark.parametrize(
    "body",
    [
        "var n = 3; for (var i = 0; i < n; i++) { n = n - 1; }",
        "const o: i32? = None; const n = o ?? read_char();",
        'const n = "é".length;',
        "const x = 300.0; const n = x as u8;",
        'const s = "x" + 1.0;',
        "const o: i32? = Some { value: 0 }; const n = o || 1;",
    ],
)
def test_a_fix_that_may_change_the_meaning_is_left_for_review(body):
    [error] = errors(fixture(f"function main() effects [io] {{\n  {body}\n}}\n"))
    assert [fix.applicability for fix in error.fixes] == ["manual"]


def test_the_rest_of_an_item_is_still_checked():
    text = """
        enum Colour { Red, Green }
        var total = 0;
        function f(c: Colour, n: i32) {
          const wide: Bool = n as i64;
          total = "none";
          match c { Red -> {} }
        }
    """
    assert [each.code for each in errors(fixture(text))] == [
        *("foreign-syntax", "foreign-syntax"),
        *("type-mismatch", "foreign-syntax", "type-mismatch", "non-exhaustive-match"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "function main()\n  var n = 1;\n  var k = n;\n}",
        "function f(n: i32) -> i32 {\n  return match n\n    _ -> 1;\n  };\n}",
        "type T =\n  | A { a: i32\n  | B { b: i32 };",
        "function f(n:\n  return 1;\n}",
        "function f() {\n  item in [1] {}\n}",
    ],
)
def test_a_slip_in_ferrule_is_not_taken_for_a_habit(text):
    found = errors(fixture(text))
    assert {each.code for each in found} == {"syntax-error"}
    assert not any("stray" in each.message for each in found)


@pytest.mark.parametrize(
    "line", ["const a = n $ 1, 2;", "match n, n { _ -> {} }", "var a b c d e;"]
)
def test_no_far_fetched_token_is_named(line):
    [error] = errors(fixture(f"function f(n: i32) {{\n  {line}\n}}"))
    assert not re.search(r"expected (`[=(>]`,|something)", error.message)


def test_the_advice_names_only_what_the_library_has():
    tables = [table for table in vars(equivalents).values() if isinstance(table, dict)]
    entries = " ".join(
        entry for table in tables for entry in table.values() if isinstance(entry, str)
    )
    named = set(re.findall(r"(?<![\w.])(text|math|mem)\.(\w+)", entries))
    assert len(named) > 40
    imports = "".join(
        f"import std.{module} {{ {name} as {module}_{name} }};\n" for module, name in sorted(named)
    )
    assert [each.message for each in errors(fixture(imports))] == []


def test_a_caller_gets_its_own_error_once_its_callee_returns_nothing():
    text = "function add(a: i32) { return a + 1; }\nfunction f() -> i32 { return add(1); }\n"
    program = fixture(text)
    assert [each.start < text.index("\n") for each in errors(program)] == [True]
    program.document.set_text(text.replace("return a + 1;", ""))
    assert [each.message for each in errors(program)] == ["expected `i32`, found `Unit`"]


def test_a_caller_in_another_file_gets_one_error_that_points_to_the_callee():
    program = fixture(
        "import sums { add };\nfunction f() -> i32 { const n = add(1); return add(n) + 1; }",
        {"sums.fe": "pub function add(a: i32) { return a + 1; }"},
    )
    [error] = errors(program)
    assert error.message == "`add` returns a value, but has no result type"
    assert [each.message for each in error.related] == ["`add` is declared here"]


@pytest.mark.parametrize(
    "body", ["if n == nil { return 0; } return other;", "const a: i32 = n; if n {} return 0;"]
)
def test_a_faulty_test_excuses_only_later_uses_of_what_it_tests(body):
    found = errors(fixture(f"function f(n: i32?, other: i32?) -> i32 {{ {body} }}"))
    assert [each.code for each in found].count("type-mismatch") == 1


def test_a_let_that_a_later_variable_hides_stays_constant():
    program = fixture("function f() -> i32 { let n = 1; let mut n = n; n = n + 1; n }")
    fix_document(program.workspace, program.document, unsafe=False)
    assert "const n = 1; var n = n;" in program.document.text


def test_a_help_never_quotes_a_stand_in():
    found = fixture("function f(n: i32) -> i32\n  var x = n;\n  x **= 2;\n  return x;\n}\n")
    helps = [each.help for each in found.diagnostics() if each.help]
    assert helps
    assert all(each.isprintable() for each in helps)
