"""Checks a match: by the matrix where that is enough, and otherwise with the solver."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import compress

from ferrule.coverage.covering_arms import find_culprits
from ferrule.coverage.matrix import Budget, OutOfStepsError
from ferrule.coverage.matrix_verdicts import STEPS_FOR_ONE_PATTERN, PlainJudge
from ferrule.coverage.patterns import (
    Alternatives,
    Literal,
    Pattern,
    Range,
    Wildcard,
    any_of_constructor,
    walk,
)
from ferrule.coverage.printing import value_text
from ferrule.coverage.sampling import has_nothing_to_warn_of
from ferrule.coverage.shapes import ChoiceShape, Shape
from ferrule.coverage.verdicts import Coverage, Dead, Example, Match

MOST_MISSING = 256


def check_match(
    match: Match, *, may_use_solver: bool = True, wants_redundant_guards: bool = True
) -> Coverage:
    wanted_missing = missing_cap(match.shape) + 1 if match.must_cover else 0
    plain = PlainJudge(match, wanted_missing, wants_redundant_guards)
    coverage = Coverage()
    coverage.steps = plain.steps
    if may_use_solver and (plain.matrix is None or plain.unlowered):
        if plain.matrix and not plain.matrix.missing and has_nothing_to_warn_of(match):
            return coverage
        from ferrule.coverage.solver.judge import check_with_solver

        return check_with_solver(plain, wants_redundant_guards)
    if plain.matrix is None:
        coverage.is_limit_exceeded = match.must_cover
        return coverage
    if plain.matrix.missing:
        set_missing(coverage, match.shape, plain.matrix.missing)
        if not plain.unlowered and any(arm.guard for arm in match.arms):
            coverage.example = _smallest_example(plain, plain.matrix.missing)
    if not plain.matrix.is_all_useful():
        judge_arms(
            match,
            coverage,
            plain.is_dead,
            plain.is_guard_redundant if wants_redundant_guards else None,
        )
        budget = plain.new_budget_for_explanations()
        for dead in coverage.dead:
            explain_by_matrix(plain, dead, budget)
    return coverage


def dead_arms(match: Match) -> list[int]:
    """The arms that are proved dead, without the cost of explaining why."""
    plain = PlainJudge(match, 0)
    arms = range(len(match.arms))
    if plain.matrix is None or plain.unlowered:
        from ferrule.coverage.solver.judge import are_dead

        return list(compress(arms, are_dead(plain, [(arm, None) for arm in arms])))
    return [arm for arm in arms if plain.is_dead(arm, None)]


def missing_cap(shape: Shape) -> int:
    """How many missing patterns are listed: always enough for one of each variant."""
    if isinstance(shape, ChoiceShape) and len(shape.constructors) > MOST_MISSING:
        return len(shape.constructors)
    return MOST_MISSING


def set_missing(coverage: Coverage, shape: Shape, missing: Sequence[Pattern]) -> None:
    cap = missing_cap(shape)
    coverage.missing = spell_out_variants(missing[:cap], shape)
    coverage.is_capped = len(missing) > cap


def spell_out_variants(missing: Sequence[Pattern], shape: Shape) -> Sequence[Pattern]:
    """When all of a union is missing, its variants say more than `_` does."""
    is_all = len(missing) == 1 and isinstance(missing[0], Wildcard)
    if is_all and isinstance(shape, ChoiceShape) and not shape.is_record():
        return [any_of_constructor(shape, index) for index in shape.possible()]
    return missing


def judge_arms(
    match: Match,
    coverage: Coverage,
    is_dead: Callable[[int, Pattern | None], bool],
    is_guard_redundant: Callable[[int], bool] | None,
) -> None:
    """Ask about each arm in order, and about an alternative only if what holds it is live."""

    def judge_options(index: int, pattern: Pattern) -> None:
        for child in pattern.children():
            if isinstance(pattern, Alternatives) and is_dead(index, child):
                coverage.dead.append(Dead(index, child))
            else:
                judge_options(index, child)

    spelt_out_for_style = len(match.arms) - 1 if match.must_cover else None
    for index, arm in enumerate(match.arms):
        if is_dead(index, None):
            coverage.dead.append(Dead(index))
            continue
        judge_options(index, arm.pattern)
        if arm.guard is None or is_guard_redundant is None or index == spelt_out_for_style:
            continue
        if is_guard_redundant(index):
            coverage.redundant_guards.append(index)


def explain_by_matrix(plain: PlainJudge, dead: Dead, budget: Budget) -> None:
    def is_killed_by(earlier: Sequence[int], within: Budget = budget) -> bool:
        return plain.is_killed_by(earlier, dead.arm, dead.option, within)

    # Whether the guard is to blame must not hang on what earlier explanations have spent.
    has_guard = plain.match.arms[dead.arm].guard is not None
    try:
        if is_killed_by((), Budget(STEPS_FOR_ONE_PATTERN) if has_guard else budget):
            dead.is_ruled_out_by_guard = plain.lives_without_guard(dead.arm, dead.option)
            return
    except OutOfStepsError:
        pass
    dead.covered_by = find_culprits(plain.match, dead, is_killed_by, budget)


def _smallest_example(plain: PlainJudge, missing: Sequence[Pattern]) -> Example:
    def size(pattern: Pattern) -> tuple[int, int]:
        ranges = [part for part in walk(pattern) if isinstance(part, Range)]
        return sum(max(r.low, -r.high, 0) for r in ranges), sum(r.high < 0 for r in ranges)

    named = {
        part.value
        for pattern in plain.lowered
        if pattern is not None
        for part in walk(pattern)
        if isinstance(part, Literal)
    }
    return Example(value_text(min(missing, key=size), plain.match.shape, named))
