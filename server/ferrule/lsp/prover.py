"""Finishes, in a thread, the check of an item whose proofs were too slow for the message loop.

Symbols and caches have no locks, so the threads take turns. The loop has the *turn* except while
it waits for a message. The proof hands it back whenever it calls Z3, and between the matrix's steps
if a message has come. So Z3 runs beside the loop, but Python code never does, and a request doesn't
have to share the interpreter's lock with a large matrix.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from ferrule.coverage.effort import STEPS_OF_SLOW_WORK, Effort, Interrupted, working_with
from ferrule.lsp.inbox import Inbox, Message
from ferrule.project.document import analyse
from ferrule.semantic.model.symbols import Item

_STACK_BYTES = 64 << 20  # On some platforms, a thread's usual stack is too small for Z3.


class ProofNews(Message):
    """Says that a proof is done, or else that it is slow. No client can send this class."""

    def __init__(self, item: Item, is_done: bool) -> None:
        super().__init__()
        self.item = item
        self.is_done = is_done


class Prover:
    """Only the loop's thread may call it."""

    def __init__(self, inbox: Inbox) -> None:
        self._inbox = inbox
        self._turns = _Turns()
        self._proof: _Proof | None = None

    def interrupt_if_outdated(self) -> None:
        if self._proof is not None and self._proof.is_outdated():
            self._interrupt()

    def wait_for_message(self, meanwhile: Item | None, seconds: float | None) -> Message | None:
        """Proves that item, and no other, until a message comes. Link the workspace first."""
        self.interrupt_if_outdated()
        if self._proof is not None and self._proof.item is not meanwhile:
            self._interrupt()
        if self._proof is None and meanwhile is not None:
            self._proof = _Proof(meanwhile, self._turns, self._inbox)
            usual = threading.stack_size(_STACK_BYTES)
            threading.Thread(target=self._proof.run, daemon=True).start()
            threading.stack_size(usual)
        with self._turns.lent_by_loop():
            return self._inbox.take(seconds)

    def _interrupt(self) -> None:
        assert self._proof is not None
        self._proof.interrupt()
        self._proof = None


class _Turns:
    def __init__(self) -> None:
        self._turn = threading.Lock()
        self._turn.acquire()
        self.loop_is_idle = threading.Event()

    @contextmanager
    def lent_by_loop(self) -> Iterator[None]:
        self._turn.release()
        self.loop_is_idle.set()
        try:
            yield
        finally:
            self.loop_is_idle.clear()
            self._turn.acquire()

    def take(self) -> None:
        self.loop_is_idle.wait()
        self._turn.acquire()

    def give_back(self) -> None:
        self._turn.release()


class _Proof(Effort):
    has_editor = True

    def __init__(self, item: Item, turns: _Turns, inbox: Inbox) -> None:
        self.item = item
        self._state = item.parsed, item.module.revision
        self._turns = turns
        self._inbox = inbox
        self._is_over = False
        self._steps = 0
        self._interrupt_solver: Callable[[], None] | None = None

    def is_outdated(self) -> bool:
        return self._is_over or self._state != (self.item.parsed, self.item.module.revision)

    def interrupt(self) -> None:
        self._is_over = True
        if self._interrupt_solver is not None:
            self._interrupt_solver()

    def run(self) -> None:
        self._turns.take()
        try:
            with suppress(Interrupted), working_with(self):
                self._stop_if_interrupted()
                analyse(self.item)
                self._is_over = True
                self._inbox.post(ProofNews(self.item, is_done=True))
        finally:
            self._turns.give_back()

    def spend(self, steps: int) -> bool:
        if self._steps < STEPS_OF_SLOW_WORK <= self._steps + steps:
            self._inbox.post(ProofNews(self.item, is_done=False))
        self._steps += steps
        if not self._turns.loop_is_idle.is_set():
            self._turns.give_back()
            self._turns.take()
            self._stop_if_interrupted()
        return True

    @contextmanager
    def in_solver(self, interrupt: Callable[[], None]) -> Iterator[None]:
        self._interrupt_solver = interrupt
        self._turns.give_back()
        try:
            yield
        finally:
            self._turns.take()
            self._interrupt_solver = None
            self._stop_if_interrupted()

    def _stop_if_interrupted(self) -> None:
        if self._is_over:
            raise Interrupted
