"""Runs a program, and stops it at breakpoints, steps, pauses and traps.

The program has a thread to itself, on which it calls the hooks here. To *stop*, that thread tells
the listener and waits. Another thread, the *controller*, then reads the stack, evaluates watches,
and resumes it. A program that is waiting for input or asleep counts as stopped as soon as it is
paused, and is held when it wakes.

A step remembers the calls that were on the stack. A step over ends at the next probe in one of
those, and a step out at the next in one of them but the innermost.
"""

import io
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from types import FrameType
from typing import Literal, NamedTuple, Protocol, TextIO

from ferrule.runtime.debug.breakpoints import Breakpoint
from ferrule.runtime.debug.build import DebugProgram
from ferrule.runtime.debug.frames import Call, Scopes, calls_from, calls_left_by
from ferrule.runtime.debug.host import DebugHost
from ferrule.runtime.debug.probes import UNLISTED, Hooks, Probes
from ferrule.runtime.debug.retention import Retention
from ferrule.runtime.debug.watches import WatchError, Watches
from ferrule.runtime.execution import Outcome
from ferrule.runtime.host import MAX_CALL_DEPTH
from ferrule.runtime.program import Program
from ferrule.runtime.traps import BudgetExceeded, Trap, stack_of, trap_of
from ferrule.runtime.values import Value
from ferrule.semantic.model.symbols import Module
from ferrule.semantic.model.types import Type

Reason = Literal["entry", "breakpoint", "step", "pause", "trap"]
Motion = Literal["continue", "in", "over", "out"]

WATCH_SECONDS = 3.0
_SPARE_DEPTH = 5000
"""Room for the debugger's own calls on a stack that has overflowed."""


class Stop(NamedTuple):
    reason: Reason
    stack: list[Call]
    """The innermost call comes first."""
    breakpoints: tuple[Breakpoint, ...] = ()
    trap: Trap | None = None
    returned: tuple[Value, Type] | None = None
    """The result of the call that a step has just left."""


class Listener(Protocol):
    def stopped(self, stop: Stop) -> None: ...

    def logged(self, breakpoint: Breakpoint, message: str) -> None: ...

    def failed(self, breakpoint: Breakpoint, message: str) -> None: ...


class _Step(NamedTuple):
    reason: Reason
    enters_calls: bool
    frames: frozenset[FrameType] = frozenset()
    callers: frozenset[FrameType] = frozenset()
    """Those of `frames` that the step may return to."""
    numbers: frozenset[int] = frozenset()
    """The probes in the code of `frames`."""


