"""Keeps dead values in sight, unless that would change how a program's time grows.

An ordinary run lets go of a value at its last use, so that it can be changed without a copy (see
`copy_on_write.py`). A debugger must still show it. But to keep the old `state` in

    while running { state = step(state); }

is to copy it at each turn. So in a debugged build, each spot that would let go of a variable has a
*gate*, which is shut at first, and copies are counted. When they have used up an allowance, the
gates open for those variables on the stack that hold what is being copied. Even then a spot keeps
its variable the first time that it is passed, as one after the loop would gain nothing. So only a
large value that is copied over and over goes out of sight, and only where the program has no more
use for it. Each stop shuts all the gates again.
"""

import sys
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count, islice

from ferrule.runtime import copy_on_write
from ferrule.runtime.copy_on_write import duplicate
from ferrule.runtime.debug.frames import Scopes, calls_from, values_in
from ferrule.runtime.lowering.lowerer import identifier_of
from ferrule.runtime.lowering.storage import Storage
from ferrule.runtime.values import Value
from ferrule.runtime.views import Box, Lens, Window
from ferrule.semantic.model.symbols import Local

LONG_TEXT = 4096
_LARGE = 32
_ALLOWANCE = 10_000_000
"""How many elements may be copied between two stops, before anything is let go of."""
_FURTHER_ALLOWANCE = 500_000
_BYTES_PER_ELEMENT = 8
_MOST_CALLS_SEARCHED = 100
_MOST_PARTS_SEARCHED = 10_000


class Retention:
    def __init__(self, scopes: Scopes) -> None:
        # Whether each gate is open. Compiled code reads this.
        self.is_open: list[bool] = []
        # The spots that have been passed with their gates open.
        self.passed: set[int] = set()
        self.spots = count()
        self.has_let_go = False
        # The names of the variables that breakpoints read, whose gates never open.
        self.pinned: frozenset[str] = frozenset()
        self._scopes = scopes
        self._gates: defaultdict[Storage, dict[Local, int]] = defaultdict(dict)
        self._allowance, self._next_allowance = _ALLOWANCE, _FURTHER_ALLOWANCE

    def gate(self, storage: Storage, local: Local) -> int:
        """The number that all the gates of a variable share."""
        gates = self._gates[storage]
        if local not in gates:
            gates[local] = len(self.is_open)
            self.is_open.append(False)
        return gates[local]

    def shut_gates(self) -> None:
        for gate in range(len(self.is_open)):
            self.is_open[gate] = False
        self.passed.clear()
        self._allowance, self._next_allowance = _ALLOWANCE, _FURTHER_ALLOWANCE

    @contextmanager
    def counting_copies(self) -> Iterator[None]:
        """Surrounds both compiling and running, as each looks `duplicate` up in its module."""
        copy_on_write.duplicate = self._duplicate
        try:
            yield
        finally:
            copy_on_write.duplicate = duplicate

    def count_text(self, text: str) -> None:
        """A long string is about to be copied, to have more put after it."""
        self._spend(len(text) // _BYTES_PER_ELEMENT, text)

    def _duplicate(self, container: Value) -> Value:
        if len(container) > _LARGE:
            self._spend(len(container), container)
        return duplicate(container)

    def _spend(self, elements: int, copied: Value) -> None:
        self._allowance -= elements
        if self._allowance >= 0:
            return
        gates = list(self._gates_around(copied))
        for gate in gates:
            self.is_open[gate] = self.has_let_go = True
        # An ordinary run may make these copies too, and then searching only costs time.
        self._next_allowance = _FURTHER_ALLOWANCE if gates else 2 * self._next_allowance
        self._allowance = self._next_allowance

    def _gates_around(self, copied: Value) -> Iterator[int]:
        calls = islice(calls_from(sys._getframe(), self._scopes), _MOST_CALLS_SEARCHED)
        for scope, call in {call.scope: call for call in reversed(list(calls))}.items():
            values = values_in(call.frame)
            for local, gate in self._gates[scope.storage].items():
                may_open = not self.is_open[gate] and local.name not in self.pinned
                if may_open and _holds(values.get(identifier_of(local)), copied):
                    yield gate


def _holds(value: Value, wanted: Value) -> bool:
    parts = [value]
    for part in parts:  # The list grows as it is read, so the search is breadth first.
        if part is wanted:
            return True
        parts += islice(parts_of(part), _MOST_PARTS_SEARCHED - len(parts))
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
