import pytest

from tests.support import fixture


def body(expression):
    return f"function f(n: i32) -> i32 {{ return {expression}; }}\nconst BELOW: i32 = true;\n"


@pytest.mark.parametrize(
    "expression",
    [
        "(" * 200 + "n" + ")" * 200,
        "".join(f"if n > {i} {{ " for i in range(199)) + "1" + " } else { 0 }" * 199,
        " + ".join(["n"] * 2_000),
        " + ".join(["1"] * 2_000) + " + n",
        "n" + ".clone()" * 2_000,
        " else ".join(f"if n == {i} {{ {i} }}" for i in range(1_000)) + " else { 0 }",
    ],
    ids=["parentheses", "blocks", "sum", "literal sum", "calls", "else if"],
)
def test_deep_code_within_the_limits_is_ordinary(expression):
    assert fixture(body(expression)).codes() == ["type-mismatch"]


@pytest.mark.parametrize(
    "expression",
    [
        "(" * 201 + "n" + ")" * 201,
        "[" * 50_000,
        "-" * 300 + "n",
        " + ".join(["n"] * 10_002),
        "!" * 1_100_000,
    ],
    ids=["parentheses", "unclosed", "prefixes", "chain", "tokens"],
)
def test_past_a_limit_the_rest_of_the_file_is_still_checked(expression):
    assert fixture(body(expression)).codes() == ["limit-exceeded", "type-mismatch"]


def test_long_chains_of_declarations_and_the_cycles_in_them():
    chain = "".join(f"const A{n} = A{n + 1};\ntype T{n} = T{n + 1};\n" for n in range(1_000))
    assert fixture(chain + "const A1000 = 1;\ntype T1000 = u8;").codes() == []
    cycles = fixture(chain + "const A1000 = A999;\ntype T1000 = T998;")
    assert cycles.codes() == ["recursive-definition"] * 5


def test_a_huge_literal_is_out_of_range():
    found, _ = fixture(body("9" * 10_000)).diagnostics()
    assert found.code == "literal-out-of-range"
    assert len(found.message) < 100


def test_a_huge_name_is_not_quoted_whole():
    found, _ = fixture(body("x" * 100_000)).diagnostics()
    assert (found.code, len(found.message)) == ("unknown-name", 2_001)


def test_a_huge_buffer_is_refused_until_it_shrinks():
    opened = fixture("const A: i32 = true;")
    opened.document.set_text(opened.document.text + " " * (16 << 20))
    assert opened.codes() == ["limit-exceeded"]
    opened.document.set_text("const A: i32 = true;")
    assert opened.codes() == ["type-mismatch"]
