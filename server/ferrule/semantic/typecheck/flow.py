"""What is known at one point of a body: whether it is reached, and which `T?`s hold a value.

Narrowing runs during typing, so it can't read the usage of code further down. Where that code may
run first, as the end of a loop does, it forgets every variable that the code assigns by name.
"""

from typing import NamedTuple

from ferrule.semantic.model.places import Place, names_assigned_in
from ferrule.semantic.model.symbols import Local
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants

UNREACHED = 0
AFTER_NO_ARMS = 1
"""After a `match` without arms, which nothing gets past, though they may be yet to be written."""
IN_DOUBT = 2
"""After a mistake that may have been meant to diverge, such as a misspelt `panic`."""
REACHED = 3


class State(NamedTuple):
    reach: int
    not_none: frozenset[Place]


DEAD_END = State(UNREACHED, frozenset())


class Flow:
    def __init__(self, owner: ast.Node) -> None:
        self.reach = REACHED
        self.not_none: frozenset[Place] = frozenset()
        self._saved = DEAD_END
        self._owner = owner
        self._assigned_by_closures: set[str] | None = None

    def save(self) -> State:
        saved = self._saved  # Most code changes nothing, so the last state usually serves again.
        if saved.reach != self.reach or saved.not_none is not self.not_none:
            saved = self._saved = State(self.reach, self.not_none)
        return saved

    def restore(self, state: State) -> None:
        self.reach, self.not_none = state.reach, state.not_none

    def forget(self, written: Place) -> None:
        """Forgets what a write to this place may change."""
        if self.not_none:
            self.not_none -= {place for place in self.not_none if written.contains(place)}

    def forget_assigned_in(self, node: ast.Node) -> None:
        """Call this for code that may run again or later: a loop, or what is deferred."""
        if self._knows_variables():
            self._forget_names(names_assigned_in(node))

    def forget_all_assigned(self) -> None:
        """Call this for a closure's body, which may run after any assignment in the function."""
        self.forget_assigned_in(self._owner)

    def forget_assigned_by_closures(self) -> None:
        if not self._knows_variables():
            return
        if self._assigned_by_closures is None:
            closures = [node for node in descendants(self._owner) if isinstance(node, ast.Closure)]
            self._assigned_by_closures = set().union(*map(names_assigned_in, closures))
        self._forget_names(self._assigned_by_closures)

    def _knows_variables(self) -> bool:
        return bool(self.not_none) and any(map(is_in_variable, self.not_none))

    def _forget_names(self, names: set[str]) -> None:
        self.not_none -= {
            place for place in self.not_none if is_in_variable(place) and place.root.name in names
        }


def merged(first: State, second: State) -> State:
    """What holds where two paths meet."""
    if first.reach != second.reach:
        return first if first.reach > second.reach else second
    if first.not_none is second.not_none:
        return first
    return State(first.reach, first.not_none & second.not_none)


def is_in_variable(place: Place) -> bool:
    return isinstance(place.root, Local) and place.root.is_mutable
