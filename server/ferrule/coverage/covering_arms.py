"""Finds the smallest set of earlier arms that leaves a dead arm nothing to take.

After `0..=4`, `9` and `5..=8`, the arm `3..=6` is covered by the first and third. The search tries
each overlapping arm alone, then doubles a prefix of them until it covers, then drops arms from it.
"""

from collections.abc import Callable, Sequence
from itertools import combinations, islice

from ferrule.coverage.matrix import Budget, OutOfStepsError
from ferrule.coverage.patterns import may_overlap
from ferrule.coverage.verdicts import Dead, Match

_MOST_SETS_TRIED = 200


def smallest_covering_set(
    match: Match, dead: Dead, is_covered_by: Callable[[Sequence[int]], bool], budget: Budget
) -> Sequence[int]:
    """`is_covered_by` spends from `budget`. If that runs out, the best set so far is returned."""
    best: Sequence[int] = range(dead.arm)
    try:
        budget.spend(1)
        pattern = match.arms[dead.arm].pattern
        overlapping = []
        for arm in range(dead.arm):
            budget.spend(1)
            if may_overlap(match.arms[arm].pattern, pattern):
                if is_covered_by([arm]):
                    return [arm]
                overlapping.append(arm)
        best = overlapping
        count = 2
        while count < len(overlapping) and not is_covered_by(overlapping[:count]):
            count *= 2
        best = overlapping[:count]
        # Drop arms from the end, in runs that double for as long as what is left still covers.
        end, run = len(best), 1
        while end and len(best) > 2:
            start = max(end - run, 0)
            if is_covered_by(fewer := [*best[:start], *best[end:]]):
                best, end, run = fewer, start, run * 2
            else:
                end, run = (end - 1, 1) if run == 1 else (end, max(run // 4, 1))
        if len(best) in (2, len(overlapping)):
            return best
        # No arm can be dropped from `best` now, but a different set may still be smaller.
        needed = [arm for arm in best if not is_covered_by([a for a in overlapping if a != arm])]
        optional = sorted(set(overlapping) - set(needed))
        sizes = range(1 if needed else 2, len(best) - len(needed))
        extras = (extra for size in sizes for extra in combinations(optional, size))
        for extra in islice(extras, _MOST_SETS_TRIED):
            if is_covered_by(smaller := sorted([*needed, *extra])):
                return smaller
    except OutOfStepsError:
        pass
    return best
