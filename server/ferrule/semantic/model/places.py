"""Places: the parts of memory that code can name.

A *place* is a variable or a top-level constant, and a path of steps into it. Each part of memory
has one place, however the code spells it. With `r: Row?` known not to be `None`:

    r.cells[i]    and    r.value.cells[j]    are both    Place(r, (PAYLOAD, "cells", ELEMENT))

Indexes aren't told apart, so a place with an `ELEMENT` in its path stands for any of them.
"""

from typing import NamedTuple

from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.members import builtin_fields
from ferrule.semantic.model.symbols import ConstantSymbol, Local
from ferrule.semantic.model.types import Type, ViewType
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants

PAYLOAD = "?"
"""The step to the value inside a `T?` or a `Result`."""
ELEMENT = "[]"
"""The step to an element of an array or of a read-only view."""
POINTEE = "*"
"""The step to an element of a `View<mut T>`, which lies in some other variable's array."""


class Place(NamedTuple):
    root: Local | ConstantSymbol
    path: tuple[str, ...] = ()

    def then(self, step: str) -> "Place":
        return Place(self.root, (*self.path, step))

    def contains(self, other: "Place") -> bool:
        """Whether `other` is this place or a part of it."""
        return self.root is other.root and other.path[: len(self.path)] == self.path

    def overlaps(self, other: "Place") -> bool:
        return self.contains(other) or other.contains(self)

    @property
    def is_exact(self) -> bool:
        """Whether it is one part of memory, rather than any element of something."""
        return ELEMENT not in self.path and POINTEE not in self.path

    @property
    def is_behind_view(self) -> bool:
        return POINTEE in self.path


def place_of(analysis: Analysis, node: ast.Expression) -> Place | None:
    """The place whose value a typed expression has. A temporary, such as a call's, has none."""
    steps = []
    while True:
        if node in analysis.unwrapped:
            steps.append(PAYLOAD)
        root = analysis.symbol_of(node)
        if isinstance(root, Local | ConstantSymbol):
            return Place(root, tuple(reversed(steps)))
        if isinstance(node, ast.Parenthesized):
            node = node.inner
            continue
        if not isinstance(node, ast.FieldAccess | ast.Index):
            return None
        step = _last_step(node, analysis.types.get(node.value))
        if step is None:
            return None
        steps.append(step)
        node = node.value


def route_to(node: ast.Expression) -> list[ast.Expression]:
    """The expressions on the way to a place, from its start: `a`, `a.b` and `a.b[i]`."""
    route = []
    if type(node) is ast.Name:
        return [node]
    while isinstance(node, ast.FieldAccess | ast.Index | ast.Parenthesized):
        if isinstance(node, ast.Parenthesized):
            node = node.inner
        else:
            route.append(node)
            node = node.value
    return [node, *reversed(route)]


def is_slice(node: ast.Node) -> bool:
    return isinstance(node, ast.Index) and isinstance(node.index, ast.Range)


def names_assigned_in(root: ast.Node) -> set[str]:
    """The variables whose exact places the code may write, by name, for code not yet typed.

    A variable that is only hidden by an assigned one is listed too.
    """
    names = set()
    for node in descendants(root):
        if isinstance(node, ast.Assignment | ast.InoutArgument):
            start, *steps = route_to(
                node.target if isinstance(node, ast.Assignment) else node.place
            )
            if isinstance(start, ast.Name) and not any(isinstance(s, ast.Index) for s in steps):
                names.add(start.text)
    return names


def _last_step(node: ast.FieldAccess | ast.Index, owner: Type | None) -> str | None:
    if owner is None or is_slice(node):
        return None
    if isinstance(node, ast.Index):
        return POINTEE if isinstance(owner, ViewType) and owner.is_mutable else ELEMENT
    if node.field.text in builtin_fields(owner):
        return PAYLOAD if node.field.text == "value" else None
    return node.field.text
