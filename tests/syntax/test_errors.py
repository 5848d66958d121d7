"""A syntax error says what was expected, and stays within its item."""

import random
import re

import pytest

from ferrule.syntax.grammar import parse
from ferrule.syntax.recovery.repair import repair
from tests.support import fixture
from tests.support.programs import INVENTORY

BELOW = '\nfunction below() -> i32 {\n  return "a }";\n}\n'


def reported(text):
    found = fixture(text).diagnostics()
    return [
        (text[each.start : each.end], each.message) for each in found if each.severity == "error"
    ]


@pytest.mark.parametrize(
    ("line", "span", "message"),
    [
        ("match n {\n    0 -> 1\n    _ -> 2;\n  }", "1", "expected `;` after this arm"),
        ("const a = n + ;", ";", "expected an expression, found `;`"),
        ("const a = n", "n", "expected `;` after this declaration"),
        ("const a =", "=", "expected an expression after `=`"),
        ("const a: = 1;", "=", "expected a type, found `=`"),
        ("var a: i32;", "i32", "expected `=` and a value"),
        ("n.", ".", "expected a field name after `.`"),
        ("f(n", "n", "expected `)` to close the `(`"),
        ("f(", "(", "expected `)` to close the `(`"),
        ("const a = [1 2];", "1", "expected `,` between elements"),
        ("if n > 0 {\n    f(n);", "{", "expected `}` to close this `{`"),
        ("if n > 0\n    f(n);\n  }", "0", "expected `{` to open the body"),
        ("if n > 0 {\n    f(n);\n  }\n  }", "}", "unexpected `}`"),
        ("match {\n    0 -> 1;\n    _ -> 2;\n  }", "{", "expected an expression, found `{`"),
        ("match n {\n    ze\n  }", "ze", "expected `->` and the arm's body after this pattern"),
        ("cosnt a = 1;\n  f(a);", "cosnt", "expected `const`, found `cosnt`"),
        ('format("a);', '"a', 'expected `"` to close this string'),
        ("/* a note", "/*", "expected `*/` to close this comment"),
        ("format(“a b”);", "“", 'expected a straight quote `"`, found the curly quote `“`'),
        ("f(n\u200b);", "\u200b", "unexpected character `\u200b` (U+200B, zero width space)"),
        ("f(1u8);", "1u8", "`1u8` is not a number: write `u8(1)`"),
        ("f(0b12);", "0b12", "`0b12` is not a number"),
        ('format("\\x80");', "\\x80", "`\\x80` is past `\\x7F`: write `\\u{80}`"),
        ("const c = '\\u{D800}';", "\\u{D800}", "`\\u{D800}` is not a Unicode character"),
        ("match [n] { [.., 1, ..] -> {} }", "..", "an array pattern has at most one `..`"),
        (
            "if Some { value: n } == None {}",
            "Some { value: n }",
            "expected parentheses around this record, as a `{` here opens the body",
        ),
        (
            "if match n { 0 -> {} 1 -> {} } else {}",
            "1",
            "`if match` takes one arm: for more, use `match`",
        ),
    ],
)
def test_one_mistake_is_one_error(line, span, message):
    text = f'function f(n: i32) -> i32 {{\n  {line}\n  const z = "z";\n  return n;\n}}\n{BELOW}'
    assert reported(text) == [(span, message), ('"a }"', "expected `i32`, found `String`")]


def test_independent_mistakes_are_each_reported():
    text = "function f() -> i32 {\n  const a = 1\n  const b: Bool = 2;\n  const c = 3\n  a + c\n}"
    assert [span for span, _ in reported(text)] == ["1", "2", "3"]


def test_a_function_with_a_broken_body_keeps_its_signature():
    text = 'function f(n: i32) { ) ] ) $ ( [ ( }\nfunction g() { f("a"); }'
    assert reported(text)[1:] == [('"a"', "expected `i32`, found `String`")]


def test_a_broken_header_causes_no_errors_in_its_users():
    text = "type P = { x: i32, y\nfunction f(p: P, q {}\nfunction g(p: P) { f(p.z, 1, 2); }"
    assert [message.split()[0] for _, message in reported(text)] == ["expected", "expected"]


@pytest.mark.parametrize(
    "text",
    [
        'const TEXT = "one\nfunction two() {\nthree";',
        'const TEXT = format("{} {}\n", "two", "three\n" ++ "four\n");',
        "/* one\nfunction two() {\n/* three */ */\nconst A = 1;",
        "function f() -> i32 {\nconst a = 1;\nif a > 0 {\n}\nconst b = 2;\nreturn a + b;\n}",
        "error E {}\nfunction f() -> { a: i32 }\nerror E\n{\nreturn { a: 1 };\n}",
        "pub\nfunction f() {} function g() {} const A = 1; const B = [0; 2];",
        "type T =\n| A { a: i32 }\n| B;\n  const INDENTED = B;",
        "@allow(unused_binding)\n/// Documented.\nfunction f() { const brace = '{'; }",
        "\ufefffunction\xa0f() {\r\xa0\xa0// note\r\treturn;\r}",
        "",
        "// nothing but a comment",
    ],
)
def test_unusual_layouts_are_valid(text):
    assert reported(text) == []


@pytest.mark.parametrize("seed", range(4))
def test_no_slip_hides_or_invents_an_error_below(seed):
    chance = random.Random(seed)
    tokens = list(re.finditer(r"\w+|\S", INVENTORY))
    opened = fixture(INVENTORY + BELOW)
    for _ in range(40):
        start, end = chance.choice(tokens).span()
        slip = chance.choice(["", "", "{", "}", "(", '"', "/*", "'", "["])
        broken = INVENTORY[:start] + slip + INVENTORY[start if slip else end :]
        opened.document.set_text(broken + BELOW)
        below = [each.code for each in opened.diagnostics() if each.start > len(broken)]
        assert below == ["type-mismatch"], broken
        assert "internal-error" not in opened.codes()


def test_a_function_is_repaired_wherever_the_typing_stops():
    head = "function f(input: View<u8>) -> usize {\n  var length: usize = 0;\n"
    rest = """  while length < input.len && passes(input[length]) {
    var step: usize = 1;
    match input[0] {
      1 | 2 -> {}
      n where n > 9 -> { step = weight(n, [1, 2]); }
    }
"""
    for token in re.finditer(r"\w+|&&|->|\S", rest):
        text = head + rest[: token.end()] + "\n"
        assert repair(text, text, parse(text)).root is not None, text
