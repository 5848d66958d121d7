"""What the standard library adds to the language is served like any other name."""

import pytest

from ferrule.ide.completion.dispatch import complete
from ferrule.ide.hover import hover
from ferrule.ide.markup import as_plain_text
from ferrule.source.edits import Edit
from tests.support import fixture
from tests.support.ide import at_cursor

HEAD = """import std.collections { Vec };
import std.math;
import std.mem;
import std.text;
const WIDTH: usize = 3;
function f(n: u8, o: i32?, r: Result<i32, IoError>, rows: Vec<Vec<i32>>) {
"""


def in_body(body):
    return at_cursor(f"{HEAD}  {body}\n}}\n")


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("u8.$0MAX;", "The largest `u8`."),
        ("match n { 0..=u8.$0MAX -> {} }", "u8 = 255"),
        ("match n { u8.$0MIN -> {} _ -> {} }", "u8 = 0"),
        ("o.$0value_or(1);", "or `fallback` if there is none"),
        ('r.$0expect("");', "`message` and the error"),
        ("rows[0].$0len;", "len: usize"),
        ("const $0part = rows[0][1..];", "part: View<i32>"),
        ("const _: Array<u8, 2 * $0WIDTH> = [0; 6];", "const WIDTH: usize = 3"),
        ("const $0cells = [0; 2 * WIDTH];", "Array<i32, 6>"),
        ("mem.$0compare([1], [2]);", "-1, 0 or 1"),
    ],
)
def test_hover(body, expected):
    assert expected in as_plain_text(hover(in_body(body)[1]).blocks)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("i64.$0", "MAX MIN"),
        ("match n { u8.$0 }", "MAX MIN"),
        ("match n { 0..=u8.$0 }", "MAX MIN"),
        ("o.$0", "value_or expect"),
        ("r.$0", "value_or expect"),
        ("rows[0].$0", "push len"),
        ("mem.$0", "copy set zero secure_zero compare"),
        ("math.$0", "wrapping_mul checked_add"),
        ("text.$0", "fixed hex"),
        ("const _: Array<u8, 2 * W$0> = [0; 6];", "WIDTH"),
    ],
)
def test_completion(body, expected):
    found, cursor = in_body(body)
    labels = {each.label for each in complete(found.workspace, cursor).suggestions}
    assert labels >= set(expected.split())


def test_a_length_follows_an_edit_to_a_constant_that_it_reaches_through_another():
    text = "const A = 2;\nconst B = A * 2;\nfunction f(a: Array<u8, B + 1>) -> Array<u8, 5> { a }\n"
    opened = fixture(text)
    assert opened.codes() == []
    opened.document.edit(Edit(10, 11, "3"))
    assert opened.codes() == ["type-mismatch"]
