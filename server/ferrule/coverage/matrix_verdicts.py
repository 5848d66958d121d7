"""What the matrix alone can say of a match.

A guard is *lowered* if `guard_patterns` made a pattern of it. Any other guard may hold or fail as
far as the matrix knows, so its arm covers nothing.
"""

from collections.abc import Sequence
from contextlib import suppress

from ferrule.coverage.covering_arms import smallest_covering_set
from ferrule.coverage.guard_patterns import lower_guards
from ferrule.coverage.matrix import Budget, Matrix, OutOfStepsError
from ferrule.coverage.patterns import Literal, Pattern, Range, may_overlap, walk
from ferrule.coverage.verdicts import Dead, Match

_BASE_STEPS = 150_000
_STEPS_FOR_ONE_PATTERN = 5_000
_STEPS_FOR_EACH_ARM = 40


class MatrixVerdicts:
    """What it calls dead or redundant is so. What it calls live is so if the arm `is_exact`.

    `matrix` is None if the steps ran out. If `is_complete`, nothing is left for the solver.
    """

    def __init__(self, match: Match, wanted_missing: int, checks_guards: bool = False) -> None:
        self.match = match
        self.lowered: Sequence[Pattern | None]
        self.unlowered: list[int] = []
        self._row_of: Sequence[int]
        patterns = [arm.pattern for arm in match.arms if arm.guard is None]
        if len(patterns) == len(match.arms):
            self.lowered, self._row_of = patterns, range(len(patterns))
            covers = [True] * len(patterns)
        else:
            self.lowered = lower_guards(match)
            patterns, covers = self._lay_out_guarded_rows(checks_guards)
        budget = self.new_budget()
        self.matrix: Matrix | None
        try:
            self.matrix = Matrix(match.shape, patterns, covers, wanted_missing, budget)
        except OutOfStepsError:
            self.matrix = None
        self.steps = budget.spent
        self.is_complete = self.matrix is not None and not self.unlowered

    def new_budget(self) -> Budget:
        """The budget grows with the match, so a hard one runs out but a long one doesn't."""
        sizes = [_STEPS_FOR_EACH_ARM + len(arm.pattern.children()) for arm in self.match.arms]
        return Budget(_BASE_STEPS + sum(sizes))

    def new_budget_for_explanations(self) -> Budget:
        return Budget(_BASE_STEPS + 2 * len(self.match.arms))

    def is_exact(self, arm: int) -> bool:
        """Whether no unknown guard has a say in what this arm takes."""
        arms = self.match.arms
        return self.matrix is not None and not any(
            other == arm or (other < arm and may_overlap(arms[other].pattern, arms[arm].pattern))
            for other in self.unlowered
        )

    def is_dead(self, arm: int, option: Pattern | None) -> bool:
        return self.matrix is not None and not self.matrix.is_useful(self._row_of[arm], option)

    def is_guard_redundant(self, arm: int) -> bool:
        """Whether the guard always holds. The matrix must be built with `checks_guards`."""
        if self.matrix is None or self.lowered[arm] is None:
            return False
        return not self.matrix.is_useful(self._row_of[arm] + 1)

    def smallest_missing(self) -> Pattern:
        """The missing pattern whose numbers are nearest to zero. There must be one."""

        def size(pattern: Pattern) -> tuple[int, int]:
            ranges = [part for part in walk(pattern) if isinstance(part, Range)]
            return sum(max(r.low, -r.high, 0) for r in ranges), sum(r.high < 0 for r in ranges)

        assert self.matrix is not None
        return min(self.matrix.missing, key=size)

    def literals(self) -> set[str | float]:
        """The strings and floats that arms name, which an example of a missing `_` must avoid."""
        parts = [part for pattern in self.lowered if pattern for part in walk(pattern)]
        return {part.value for part in parts if isinstance(part, Literal)}

    def explain(self, dead: Dead, budget: Budget) -> None:
        """Record in `dead` which earlier arms cover it, or that its own guard rules it out."""
        own = self.match.arms[dead.arm]

        def is_covered_by(earlier: Sequence[int], within: Budget = budget) -> bool:
            patterns = [pattern for arm in earlier if (pattern := self.lowered[arm]) is not None]
            patterns.append(self.lowered[dead.arm] or own.pattern)
            return self._is_last_dead(patterns, dead.option, within)

        with suppress(OutOfStepsError):
            # Whether the guard is to blame must not depend on what earlier explanations have spent.
            if is_covered_by((), Budget(_STEPS_FOR_ONE_PATTERN) if own.guard else budget):
                dead.is_ruled_out_by_guard = self.lives_without_guard(dead.arm, dead.option)
                return
        dead.covered_by = smallest_covering_set(self.match, dead, is_covered_by, budget)

    def lives_without_guard(self, arm: int, option: Pattern | None) -> bool:
        """Whether it has a guard, and would take some value if it stood alone and had none."""
        own = self.match.arms[arm]
        try:
            return own.guard is not None and not self._is_last_dead(
                [own.pattern], option, Budget(_STEPS_FOR_ONE_PATTERN)
            )
        except OutOfStepsError:
            return True

    def _is_last_dead(
        self, patterns: list[Pattern], option: Pattern | None, budget: Budget
    ) -> bool:
        budget.spend(sum([1 + len(pattern.children()) for pattern in patterns]))
        matrix = Matrix(self.match.shape, patterns, [True] * len(patterns), 0, budget)
        return not matrix.is_useful(len(patterns) - 1, option)

    def _lay_out_guarded_rows(self, checks_guards: bool) -> tuple[list[Pattern], list[bool]]:
        """To check a lowered guard, add its arm's bare pattern: that is useful if it can fail."""
        patterns: list[Pattern] = []
        covers = []
        self._row_of = row_of = []
        for index, (arm, lowered) in enumerate(zip(self.match.arms, self.lowered, strict=True)):
            row_of.append(len(patterns))
            if lowered is None:
                self.unlowered.append(index)
            else:
                patterns.append(lowered)
                covers.append(True)
            if lowered is None or (checks_guards and arm.guard is not None):
                patterns.append(arm.pattern)
                covers.append(False)
        return patterns, covers
