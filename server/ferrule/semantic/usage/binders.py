"""The names that a pattern binds, each with the part of the matched value that it takes."""

from typing import NamedTuple

from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.members import maybe_payload, result_parts
from ferrule.semantic.model.places import ELEMENT, PAYLOAD
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.model.types import ViewType
from ferrule.syntax import ast
from ferrule.syntax.walk import children


class Binder(NamedTuple):
    name: ast.Name
    path: tuple[str, ...]
    is_in_view: bool
    """Whether the part is an element of a view, which the matched value doesn't own."""


def binders(
    analysis: Analysis, node: ast.Node, path: tuple[str, ...] = (), is_in_view: bool = False
) -> list[Binder]:
    if isinstance(node, ast.Name):
        is_local = isinstance(analysis.definitions.get(node), Local)
        return [Binder(node, path, is_in_view)] if is_local else []
    found, type = [], analysis.types.get(node)
    if isinstance(node, ast.ConstructorPattern):
        has_payload = maybe_payload(type) or result_parts(type)
        for field in node.fields:
            step = PAYLOAD if has_payload else field.name.text
            found += binders(analysis, field.pattern, (*path, step), is_in_view)
        return found
    if isinstance(node, ast.ArrayPattern):
        path, is_in_view = (*path, ELEMENT), is_in_view or isinstance(type, ViewType)
    for part in children(node):
        found += binders(analysis, part, path, is_in_view)
    return found
