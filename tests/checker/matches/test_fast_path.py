from itertools import product

import pytest

from ferrule.semantic.reachability import check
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
def test_the_glance_agrees_with_the_full_analysis(monkeypatch, type, patterns):
    lists = [arms for count in range(4) for arms in product(patterns, repeat=count)]
    uses = [f"match s {{ {' '.join(f'{arm} -> 0;' for arm in arms)} }}" for arms in lists]
    uses += [f"if match s {{ {pattern} -> {{}} }}" for pattern in patterns]
    uses += [f"const ({p}) = s{rest};" for p in patterns for rest in ("", " else { return; }")]
    source = "".join(f"function f{n}(s: {type}) {{ {use} }}\n" for n, use in enumerate(uses))
    at_a_glance = fixture(source).diagnostics()
    monkeypatch.setattr(check, "is_routine_match", lambda *_: False)
    assert at_a_glance == fixture(source).diagnostics()
