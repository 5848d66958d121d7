"""The solver's verdicts, on a match whose guards or size the matrix can't handle."""

from collections.abc import Sequence
from contextlib import suppress

from ferrule.coverage.covering_arms import smallest_covering_set
from ferrule.coverage.matrix import Budget, Matrix, OutOfStepsError
from ferrule.coverage.matrix_verdicts import MatrixVerdicts
from ferrule.coverage.patterns import WILDCARD, Pattern, may_overlap
from ferrule.coverage.solver.cache import cached, cached_coverage
from ferrule.coverage.solver.counterexamples import Minimizer, smallest_example
from ferrule.coverage.solver.encoding import Encoding
from ferrule.coverage.solver.gap_search import GapSearch, UndecidedError
from ferrule.coverage.solver.missing_patterns import Tightener, some_missing_values
from ferrule.coverage.solver.smtlib import negation
from ferrule.coverage.solver.tiers import Prover, Tier, with_prover
from ferrule.coverage.verdicts import (
    Coverage,
    Dead,
    Match,
    find_dead_arms,
    missing_cap,
    spell_out_variants,
)

# A question costs more for each arm in it, in ways that Z3's own steps don't count.
_STEPS_FOR_WARNINGS = 120_000
_STEPS_FOR_EXPLANATIONS = 30_000
_STEPS_FOR_A_QUESTION = 20


def check_with_solver(by_matrix: MatrixVerdicts, wants_redundant_guards: bool) -> Coverage:
    def work(prover: Prover) -> Coverage:
        return _SolverVerdicts(by_matrix, prover).check(wants_redundant_guards)

    match = by_matrix.match
    return cached_coverage(match, wants_redundant_guards, lambda: with_prover(match, work))


def are_dead(by_matrix: MatrixVerdicts, arms: Sequence[tuple[int, Pattern | None]]) -> list[bool]:
    """Whether each of these arms, or the given alternative within it, is proved dead."""

    def work(prover: Prover) -> list[bool]:
        verdicts = _SolverVerdicts(by_matrix, prover)
        return [verdicts.is_dead(arm, option) for arm, option in arms]

    return with_prover(by_matrix.match, work)


def has_gap(match: Match) -> bool | None:
    """Whether a value falls through, or None if that is undecided."""

    def work(prover: Prover) -> tuple[bool | None]:
        arms = range(len(match.arms))
        tiers = prover.find(lambda each: (_all_pass(each, arms), []), prefers_bits=False)
        for tier in tiers or ():
            with suppress(UndecidedError):
                if Minimizer(GapSearch(tier)).avoid_approximations():
                    return (True,)
        return (False if tiers is None else None,)

    return cached(match, "has gap", lambda: with_prover(match, work))[0]


def gap_with_solver(by_matrix: MatrixVerdicts) -> Coverage:
    """The verdicts on the gap alone."""

    def work(prover: Prover) -> Coverage:
        coverage = Coverage()
        _SolverVerdicts(by_matrix, prover).find_gap(coverage)
        return coverage

    return cached_coverage(by_matrix.match, "gap", lambda: with_prover(by_matrix.match, work))


