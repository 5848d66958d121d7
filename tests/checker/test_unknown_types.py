"""The rule that `tests/conftest.py` holds every test to can fail, and knows a fair excuse."""

from ferrule.semantic.model.types import UNKNOWN
from ferrule.semantic.typecheck.rules import RULES
from ferrule.syntax import ast
from tests.support import fixture


def test_a_rule_that_gives_up_silently_is_caught(silent_unknowns, monkeypatch):
    monkeypatch.setitem(RULES, ast.CharacterLiteral, lambda *_: UNKNOWN)
    source = "function f() -> u8 { return 'a'; } function unrelated() -> u8 { return true; }"
    assert fixture(source.replace("} f", "}\nf")).codes() == ["type-mismatch"]
    assert silent_unknowns == ["'a'"]
    silent_unknowns.clear()


def test_an_error_in_what_an_item_uses_explains_it(silent_unknowns):
    main = "import shapes { origin };\nfunction f() -> u8 { return origin().x; }"
    shapes = "pub type Point = { x: Nope };\npub function origin() -> Point { return { x: 1 }; }"
    assert fixture(main, {"shapes.fe": shapes}).codes() == []
    assert silent_unknowns == []
