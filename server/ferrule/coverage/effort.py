"""How long the current thread may work on a verdict, so that an editor never waits for one.

Slow work has two doors: `Budget.spend` for the matrix, and `Session.ask` for Z3. Both ask the
thread's *effort* whether to go on. The usual effort always does. A `Hurry` has an allowance of
steps, past which it is *cut short*: the doors then answer "undecided", which every caller handles
already. What comes of that is a guess, so it is neither cached nor reported.

Say a keystroke changes the guard `a * a + b * b == c * c`. The server checks the item in a hurry,
which is cut short, and publishes all but its verdicts. Another thread then checks the item again,
with an effort that pauses for each message and raises `Interrupted` at the next edit.
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from typing import TypeVar

_STEPS_IN_A_HURRY = 60_000
"""In Z3's steps. This many take about as long as ten ordinary keystrokes."""


class Interrupted(BaseException):
    """Nobody wants the result any more. It is no `Exception`, as those are reported as faults."""


class Effort:
    """Works until the verdict's own budget runs out."""

    is_hurried = False
    is_cut_short = False
    has_editor = False
    """Whether the same questions will come again, so that a large matrix is worth caching."""

    def spend(self, steps: int) -> bool:
        """Counts work that was done. Returns whether more may follow."""
        return True

    def in_solver(self, interrupt: Callable[[], None]) -> AbstractContextManager[None]:
        """Surrounds a call of Z3, which another thread can end with `interrupt`."""
        return nullcontext()


class Hurry(Effort):
    is_hurried = has_editor = True

    def __init__(self) -> None:
        self._steps_left = _STEPS_IN_A_HURRY

    def spend(self, steps: int) -> bool:
        self._steps_left -= steps
        self.is_cut_short |= self._steps_left < 0
        return not self.is_cut_short


PATIENCE = Effort()

_current: ContextVar[Effort] = ContextVar("effort", default=PATIENCE)
_Effort = TypeVar("_Effort", bound=Effort)


def current_effort() -> Effort:
    return _current.get()


@contextmanager
def working_with(effort: _Effort) -> Iterator[_Effort]:
    token = _current.set(effort)
    try:
        yield effort
    finally:
        _current.reset(token)


def own_allowance() -> AbstractContextManager[Effort]:
    """In a hurry, gives a piece of work an allowance that is apart from the rest."""
    effort = _current.get()
    return working_with(Hurry()) if effort.is_hurried else nullcontext(effort)
