"""The host is the world outside a running program: its standard streams, and its budgets."""

import gc
import io
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, NoReturn, TextIO

from ferrule.diagnostics.wording import counted
from ferrule.runtime.traps import BudgetExceeded, Site, Trap
from ferrule.runtime.values import Value

MAX_CALL_DEPTH = 510_000
"""This counts Python frames, of which a call through `map` or `attempt` takes up to five."""
_ALLOCATIONS_PER_COLLECTION = 200_000
"""Values are freed by their counts and seldom make cycles, so the collector may run seldom."""
_ALLOCATIONS_WITHOUT_CYCLES = 20_000_000
"""Where it would find nothing, its walks would only slow a program whose data grows."""
_SECONDS_BETWEEN_SIGNALS = 0.05


class Budgets(NamedTuple):
    max_iterations: int | None = None
    max_time: float | None = None
    max_calls: int | None = None
    denied: frozenset[str] = frozenset()
    """The effects that the run may not use."""


class Host:
    def __init__(
        self, stdin: io.BufferedIOBase, stdout: TextIO, stderr: TextIO, budgets: Budgets
    ) -> None:
        self.stdin = io.BufferedReader(_Input(stdin, stdout))
        self.stdout = stdout
        self.stderr = stderr
        self.budgets = budgets
        self.sites: list[Site] = []
        # Has an entry for each `attempt` or `defer` that could look at any box after a trap.
        self.catchers: list[None] = []
        # Only a box, or the frames of a trap that `attempt` caught, can lead back to itself.
        self.may_make_cycles = False
        self._iterations = 0
        self._calls = 0

    @contextmanager
    def running(self) -> Iterator[None]:
        """Surrounds one run, which starts with the whole of each budget."""
        self._iterations = self._calls = 0
        self.catchers.clear()
        depth, thresholds = sys.getrecursionlimit(), gc.get_threshold()
        sys.setrecursionlimit(MAX_CALL_DEPTH)
        gc.set_threshold(
            _ALLOCATIONS_PER_COLLECTION if self.may_make_cycles else _ALLOCATIONS_WITHOUT_CYCLES
        )
        try:
            with _time_limit(self.budgets.max_time):
                yield
        finally:
            sys.setrecursionlimit(depth)
            gc.set_threshold(*thresholds)

    def count_iteration(self) -> None:
        if self._iterations == self.budgets.max_iterations:
            limit = counted(self._iterations, "iteration")
            raise BudgetExceeded(f"the program needs more than {limit} (`--max-iterations`)")
        self._iterations += 1

    def guarded(
        self, name: str, effects: frozenset[str], function: Callable[..., Value]
    ) -> Callable[..., Value]:
        """Wraps a built-in that has effects, so that its calls are refused or counted."""

        def refuse(*_: Value) -> NoReturn:
            message = f"`{name}` needs `{min(denied)}`, which this run is denied (`--deny`)"
            raise Trap("capability-denied", message)

        def count(*arguments: Value) -> Value:
            if self._calls == self.budgets.max_calls:
                limit = counted(self._calls, "capability call")
                raise BudgetExceeded(f"the program needs more than {limit} (`--max-calls`)")
            self._calls += 1
            return function(*arguments)

        if denied := effects & self.budgets.denied:
            return refuse
        return count if effects and self.budgets.max_calls is not None else function


class _Input(io.RawIOBase):
    """Flushes the output before it waits for input, so that a prompt is seen."""

    def __init__(self, stdin: io.BufferedIOBase, stdout: TextIO) -> None:
        self._stdin = stdin
        self._stdout = stdout

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Value) -> int:
        self._stdout.flush()
        return self._stdin.readinto1(buffer)


@contextmanager
def _time_limit(seconds: float | None) -> Iterator[None]:
    """A signal costs the program nothing, and ends a sleep or a read too."""
    if seconds is None:
        yield
        return

    message = f"the program ran for more than {seconds:g} s (`--max-time`)"
    with (_alarm if hasattr(signal, "setitimer") else _interrupt)(seconds, message):
        yield


@contextmanager
def _alarm(seconds: float, message: str) -> Iterator[None]:
    def expire(*_: object) -> NoReturn:
        signal.setitimer(signal.ITIMER_REAL, 0)
        raise BudgetExceeded(message)

    previous = signal.signal(signal.SIGALRM, expire)
    # The timer repeats, as the handler can't be called while the stack is full.
    signal.setitimer(signal.ITIMER_REAL, seconds, _SECONDS_BETWEEN_SIGNALS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


@contextmanager
def _interrupt(seconds: float, message: str) -> Iterator[None]:
    """Windows has no alarm, so a thread raises the signal of Ctrl-C when the time is up."""
    late, over = threading.Event(), threading.Event()

    def watch() -> None:
        while not over.wait(_SECONDS_BETWEEN_SIGNALS if late.is_set() else seconds):
            late.set()
            signal.raise_signal(signal.SIGINT)

    def expire(*_: object) -> None:
        if not over.is_set():
            over.set()
            raise BudgetExceeded(message) if late.is_set() else KeyboardInterrupt

    previous = signal.signal(signal.SIGINT, expire)
    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        over.set()
        watcher.join()
        signal.signal(signal.SIGINT, previous)
