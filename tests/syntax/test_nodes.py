import tomllib

import pytest

from ferrule.syntax import ast
from ferrule.syntax.parsing import parse_item
from ferrule.syntax.walk import descendants
from scripts import write_nodes


def test_the_node_classes_are_those_of_the_table():
    assert write_nodes.MODULE.read_text(encoding="utf-8") == write_nodes.module(), (
        "run `make nodes`"
    )


def test_a_base_class_lists_all_its_kinds():
    table = tomllib.loads(write_nodes.TABLE.read_text(encoding="utf-8"))
    for base in table.keys() - {"Node"}:
        kinds = getattr(ast, base).__subclasses__()
        assert [kind.__name__ for kind in kinds] == list(table[base])
        assert not any(kind.__subclasses__() for kind in kinds)


@pytest.mark.parametrize("keyword", ["function", "fn"])
@pytest.mark.parametrize("before", ["", "g(1 2);", "n += 1;"])
@pytest.mark.parametrize(
    ("field", "rest"),
    [
        ("operator_start", "() { BEFORE a /* = */ ^= /* = */ 1; }"),
        ("else_start", "() { BEFORE if a {} else if b {} /* else */ ^else /* else */ {} }"),
        ("effects_at", "<T>() -> T /* where */ ^where T is Copy with cap io: Io { BEFORE }"),
        ("effects_at", "() -> i32^ { BEFORE }"),
        ("parameters_end", "(a: i32)^ -> i32 { BEFORE }"),
        ("arguments_start", "() { BEFORE h /* ( */ ^(1); }"),
        ("arms_start", "() { BEFORE match a /* { */ ^{ _ -> 1; } }"),
    ],
)
def test_an_offset_is_at_its_token_in_valid_broken_and_foreign_code(keyword, before, field, rest):
    marked = f"{keyword} f{rest}".replace("BEFORE", before)
    [declaration] = parse_item(marked.replace("^", "")).declarations
    nodes = [node for node in descendants(declaration) if field in node.__slots__]
    assert getattr(nodes[-1], field) == marked.index("^")
