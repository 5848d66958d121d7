"""The host of a debugged program, which tells the debugger of traps and of waits."""

import io
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import TextIO

from ferrule.runtime.debug.watches import HARMLESS_EFFECTS
from ferrule.runtime.host import Budgets, Host
from ferrule.runtime.traps import CATCHABLE, BudgetExceeded
from ferrule.runtime.unwinding import run_deferred
from ferrule.runtime.values import Value

Function = Callable[..., Value]
Waiting = Callable[[], AbstractContextManager[None]]

_WAITING_EFFECTS = frozenset(["fs", "net"])


class DebugHost(Host):
    def __init__(
        self,
        stdin: io.BufferedIOBase,
        stdout: TextIO,
        stderr: TextIO,
        on_trap: Callable[[BaseException], None],
        waiting: Waiting,
    ) -> None:
        """`on_trap` hears of each trap that nothing will catch, before any `defer` has run."""
        super().__init__(_WaitedFor(stdin, waiting), stdout, stderr, Budgets())
        self.is_in_watch = False
        self._on_trap = on_trap
        self._waiting = waiting
        self._attempts = 0
        self._noticed: set[BaseException] = set()

    @contextmanager
    def running(self) -> Iterator[None]:
        with super().running():
            try:
                yield
            except CATCHABLE as error:
                self._notice(error)
                raise

    def guarded(self, name: str, effects: frozenset[str], function: Function) -> Function:
        def attempt(action: Function) -> Value:
            self._attempts += 1
            try:
                return function(action)
            finally:
                self._attempts -= 1

        def perform(*arguments: Value) -> Value:
            # The checker refuses an effect in a watch, but a stored closure may hide one.
            if self.is_in_watch:
                raise BudgetExceeded(f"a watch can't call `{name}`")
            if not may_wait:
                return function(*arguments)
            with self._waiting():
                return function(*arguments)

        may_wait = name == "Clock.sleep" or bool(effects & _WAITING_EFFECTS)
        return attempt if name == "attempt" else perform if effects - HARMLESS_EFFECTS else function

    def run_deferred(self, actions: list[Callable[[], object]]) -> None:
        if isinstance(leaving := sys.exception(), CATCHABLE):
            self._notice(leaving)
        if len(actions) > 1:  # Those after one that traps would run before the trap is seen.
            actions[:] = map(self._noticing, actions)
        run_deferred(actions)

    def _noticing(self, action: Callable[[], object]) -> Callable[[], object]:
        def run() -> None:
            try:
                action()
            except CATCHABLE as error:
                self._notice(error)
                raise

        return run

    def _notice(self, error: BaseException) -> None:
        if not self._attempts and not self.is_in_watch and error not in self._noticed:
            self._on_trap(error)
            self._noticed.add(error)


class _WaitedFor(io.BufferedIOBase):
    def __init__(self, stream: io.BufferedIOBase, waiting: Waiting) -> None:
        self._stream = stream
        self._waiting = waiting

    def read1(self, size: int = -1, /) -> bytes:
        with self._waiting():
            return self._stream.read1(size)
