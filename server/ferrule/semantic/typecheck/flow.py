"""What is known at one point of a body: whether it is reached, and which `T?`s hold a value."""

from typing import NamedTuple

from ferrule.semantic.model.symbols import Local, Symbol
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants

UNREACHED = 0
IN_DOUBT = 1
"""After a mistake that may have been meant to diverge, such as a misspelt `panic`."""
REACHED = 2

Path = tuple[Symbol, tuple[str, ...]]
"""A local or a constant, and the fields to follow from it."""


class State(NamedTuple):
    reach: int
    not_none: frozenset[Path]


DEAD_END = State(UNREACHED, frozenset())


class Flow:
    __slots__ = ("reach", "not_none", "_owner", "_assigned_by_closures")

    def __init__(self, owner: ast.Node) -> None:
        self.reach = REACHED
        self.not_none: frozenset[Path] = frozenset()
        self._owner = owner
        self._assigned_by_closures: set[str] | None = None

    def save(self) -> State:
        return State(self.reach, self.not_none)

    def restore(self, state: State) -> None:
        self.reach, self.not_none = state

    def forget(self, assigned: Path) -> None:
        """Forgets what an assignment to this place may change."""
        if self.not_none:
            root, fields = assigned
            self.not_none -= {
                path
                for path in self.not_none
                if path[0] is root and path[1][: len(fields)] == fields
            }

    def forget_assigned_in(self, node: ast.Node) -> None:
        """For code that may run again or later: a loop, or what is deferred."""
        if self._knows_variables():
            self._forget_names(_assigned_names(node))

    def forget_all_assigned(self) -> None:
        """For a closure's body, which may run after any assignment in the function."""
        self.forget_assigned_in(self._owner)

    def forget_assigned_by_closures(self) -> None:
        if not self._knows_variables():
            return
        if self._assigned_by_closures is None:
            closures = [node for node in descendants(self._owner) if isinstance(node, ast.Closure)]
            self._assigned_by_closures = set().union(*map(_assigned_names, closures))
        self._forget_names(self._assigned_by_closures)

    def _knows_variables(self) -> bool:
        return bool(self.not_none) and any(_is_variable(root) for root, _ in self.not_none)

    def _forget_names(self, names: set[str]) -> None:
        self.not_none -= {
            path for path in self.not_none if _is_variable(path[0]) and path[0].name in names
        }


def merged(first: State, second: State) -> State:
    """What holds where two paths meet."""
    if first.reach != second.reach:
        return first if first.reach > second.reach else second
    if first.not_none is second.not_none:
        return first
    return State(first.reach, first.not_none & second.not_none)


def _is_variable(symbol: Symbol) -> bool:
    return isinstance(symbol, Local) and symbol.is_mutable


def _assigned_names(root: ast.Node) -> set[str]:
    """By name, as the code isn't resolved yet: a hidden variable may be forgotten needlessly."""
    names = set()
    for node in descendants(root):
        if isinstance(node, ast.Assignment | ast.InoutArgument):
            place = node.target if isinstance(node, ast.Assignment) else node.place
            while isinstance(place, ast.FieldAccess | ast.Parenthesized):
                place = place.value if isinstance(place, ast.FieldAccess) else place.inner
            if isinstance(place, ast.Name):
                names.add(place.text)
    return names
