from itertools import product

import pytest

from ferrule.semantic.reachability import check
from ferrule.semantic.reachability.matches import check_site
from tests.support import fixture


@pytest.mark.parametrize(
    ("type", "patterns"),
    [
        ("Bool?", ["Some { value }", "Some { value: true }", "null", "None", "rest"]),
        ("Result<u8, Never>", ["ok { .. }", "err { .. }", "_"]),
        ("{ on: Bool }", ["{ on }", "{ on: true }", "_"]),
        ("u8", ["1", "0x01", "2", "_"]),
        ("f32", ["16777216", "16777217", "_"]),
    ],
)
def test_a_skipped_match_has_nothing_to_report(monkeypatch, type, patterns):
    lists = [arms for count in range(4) for arms in product(patterns, repeat=count)]
    uses = [f"match s {{ {' '.join(f'{arm} -> 0;' for arm in arms)} }}" for arms in lists]
    uses += [f"if match s {{ {pattern} -> {{}} }}" for pattern in patterns]
    uses += [f"const ({p}) = s{rest};" for p in patterns for rest in ("", " else { return; }")]
    source = "".join(f"function f{n}(s: {type}) {{ {use} }}\n" for n, use in enumerate(uses))
    with_fast_path = fixture(source).diagnostics()
    monkeypatch.setattr(check, "can_skip_match", lambda *_: False)
    assert with_fast_path == fixture(source).diagnostics()


@pytest.mark.parametrize(
    ("type", "arms"),
    [
        ("u8", ["n where n < 0", "n where n < 9", "_ where s >= 9", "n where n != 9", "_"]),
        ("u8", ["n where n == 0", "n where n <= 0", "n where k > 0", "n where n < 256", "n"]),
        ("i8", ["n where n > 126", "n where n == 127", "1 where s > 1", "n where n < 127", "_"]),
        ("U", ["A { x } where x > k + 1", "A { x } where x > k", "A { .. } | B", "B", "_"]),
        ("U", ["A { x } where x >= k * 2", "A { x } where x > x + 1", "A { x }", "B | B", "_"]),
        ("U", ["A { x } where x > k - 1", "B where k > 255", "A { x } where x < k + 1", "B", "_"]),
        ("U", ["A { .. } | B where k == 3", "B where k == 3", "A { .. } | B", "A { x }", "_"]),
    ],
)
def test_a_skipped_match_with_guards_has_nothing_to_report(monkeypatch, type, arms):
    lists = [chosen for count in (2, 3) for chosen in product(arms, repeat=count)]
    uses = [f"match s {{ {' '.join(f'{arm} -> 0;' for arm in chosen)} }}" for chosen in lists]
    source = "type U = | A { x: u8 } | B;\n" + "".join(
        f"function f{n}(s: {type}, k: u8) {{ {use} }}\n" for n, use in enumerate(uses)
    )
    skipped, can_skip = [], check.can_skip_match

    def note(analysis, site):
        if can_skip(analysis, site):
            skipped.append(site)
            assert check_site(analysis, site) == [], analysis.parsed.text
        return True

    monkeypatch.setattr(check, "can_skip_match", note)
    found = fixture(source).diagnostics()
    assert not {"syntax-error", "internal-error"} & {each.code for each in found}
    assert skipped


DECLARATIONS = """
    type One = | Only;
    const ON = true; const OFF = false; const ZERO: u8 = 0; const TOP: u8 = 255;
"""


@pytest.mark.parametrize(
    ("type", "operand", "constants"),
    [
        ("u8", "s", ["0", "1", "255", "(0)", "ZERO", "TOP"]),
        ("i8", "s", ["-128", "0", "127"]),
        ("Char", "s", ["'\\0'", "'a'"]),
        ("View<u8>", "s.len", ["0", "1"]),
        ("Bool", "s", ["true", "OFF"]),
        ("One", "s", ["Only"]),
        ("Never?", "s", ["null"]),
        ("u8?", "s", ["null"]),
    ],
)
def test_a_skipped_if_has_nothing_to_report(monkeypatch, type, operand, constants):
    """A lone `else` is judged where its `if` only compares variables with constants."""
    pairs = [pair for each in constants for pair in [(operand, each), (each, operand)]]
    tests = [f"{a} {is_} {b}" for a, b in pairs for is_ in ("<", "<=", ">", ">=", "==", "!=")]
    forms = ["@", "!(@)", "!!(@)", "@ || !(@)", "ON && @", "!OFF && (@)", "b && @", "(@) == true"]
    conditions = [form.replace("@", test) for form in forms for test in tests]
    uses = [f"if {condition} {{}} else {{}}" for condition in conditions]
    source = DECLARATIONS + f"function f(s: {type}, b: Bool) {{\n" + "\n".join(uses) + "\n}"

    def dead_branches():
        found = fixture(source).diagnostics()
        assert "syntax-error" not in [each.code for each in found]
        lines = [source[: each.start].count("\n") for each in found if "branch" in each.code]
        return [source.split("\n")[line] for line in lines]

    with_fast_path = dead_branches()
    monkeypatch.setattr(check, "can_skip_if", lambda *_: False)
    assert with_fast_path == dead_branches() != []
