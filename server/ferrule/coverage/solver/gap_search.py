"""Searches among the values that fall through a match.

Each search is for the one best value by a fixed order, so its result doesn't depend on which
solutions Z3 happens to find along the way.
"""

from collections.abc import Sequence

from ferrule.coverage.shapes import IntegerShape
from ferrule.coverage.solver.smtlib import all_of, negation
from ferrule.coverage.solver.symbolic_values import Value
from ferrule.coverage.solver.tiers import Tier


class UndecidedError(Exception):
    """The solver ran out of steps."""


class GapSearch:
    """If `falls_through` is false, it searches among the values that don't fall through."""

    def __init__(self, tier: Tier, falls_through: bool = True) -> None:
        self.encoding = tier.encoding
        self._session = tier.session
        self._premises = [arm.passes for arm in tier.encoding.arms]
        if not falls_through:
            self._premises = [negation(tier.encoding.script.share(all_of(self._premises)))]

    def is_possible(self, facts: Sequence[str]) -> bool:
        return self._ask(facts, None)[0]

    def first(self, facts: Sequence[str], number: Value, start: int, end: int) -> int | None:
        """The first value that `number` can have on the way from `start`, up or down, to `end`."""
        shape, integers = number.shape, self.encoding.values.integers
        assert isinstance(shape, IntegerShape)
        direction = 1 if start <= end else -1

        def distance_found_within(distance: int) -> int | None:
            low, high = sorted((start, start + direction * distance))
            is_near = integers.between(number.text, low, high, shape)
            is_found, text = self._ask([*facts, is_near], number.text)
            return abs(integers.read(text, shape) - start) if is_found else None

        best = distance_found_within(abs(end - start))
        if best is None:
            return None
        # Often only one value is possible, so ask for any nearer one before bisecting.
        least, limit = 0, best - 1
        while least < best:
            found = distance_found_within(limit)
            if found is None:
                least = limit + 1
            else:
                best = found
            limit = min((least + best) // 2, least * least * 4)
        return start + direction * best

    def _ask(self, facts: Sequence[str], shown: str | None) -> tuple[bool, str]:
        answer, text = self._session.ask(self._premises, facts, shown)
        if answer is None:
            raise UndecidedError
        return answer, text
