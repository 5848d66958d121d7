"""An error is hidden only behind one that is shown."""

import pytest

from tests.support import fixture


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("function even(n: i32) { return n == 0 || even(n - 2); }", 1),
        ("function f(n: i32) { const r = f(n); return r == r; }", 1),
        (
            "function a(n: i32) { return n == 0 || b(n - 1); }\n"
            "function b(n: i32) { return n != 0 && a(n - 1); }\n"
            "function f(s: i32?) -> i32 { if a(4) && s != null { return s; } return 0; }",
            2,
        ),
    ],
)
def test_a_recursive_function_without_a_result_type(text, count):
    assert fixture(text).codes() == ["type-mismatch"] * count
