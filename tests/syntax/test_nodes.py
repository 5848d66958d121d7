import tomllib

from ferrule.syntax import ast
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
