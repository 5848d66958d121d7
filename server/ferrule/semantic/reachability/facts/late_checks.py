"""Finds the indexes whose bounds are checked only after other code has run.

A place that is written or lent is looked up once all the operands around it have run. So
`v[v.len] = grow(inout v)` succeeds, although the index is out of bounds where it stands.
"""

from ferrule.semantic.model.aliasing import is_repeatable, receiver_of
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.places import route_to
from ferrule.semantic.model.types import ArrayType, FunctionType, ViewType
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants, path_to


def may_grow_before_check(analysis: Analysis, node: ast.Index) -> bool:
    if isinstance(analysis.type_of(node.value), ArrayType | ViewType):
        return False
    for declaration in analysis.parsed.declarations:
        for whole in path_to(declaration, node.index.start):
            if any(node in route_to(place) for place in _places_of(analysis, whole)):
                later = [part for part in descendants(whole) if part.start >= node.value.end]
                if any(_may_write(analysis, part) for part in later):
                    return True
    return False


def _places_of(analysis: Analysis, node: ast.Node) -> list[ast.Expression]:
    if isinstance(node, ast.Assignment):
        return [node.target]
    if isinstance(node, ast.Call):
        places = [each.place for each in node.arguments if isinstance(each, ast.InoutArgument)]
        receiver, type = receiver_of(analysis, node), analysis.types.get(node.callee)
        is_changed = isinstance(type, FunctionType) and any(type.inout[:1])
        return [receiver, *places] if receiver and is_changed else places
    return [node] if isinstance(node, ast.Expression) and node in analysis.borrowed else []


def _may_write(analysis: Analysis, node: ast.Node) -> bool:
    if isinstance(node, ast.Call) and isinstance(analysis.types.get(node.callee), FunctionType):
        return not is_repeatable(analysis, node)
    return isinstance(node, ast.Assignment)
