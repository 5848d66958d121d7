import json
from itertools import product
from pathlib import Path

from ferrule.language import precedence
from ferrule.syntax import ast
from ferrule.syntax.parsing import parse_item

GRAMMAR = Path(__file__).parents[2] / "grammar-treesitter/src/node-types.json"


def operators_of(kind):
    node = next(each for each in json.loads(GRAMMAR.read_text()) if each["type"] == kind)
    return {each["type"] for each in node["fields"]["operator"]["types"]}


def parsed(expression):
    item = parse_item(f"const X = {expression};")
    assert not item.diagnostics
    return item.declarations[0].value


def test_the_table_has_the_operators_of_the_grammar():
    assert set(precedence.BINARY) == operators_of("binary_expression")


def test_every_pair_of_operators_groups_as_the_table_says():
    for first, second in product(precedence.BINARY, repeat=2):
        groups_left = precedence.BINARY[first] >= precedence.BINARY[second]
        root = parsed(f"1 {first} 2 {second} 3")
        assert isinstance(root.left, ast.Binary) == groups_left, (first, second)


def test_the_other_levels_lie_on_either_side_of_the_binary_operators():
    assert min(precedence.BINARY.values()) > precedence.LOOSEST
    assert isinstance(parsed("a || b .. c || d"), ast.Range)
    assert max(precedence.BINARY.values()) < precedence.PREFIX < precedence.POSTFIX
    for prefix in ["-", "!", "~", "check "]:
        assert isinstance(parsed(f"{prefix}a * b"), ast.Binary)
        assert isinstance(parsed(f"{prefix}a.b[0]()"), ast.Unary | ast.Check)
