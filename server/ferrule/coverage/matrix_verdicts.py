"""What the matrix alone can say of a match, taking each guard that isn't lowered as unknown."""

from __future__ import annotations

from collections.abc import Sequence

from ferrule.coverage.guard_patterns import lower_guards
from ferrule.coverage.matrix import Budget, Matrix, OutOfStepsError
from ferrule.coverage.patterns import Pattern, may_overlap
from ferrule.coverage.verdicts import Match

_BASE_STEPS = 150_000
STEPS_FOR_ONE_PATTERN = 5_000
_STEPS_FOR_EACH_ARM = 40


class PlainJudge:
    """Every yes is proved. A no is proved too where `is_exact` says so."""

    __slots__ = ("match", "lowered", "unlowered", "matrix", "steps", "_row_of")

    def __init__(self, match: Match, wanted_missing: int, judges_guards: bool = False) -> None:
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
            patterns, covers = self._lay_out_guarded_rows(judges_guards)
        budget = self.new_budget()
        self.matrix: Matrix | None
        try:
            self.matrix = Matrix(match.shape, patterns, covers, wanted_missing, budget)
        except OutOfStepsError:
            self.matrix = None
        self.steps = budget.spent

    def new_budget(self) -> Budget:
        """Grows with the match, so that only a hard one runs out, and not a long one."""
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
        """To be asked only with `judges_guards`."""
        if self.matrix is None or self.lowered[arm] is None:
            return False
        return not self.matrix.is_useful(self._row_of[arm] + 1)

    def is_killed_by(
        self, earlier: Sequence[int], arm: int, option: Pattern | None, budget: Budget
    ) -> bool:
        """Whether the arm or its alternative is dead in a match with only these arms before it."""
        patterns = [pattern for other in earlier if (pattern := self.lowered[other]) is not None]
        last = self.lowered[arm] or self.match.arms[arm].pattern
        return self._is_last_dead([*patterns, last], option, budget)

    def lives_without_guard(self, arm: int, option: Pattern | None) -> bool:
        """Whether it has a guard, and would take some value if it stood alone and had none."""
        own = self.match.arms[arm]
        try:
            return own.guard is not None and not self._is_last_dead(
                [own.pattern], option, Budget(STEPS_FOR_ONE_PATTERN)
            )
        except OutOfStepsError:
            return True

    def _is_last_dead(
        self, patterns: list[Pattern], option: Pattern | None, budget: Budget
    ) -> bool:
        budget.spend(sum([1 + len(pattern.children()) for pattern in patterns]))
        matrix = Matrix(self.match.shape, patterns, [True] * len(patterns), 0, budget)
        return not matrix.is_useful(len(patterns) - 1, option)

    def _lay_out_guarded_rows(self, judges_guards: bool) -> tuple[list[Pattern], list[bool]]:
        """After a lowered arm comes its bare pattern, useful only if the guard can fail."""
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
            if lowered is None or (judges_guards and arm.guard is not None):
                patterns.append(arm.pattern)
                covers.append(False)
        return patterns, covers
