"""Answers "can these conditions hold together?", and if not, which of them are to blame.

A condition is a Bool term. One that traps doesn't hold, and a call may give any value of its type.
A witness shows that they can hold, and ranges often show that they can't. Failing both, the
question becomes a match, in which `n > 3` and `n < m` hold for just the values that fall through:

    match { n, m } { _ where !(n > 3) -> ...; _ where !(n < m) -> ...; }

To prove that conditions imply `c`, ask about them with `!c`: if that is impossible, `c` holds or
traps.
"""

from collections.abc import Callable, Sequence
from typing import Literal

from ferrule.coverage.bounds import Within, as_comparisons, merge_bounds
from ferrule.coverage.terms import Term, negation
from ferrule.coverage.witnesses import WitnessSearch

Answer = Literal["possible", "impossible", "undecided"]

_FIRST_TRIES = 4
_LATER_TRIES = 120
_MOST_SETS_TRIED = 600


class Conditions:
    """Given a `search`, it starts from the witness for an earlier question, which often fits."""

    def __init__(self, conditions: Sequence[Term], search: WitnessSearch | None = None) -> None:
        self._conditions = conditions
        self._search = search or WitnessSearch()
        self._quick_answer: Answer | None = None

    def quick_answer(self) -> Answer:
        """By witnesses and ranges alone."""
        if self._quick_answer is None:
            self._quick_answer = self._try_cheap_means()
        return self._quick_answer

    def can_hold(self) -> Answer:
        if (answer := self.quick_answer()) != "undecided":
            return answer
        from ferrule.coverage.if_chains import can_pass_all

        plain = [as_comparisons(c) if isinstance(c, Within) else c for c in self._conditions]
        can_pass = can_pass_all([negation(condition) for condition in plain])
        return "undecided" if can_pass is None else "possible" if can_pass else "impossible"

    def _try_cheap_means(self) -> Answer:
        search = self._search
        if search.finds(self._conditions, 1):
            return "possible"
        conditions = self._conditions = merge_bounds(self._conditions)
        if search.finds(conditions, _FIRST_TRIES + len(conditions)):
            return "possible"
        from ferrule.coverage.ranges import Ranges

        ranges = Ranges(conditions)
        if ranges.is_impossible:
            return "impossible"
        # What the ranges leave to each variable follows from the conditions, and guides the search.
        hints = [Within(term, ranges.known_of(term)) for term in ranges.narrowed_variables()]
        return "possible" if search.finds([*hints, *conditions], _LATER_TRIES) else "undecided"


def to_blame(conditions: Sequence[Term], is_enough: Callable[[list[Term]], bool]) -> list[int]:
    """The positions of a few conditions that are enough for something, given that all of them are.

    None of those can be left out, unless the tries ran out, and later ones are preferred. This is
    Junker's QuickXplain, which halves the list so as to find `k` of `n` in about `k log n` tries.
    """
    tries_left = _MOST_SETS_TRIED

    def needed(kept: list[int], is_new: bool, candidates: list[int]) -> list[int]:
        nonlocal tries_left
        if is_new and tries_left > 0:
            tries_left -= 1 + len(kept) // 100
            if is_enough([conditions[position] for position in sorted(kept)]):
                return []
        if len(candidates) < 2:
            return candidates
        earlier, later = candidates[: len(candidates) // 2], candidates[len(candidates) // 2 :]
        first = needed(kept + later, True, earlier)
        return first + needed(kept + first, bool(first), later)

    return needed([], True, list(range(len(conditions))))