class _SolverVerdicts:
    """Asks the solver only what the matrix has left open."""

    def __init__(self, by_matrix: MatrixVerdicts, prover: Prover) -> None:
        self._by_matrix = by_matrix
        self._match = by_matrix.match
        self._prover = prover
        self._steps_left = _STEPS_FOR_WARNINGS

    def check(self, wants_redundant_guards: bool) -> Coverage:
        by_matrix, prover = self._by_matrix, self._prover
        coverage = Coverage()
        coverage.steps = by_matrix.steps
        if self._match.must_cover and (by_matrix.matrix is None or by_matrix.matrix.missing):
            self.find_gap(coverage)
            if not coverage.is_limit_exceeded:
                prover.reset_failures()
        is_redundant = self._is_guard_redundant if wants_redundant_guards else None
        find_dead_arms(self._match, coverage, self.is_dead, is_redundant)
        coverage.solver_queries = prover.questions_asked
        prover.reset_failures()
        matrix_budget = by_matrix.new_budget_for_explanations()
        solver_budget = Budget(_STEPS_FOR_EXPLANATIONS)
        for dead in coverage.dead:
            if by_matrix.is_exact(dead.arm):
                by_matrix.explain(dead, matrix_budget)
            else:
                self._explain(dead, solver_budget)
        return coverage

    def is_dead(self, arm: int, option: Pattern | None) -> bool:
        if self._by_matrix.is_dead(arm, option):
            return True
        return self._is_worth_asking(arm) and self._is_covered_by(range(arm), arm, option)

    def _is_worth_asking(self, arm: int) -> bool:
        if self._steps_left <= 0 or self._by_matrix.is_exact(arm):
            return False
        self._steps_left -= _STEPS_FOR_A_QUESTION + arm
        return True

    def _is_covered_by(self, earlier: Sequence[int], arm: int, option: Pattern | None) -> bool:
        def takes_a_value(encoding: Encoding) -> tuple[list[str], list[str]]:
            encoded = encoding.arms[arm]
            is_picked = "true" if option is None else encoded.picks[option]
            return _all_pass(encoding, earlier), [encoded.enters, is_picked]

        return self._prover.is_impossible(takes_a_value)

    def _is_guard_redundant(self, arm: int) -> bool:
        def turns_a_value_away(encoding: Encoding) -> tuple[list[str], list[str]]:
            encoded = encoding.arms[arm]
            return _all_pass(encoding, range(arm)), [encoded.matches, negation(encoded.enters)]

        if self._by_matrix.is_guard_redundant(arm):
            return True
        return self._is_worth_asking(arm) and self._prover.is_impossible(turns_a_value_away)

    def _explain(self, dead: Dead, budget: Budget) -> None:
        def is_covered_by(earlier: Sequence[int]) -> bool:
            budget.spend(_STEPS_FOR_A_QUESTION + len(earlier))
            return self._is_covered_by(earlier, dead.arm, dead.option)

        if self._is_covered_by((), dead.arm, dead.option):
            dead.is_ruled_out_by_guard = self._by_matrix.lives_without_guard(dead.arm, dead.option)
        else:
            dead.covered_by = smallest_covering_set(self._match, dead, is_covered_by, budget)

    def find_gap(self, coverage: Coverage) -> None:
        match, matrix = self._match, self._by_matrix.matrix
        tiers = self._find_falling_through(WILDCARD)
        if tiers is None:
            return
        if not tiers:
            if matrix is None:
                coverage.is_limit_exceeded = True
            else:
                coverage.set_missing(match.shape, matrix.missing)
            return
        if any(arm.guard for arm in match.arms):
            for tier in tiers:
                with suppress(UndecidedError):
                    coverage.example = smallest_example(tier)
                    break
        self._prover.reset_failures()
        candidates = None if matrix is None else self._candidates()
        if candidates is None:
            coverage.missing, coverage.is_capped = some_missing_values(tiers[0])
        else:
            self._confirm(candidates, tiers[0], coverage)

    def _find_falling_through(
        self, pattern: Pattern, excluded: Sequence[Pattern] = ()
    ) -> list[Tier] | None:
        def falls_through(encoding: Encoding) -> tuple[list[str], list[str]]:
            facts = [negation(encoding.matches(other, encoding.subject)) for other in excluded]
            facts.append(encoding.matches(pattern, encoding.subject))
            return _all_pass(encoding, range(len(encoding.arms))), facts

        return self._prover.find(falls_through, prefers_bits=True)

    def _candidates(self) -> Sequence[Pattern] | None:
        """Patterns that hold every value that falls through, and perhaps some that don't."""
        by_matrix, match = self._by_matrix, self._match
        patterns = [pattern for pattern in by_matrix.lowered if pattern is not None]
        for arm in match.arms:
            if arm.guard is not None and self._find_falling_through(arm.pattern) is None:
                patterns.append(arm.pattern)
        wanted = missing_cap(match.shape) + 1
        try:
            matrix = Matrix(
                match.shape, patterns, [True] * len(patterns), wanted, by_matrix.new_budget()
            )
        except OutOfStepsError:
            return None
        return spell_out_variants(matrix.missing, match.shape)

    def _confirm(self, candidates: Sequence[Pattern], tier: Tier, coverage: Coverage) -> None:
        """Report the candidates in which some value does fall through, each narrowed."""
        tightener = Tightener(tier)
        missing: list[Pattern] = []
        for candidate in candidates:
            listed = [earlier for earlier in missing if may_overlap(earlier, candidate)]
            if self._find_falling_through(candidate, listed) is not None:
                pieces = tightener.tighten(candidate)
                if len(pieces) > 1:  # In an approximate tier, a piece may be empty.
                    pieces = [p for p in pieces if self._find_falling_through(p) is not None]
                missing += pieces
        cap = missing_cap(self._match.shape)
        if len(candidates) > cap or len(missing) > cap:
            # More may be missing. Leaving out the last pattern keeps a closing `_` live.
            missing = missing[: cap + 1][:-1]
            coverage.is_capped = bool(missing)
        coverage.missing = missing or [WILDCARD]


def _all_pass(encoding: Encoding, arms: Sequence[int]) -> list[str]:
    return [encoding.arms[arm].passes for arm in arms]
