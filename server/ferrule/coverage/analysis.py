"""Checks a match: by the matrix where that is enough, and otherwise with the solver."""

from itertools import compress

from ferrule.coverage.effort import current_effort
from ferrule.coverage.matrix_verdicts import MatrixVerdicts
from ferrule.coverage.printing import value_text
from ferrule.coverage.sampling import has_nothing_to_warn_of
from ferrule.coverage.verdicts import Coverage, Example, Match, find_dead_arms, missing_cap

_LARGEST_SMALL_MATCH = 16
"""In arms. A matrix of so few is nearly always quicker to build than to look up."""


def check_match(
    match: Match, *, may_use_solver: bool = True, wants_redundant_guards: bool = True
) -> Coverage:
    def check() -> Coverage:
        return _check(match, may_use_solver, wants_redundant_guards)

    effort = current_effort()
    if len(match.arms) <= _LARGEST_SMALL_MATCH or not effort.has_editor:
        return check()
    from ferrule.coverage.solver.cache import cached_coverage

    return cached_coverage(match, (may_use_solver, wants_redundant_guards), check)


def _check(match: Match, may_use_solver: bool, wants_redundant_guards: bool) -> Coverage:
    wanted_missing = missing_cap(match.shape) + 1 if match.must_cover else 0
    by_matrix = MatrixVerdicts(match, wanted_missing, wants_redundant_guards)
    coverage = Coverage()
    coverage.steps = by_matrix.steps
    # A matrix that a hurry cut short would be slower still to write out for the solver.
    is_abandoned = by_matrix.matrix is None and current_effort().is_cut_short
    if may_use_solver and not is_abandoned and not by_matrix.is_complete:
        if has_nothing_to_warn_of(by_matrix, wants_redundant_guards):
            return coverage
        from ferrule.coverage.solver.queries import check_with_solver

        return check_with_solver(by_matrix, wants_redundant_guards)
    if by_matrix.matrix is None:
        coverage.is_limit_exceeded = match.must_cover
        return coverage
    if by_matrix.matrix.missing:
        coverage.set_missing(match.shape, by_matrix.matrix.missing)
        if by_matrix.is_complete and any(arm.guard for arm in match.arms):
            smallest = by_matrix.smallest_missing()
            coverage.example = Example(value_text(smallest, match.shape, by_matrix.literals()))
    if not by_matrix.matrix.is_all_useful():
        is_redundant = by_matrix.is_guard_redundant if wants_redundant_guards else None
        find_dead_arms(match, coverage, by_matrix.is_dead, is_redundant)
        budget = by_matrix.new_budget_for_explanations()
        for dead in coverage.dead:
            by_matrix.explain(dead, budget)
    return coverage


def dead_arms(match: Match) -> list[int]:
    """The arms that are proved dead, without the cost of explaining why."""
    if not current_effort().has_editor:
        return _dead_arms(match)
    from ferrule.coverage.solver.cache import cached

    return list(cached(match, "dead arms", lambda: _dead_arms(match)))


def _dead_arms(match: Match) -> list[int]:
    by_matrix = MatrixVerdicts(match, 0)
    arms = range(len(match.arms))
    if not by_matrix.is_complete:
        from ferrule.coverage.solver.queries import are_dead

        return list(compress(arms, are_dead(by_matrix, [(arm, None) for arm in arms])))
    return [arm for arm in arms if by_matrix.is_dead(arm, None)]
