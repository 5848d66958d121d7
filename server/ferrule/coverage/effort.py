"""How long the current thread may work on a verdict, so that an editor never waits for one.

Slow work, such as the matrix, a long search for a witness or a question to Z3, asks the thread's
*effort* whether to go on. The usual effort always does. A `Hurry` has an allowance of steps, past
which it is *cut short*: the answers are then "undecided", which every caller handles already. What
comes of that is a guess, so it is neither cached nor reported.

Say a keystroke changes the guard `a * a + b * b == c * c`. The server checks the item in a hurry,
which is cut short. Another thread then checks the item again, with an effort that pauses for each
message and raises `Interrupted` at the next edit. If that spends `STEPS_OF_SLOW_WORK`, the server
publishes all but the verdicts meanwhile.
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from typing import TypeVar

STEPS_IN_A_HURRY = 90_000
"""In Z3's steps. This many take about as long as ten ordinary keystrokes."""

STEPS_FOR_AN_ITEM = 30_000
"""A check gets fewer, as another thread can finish it."""

STEPS_OF_SLOW_WORK = 400_000
"""Work that is known to be slow spends this before it starts, which is more than any hurry has."""


class Interrupted(BaseException):
    """Nobody wants the result any more. It is no `Exception`, as those are reported as faults."""


class Effort:
    """Works until the verdict's own budget runs out."""

    is_hurried = False
    is_cut_short = False
    steps_for_a_question: int | None = None
    """What Z3 may spend at one go, if that is less than usual."""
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

    def __init__(self, steps: int = STEPS_IN_A_HURRY) -> None:
        self._steps_left = steps
        self.steps_for_a_question = steps // 4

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


def own_allowance(steps: int = STEPS_IN_A_HURRY) -> AbstractContextManager[Effort]:
    """In a hurry, gives a piece of work an allowance that is apart from the rest."""
    effort = _current.get()
    return working_with(Hurry(steps)) if effort.is_hurried else nullcontext(effort)
