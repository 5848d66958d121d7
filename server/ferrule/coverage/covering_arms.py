"""Finds the smallest set of earlier arms that leaves a dead arm nothing to take."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import combinations, islice

from ferrule.coverage.matrix import Budget, OutOfStepsError
from ferrule.coverage.patterns import may_overlap
from ferrule.coverage.verdicts import Dead, Match

_MOST_SETS_TRIED = 200


def find_culprits(
    match: Match, dead: Dead, is_killed_by: Callable[[Sequence[int]], bool], budget: Budget
) -> Sequence[int]:
    """`is_killed_by` spends from `budget`. If that runs out, the best set so far will do."""
    best: Sequence[int] = range(dead.arm)
    try:
        budget.spend(1)
        pattern = match.arms[dead.arm].pattern
        suspects = []
        for arm in range(dead.arm):
            budget.spend(1)
            if may_overlap(match.arms[arm].pattern, pattern):
                if is_killed_by([arm]):
                    return [arm]
                suspects.append(arm)
        best = suspects
        count = 2
        while count < len(suspects) and not is_killed_by(suspects[:count]):
            count *= 2
        best = suspects[:count]
        for arm in reversed(suspects[:count]):
            if len(best) > 2 and is_killed_by(fewer := _without(best, arm)):
                best = fewer
        if len(best) in (2, len(suspects)):
            return best
        # No arm can be dropped from `best` now, but a different set may still be smaller.
        needed = [arm for arm in best if not is_killed_by(_without(suspects, arm))]
        optional = sorted(set(suspects) - set(needed))
        sizes = range(1 if needed else 2, len(best) - len(needed))
        extras = (extra for size in sizes for extra in combinations(optional, size))
        for extra in islice(extras, _MOST_SETS_TRIED):
            if is_killed_by(smaller := sorted([*needed, *extra])):
                return smaller
    except OutOfStepsError:
        pass
    return best


def _without(arms: Sequence[int], dropped: int) -> list[int]:
    return [arm for arm in arms if arm != dropped]
