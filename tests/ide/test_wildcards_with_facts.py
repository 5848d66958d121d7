"""What a `_` stands for in the editor, where facts rule some values out."""

import pytest

from tests.ide.actions.support import assert_gives, titles
from tests.ide.test_hover import shown

EXPAND = "Expand `_` into what it matches"


def in_body(body):
    return (
        "type Light = | Red | Amber | Green;\n"
        f"function f(light: Light, n: u8, m: Light?) {{\n  {body}\n}}\n"
    )


@pytest.mark.parametrize(
    ("body", "patterns"),
    [
        ("if light == Red { return; } match light {\n    Amber -> {};\n    @ -> {};\n  }", "Green"),
        ("match n % 4 {\n    0 -> {};\n    @ -> {};\n  }", "1..=3"),
        ("match ({ light, half: n / 128 }) { { half: 0, .. } -> {} { half: @, .. } -> {} }", "1"),
    ],
)
def test_it_expands_to_what_the_facts_allow(body, patterns):
    assert_gives(EXPAND, in_body(body.replace("@", "$0_")), in_body(body.replace("@", patterns)))


def test_it_stays_where_the_facts_leave_it_nothing():
    assert EXPAND not in titles(in_body("match n % 2 { 0 -> {} 1 -> {} $0_ -> {} }"))


def test_hover_inside_a_pattern():
    body = """if match m { Some { value: Red } -> { return; } }
  match m { Some { value: $0_ } -> {} None -> {} }"""
    assert shown(in_body(body)) == ["_: Light", "Reached by Amber and Green."]
