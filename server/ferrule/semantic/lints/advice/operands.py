"""Advice on an operand that another language would take: a map in brackets, a chained `<`."""

from ferrule.semantic.lints.advice.mistake import Advice, Mistake
from ferrule.semantic.model.declared_types import NamedType
from ferrule.syntax import ast

_ORDERS = ("<", "<=", ">", ">=")


def map_as_sequence(mistake: Mistake) -> Advice | None:
    node = mistake.node
    parent = mistake.parent_of(node)
    if isinstance(parent, ast.For) and _is_map(mistake, node):
        return mistake.from_table("walk `$0.keys()`, `$0.values()` or `$0.entries()`", node, [node])
    if not isinstance(parent, ast.Index) or not _is_map(mistake, parent.value):
        return None
    outer = mistake.parent_of(parent)
    entry, values = "write `$0.get($1)`, or `$0.get_or($1, …)`", [parent.value, parent.index]
    if isinstance(outer, ast.Assignment) and outer.target is parent:
        entry, values = "write `$0.insert($1, $2)`", [*values, outer.value]
    return mistake.from_table(entry, parent, values)._replace(cause=f"index at {parent.end}")


def chained_comparison(mistake: Mistake) -> Advice | None:
    for node in reversed(mistake.path[-2:]):
        left = node.left if isinstance(node, ast.Binary) and node.operator in _ORDERS else None
        if (
            isinstance(node, ast.Binary)
            and isinstance(left, ast.Binary)
            and left.operator in _ORDERS
        ):
            entry = f"comparisons don't chain: write `$0 && $1 {node.operator} $2`"
            advice = mistake.from_table(entry, node, [left, left.right, node.right])
            return advice._replace(cause=f"chain at {node.start}")
    return None


def _is_map(mistake: Mistake, node: ast.Node) -> bool:
    type = mistake.analysis.types.get(node) if isinstance(node, ast.Expression) else None
    return (
        isinstance(type, NamedType)
        and type.symbol.name == "HashMap"
        and bool(type.symbol.item.module.standard_name)
    )