class Debugger:
    def __init__(
        self,
        module: Module,
        listener: Listener,
        stdin: io.BufferedIOBase,
        stdout: TextIO,
        stderr: TextIO,
    ) -> None:
        self.stop: Stop | None = None
        self.stops_on_entry = False
        self.stops_on_traps = True
        self._listener = listener
        self._scopes: Scopes = {}
        self._probes, self._retention = Probes(module), Retention(self._scopes)
        self._host = DebugHost(stdin, stdout, stderr, self._trapped, self._waiting)
        callbacks = self._reached, self._returned, self._host.run_deferred, self._started
        hooks = Hooks(self._probes, self._retention, self._scopes, *callbacks)
        self._program = DebugProgram(module, self._host, hooks)
        self._watches = Watches(self._program)
        self._breakpoints: dict[int, list[Breakpoint]] = {}
        self._step: _Step | None = None
        # The frame of the built-in that the program is waiting in, if it is.
        self._waiter: FrameType | None = None
        # This guards the state here, and the checker, which two threads must not use at once.
        self.lock = threading.Condition()
        self._is_abandoned = False
        self._deadline = 0.0
        self._timer: threading.Timer | None = None

    def compile(self, build: Callable[[Program], Callable[[], Outcome]]) -> Callable[[], Outcome]:
        """Gives the function to call on the program's thread."""
        with self._retention.counting_copies():
            return self._retention.counting_copies()(build(self._program))

    def set_breakpoints(self, breakpoints: list[Breakpoint]) -> None:
        """Replaces them all."""
        table: dict[int, list[Breakpoint]] = {}
        for each in breakpoints:
            if each.position and not each.problem:
                number = self._probes.number_of(each.position.item, each.position.point)
                table.setdefault(number, []).append(each)
        table.pop(UNLISTED, None)
        with self.lock:
            self._breakpoints = table
            self._retention.pinned = frozenset(name for at in breakpoints for name in at.names())
            self._retention.shut_gates()
            self._arm()

    def pause(self) -> None:
        with self.lock:
            if self.stop is None and self._waiter is not None:
                self._announce(Stop("pause", list(calls_from(self._waiter, self._scopes))))
            elif self.stop is None:
                self._step = _Step("pause", True)
                self._arm()

    def resume(self, motion: Motion) -> None:
        with self.lock:
            if self.stop is not None and motion != "continue":
                self._step = self._step_from(self.stop.stack, motion)
            self.stop = None
            self._arm()
            self.lock.notify_all()

    def abandon(self) -> None:
        """Holds the program for good at its next probe. Nothing deferred runs, as after Ctrl-C."""
        with self.lock:
            self._is_abandoned, self._breakpoints = True, {}
            self.pause()

    def evaluate(self, text: str, call: Call, expected: Type | None = None) -> tuple[Value, Type]:
        """Only while the program is stopped, or on its thread. Raises `WatchError`."""
        with self.lock:
            self._host.is_in_watch, self._deadline = True, time.monotonic() + WATCH_SECONDS
            if self._timer is None:
                self._start_timer()
            try:
                return self._watches.evaluate(text, call, expected)
            finally:
                self._host.is_in_watch = False
                if time.monotonic() > self._deadline:
                    self._arm()

    def _start_timer(self) -> None:
        """One timer serves many watches, as a condition may be evaluated at every turn."""

        def expire() -> None:
            if self._host.is_in_watch and time.monotonic() > self._deadline:
                self._probes.arm_all()
            self._start_timer()

        self._timer = threading.Timer(WATCH_SECONDS / 10, expire)
        self._timer.daemon = True
        self._timer.start()

    def _step_from(self, stack: list[Call], motion: Motion) -> _Step:
        callers = frozenset([call.frame for call in stack[1:]])
        frames = callers if motion == "out" else callers | {call.frame for call in stack[:1]}
        functions = {call.frame.f_code.co_firstlineno for call in stack}
        items = {self._scopes[line - 1].site.item for line in functions}
        numbers = [number for item in items for number in self._probes.of_items.get(item, ())]
        return _Step("step", motion == "in", frames, callers, frozenset(numbers))

    def _arm(self) -> None:
        if self._step and self._step.enters_calls:
            self._probes.arm_all()
        else:
            self._probes.arm_only({*self._breakpoints, *(self._step.numbers if self._step else ())})

    def _started(self) -> None:
        if self.stops_on_entry:
            with self.lock:
                self._step = _Step("entry", True)
                self._arm()

    def _reached(self, number: int) -> None:
        if self._host.is_in_watch:
            if time.monotonic() > self._deadline:
                raise BudgetExceeded(f"this was given up after {WATCH_SECONDS:g} seconds")
            return
        frame, step = sys._getframe(1), self._step
        breakpoints = self._breakpoints.get(number)
        hits = tuple([at for at in breakpoints if self._stops(at, frame)]) if breakpoints else ()
        if hits:
            self._halt(Stop("breakpoint", list(calls_from(frame, self._scopes)), hits))
        elif step and self._ends(step, number, frame):
            self._halt(Stop(step.reason, list(calls_from(frame, self._scopes))))

    def _ends(self, step: _Step, number: int, frame: FrameType) -> bool:
        point = self._probes.points[number]
        if point is None:
            return step.reason == "pause"
        if step.enters_calls:
            return True
        calls = islice(calls_from(frame, self._scopes), 1 + point.is_deferred)
        return any(call.frame in step.frames for call in calls)

    def _returned(self, value: Value, type: Type) -> None:
        step, frame = self._step, sys._getframe(1)
        if step is None or self._host.is_in_watch:
            return
        if next(calls_from(frame, self._scopes)).frame in step.callers:
            self._halt(Stop("step", list(calls_from(frame, self._scopes)), returned=(value, type)))

    def _stops(self, breakpoint: Breakpoint, frame: FrameType) -> bool:
        call = next(calls_from(frame, self._scopes))

        def evaluate(text: str, expected: Type | None) -> tuple[Value, Type]:
            return self.evaluate(text, call, expected)

        try:
            if not breakpoint.is_hit(evaluate):
                return False
        except WatchError as error:
            self._listener.failed(breakpoint, str(error))
            return False
        if breakpoint.rule.log_message:
            self._listener.logged(breakpoint, breakpoint.message(evaluate))
        return not breakpoint.rule.log_message

    def _trapped(self, error: BaseException) -> None:
        if not self.stops_on_traps:
            return
        sys.setrecursionlimit(MAX_CALL_DEPTH + _SPARE_DEPTH)
        trap = trap_of(error, stack_of(error, self._host.sites))
        self._halt(Stop("trap", list(calls_left_by(error, self._scopes)), trap=trap))

    @contextmanager
    def _waiting(self) -> Iterator[None]:
        with self.lock:
            self._waiter = sys._getframe(2)
            if self._step and self._step.reason == "pause":
                self.pause()
        try:
            yield
        finally:
            with self.lock:
                self._waiter = None
                self.lock.wait_for(lambda: self.stop is None)

    def _halt(self, stop: Stop) -> None:
        with self.lock:
            self._announce(stop)
            self.lock.wait_for(lambda: self.stop is None)

    def _announce(self, stop: Stop) -> None:
        self.stop, self._step = stop, None
        self._retention.shut_gates()
        self._arm()
        if not self._is_abandoned:
            self._listener.stopped(stop)
