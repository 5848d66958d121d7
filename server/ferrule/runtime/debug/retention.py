"""Keeps dead values in sight, unless that would change how a program's time grows.

An ordinary run lets go of a value at its last use, so that it can be changed without a copy (see
`copy_on_write.py`). A debugger must still show it. But to keep the old `state` in

    while running { state = step(state); }

is to copy it at each turn. So in a debugged build, each spot that would let go of a variable has a
*gate*, which is shut at first, and copies are counted. When they have used up an allowance, the
collection just copied becomes a *suspect*, and each gate looks at its variable once more. It opens
if that holds a suspect. So only a large value that is copied over and over goes out of sight, and
only where the program has no more use for it. Each stop shuts all the gates again.
"""

import ast
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

from ferrule.runtime import copy_on_write
from ferrule.runtime.copy_on_write import duplicate
from ferrule.runtime.debug.frames import values_in
from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.lowering.lowerer import Lowerer
from ferrule.runtime.values import Value
from ferrule.runtime.views import Box, Lens, Window

_ALLOWANCE = 10_000_000
"""How many elements may be copied between two stops, before anything is let go of."""
_FURTHER_ALLOWANCE = 1_000_000
_LARGE = 32
LONG_TEXT = 4096
_BYTES_PER_ELEMENT = 32
"""This much of a string is as quick to copy as one element of a list."""
_MOST_PARTS_SEARCHED = 300


class Retention:
    def __init__(self) -> None:
        self.has_let_go = False
        # The names of the variables that breakpoints read, whose gates never open.
        self.pinned: frozenset[str] = frozenset()
        # Whether each gate is open or is to look at its variable. Compiled code reads this.
        self._asks: list[bool] = []
        # For each gate, the names of its variables, by their identifiers.
        self._variables: list[dict[str, str]] = []
        self._open: set[int] = set()
        self._suspects: set[int] = set()
        self._suspects_text = False
        self._allowance = _ALLOWANCE

    def gate(self, lowerer: Lowerer, variables: dict[str, str]) -> py.Expression:
        """A test for whether to let go of these variables, or of a part of one."""
        number = len(self._variables)
        self._variables.append(variables)
        self._asks.append(False)
        asks = py.item(lowerer.embedded(self._asks), number)
        return py.all_of([asks, lowerer.call(self._is_open, number)])

    def shut_gates(self) -> None:
        self._asks[:] = [False] * len(self._asks)
        self._open, self._suspects, self._suspects_text = set(), set(), False
        self._allowance = _ALLOWANCE

    @contextmanager
    def counting_copies(self) -> Iterator[None]:
        """Surrounds both compiling and running, as each looks `duplicate` up in its module."""
        copy_on_write.duplicate = self._duplicate
        try:
            yield
        finally:
            copy_on_write.duplicate = duplicate

    def count_text(self, length: int) -> None:
        """A long string is about to be copied, to have more put after it."""
        self._suspects_text |= self._spend(length // _BYTES_PER_ELEMENT)

    def _duplicate(self, container: Value) -> Value:
        copy = duplicate(container)
        if len(copy) > _LARGE and (self._spend(len(copy)) or id(container) in self._suspects):
            self._suspects.add(id(copy))
        return copy

    def _spend(self, elements: int) -> bool:
        """Whether that used up the allowance."""
        self._allowance -= elements
        if self._allowance >= 0:
            return False
        self._allowance = _FURTHER_ALLOWANCE
        self._suspects.clear()
        self._asks[:] = [True] * len(self._asks)
        return True

    def _is_open(self, gate: int) -> bool:
        if gate in self._open:
            return True
        variables, values = self._variables[gate], values_in(sys._getframe(1))
        held = [values.get(identifier) for identifier in variables]
        is_open = self.pinned.isdisjoint(variables.values()) and self._holds_suspect(held)
        self._asks[gate] = is_open
        if is_open:
            self._open.add(gate)
            self.has_let_go = True
        return is_open

    def _holds_suspect(self, parts: list[Value]) -> bool:
        for part in parts:  # The list grows as it is read, so the search is breadth first.
            if id(part) in self._suspects:
                return True
            if self._suspects_text and isinstance(part, str) and len(part) > LONG_TEXT:
                return True
            if (room := _MOST_PARTS_SEARCHED - len(parts)) > 0:
                parts += islice(parts_of(part), room)
        return False


def parts_of(value: Value) -> Iterator[Value]:
    """What a value refers to directly. A closure refers to what it has captured."""
    if isinstance(value, list | tuple | dict):
        return iter(value.values() if isinstance(value, dict) else value)
    if isinstance(value, Box | Window):
        return iter([value.value if isinstance(value, Box) else value.items])
    return iter(
        [value.box] if isinstance(value, Lens) else getattr(value, "__defaults__", None) or ()
    )


def own_nodes(statements: list[py.Statement]) -> list[ast.AST]:
    """The nodes of this code, without those of the functions that it defines."""
    nodes: list[ast.AST] = [*statements]
    for node in nodes:
        if not isinstance(node, ast.FunctionDef):
            nodes += ast.iter_child_nodes(node)
    return nodes
