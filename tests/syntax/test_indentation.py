import pytest

from ferrule.source.indentation import indentation_step

CASES = {
    "spaces": ("function f() {\n    g();\n}", "    "),
    "tabs": ("function f() {\n\tif a {\n\t\tg();\n\t}\n}", "\t"),
    "one line": ("function f() { g(); }", "  "),
    "wrapped parameters": ("function f(\n        a: i32) {\n    g();\n}", "    "),
    "aligned parameters": ("function f(a: i32,\n           b: i32) {\n   g();\n}", "   "),
    "wrapped clause": ("function f()\n  effects [io] {\n    g();\n}", "    "),
    "indented item": ("  function f() {\n      g();\n  }", "    "),
    "block in a call": ("const A = f(\n    P {\n        x: 1,\n    },\n);", "    "),
    "two blocks on a line": ("function f() { match a {\n    _ -> 1;\n} }", "    "),
    "comments first": ("function f() { // }\n// a\n /* b\n  c */\n\n    g();\n}", "    "),
    "documentation": ("/** a {\n * b\n } */\nfunction f() {\n    g();\n}", "    "),
    "long string": ('function f() { g("{\n a\n}", \'"\');\n    g();\n}', "    "),
    "unclosed block": ("function f() {\n    g();", "    "),
    "no block": ("const A = [\n    1,\n];", "    "),
}


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(("text", "step"), CASES.values(), ids=CASES)
def test_the_step_is_what_a_block_adds(text, step, ending):
    assert indentation_step(text.replace("\n", ending)) == step
