"""The verdicts on a match with guards, or on one that is too hard for the matrix."""

from __future__ import annotations

from collections.abc import Sequence

from ferrule.coverage.analysis import (
    explain_by_matrix,
    judge_arms,
    missing_cap,
    set_missing,
    spell_out_variants,
)
from ferrule.coverage.covering_arms import find_culprits
from ferrule.coverage.matrix import Budget, Matrix, OutOfStepsError
from ferrule.coverage.matrix_verdicts import PlainJudge
from ferrule.coverage.patterns import WILDCARD, Pattern, may_overlap
from ferrule.coverage.solver.cache import remembered
from ferrule.coverage.solver.encoding import Encoding
from ferrule.coverage.solver.examples import smallest_example
from ferrule.coverage.solver.missing import Tightener, some_missing_values
from ferrule.coverage.solver.prover import Prover, Tier, with_prover
from ferrule.coverage.solver.script import negation
from ferrule.coverage.solver.search import UndecidedError
from ferrule.coverage.verdicts import Coverage, Dead

# A question costs more for each arm in it, in ways that Z3's own steps don't count.
_STEPS_FOR_WARNINGS = 120_000
_STEPS_FOR_EXPLANATIONS = 30_000
_STEPS_FOR_A_QUESTION = 20


def check_with_solver(plain: PlainJudge, wants_redundant_guards: bool) -> Coverage:
    def work(prover: Prover) -> Coverage:
        return _SolverJudge(plain, prover).check(wants_redundant_guards)

    return remembered(plain.match, wants_redundant_guards, lambda: with_prover(plain.match, work))


def are_dead(plain: PlainJudge, places: Sequence[tuple[int, Pattern | None]]) -> list[bool]:
    """For each arm, or alternative within one."""

    def work(prover: Prover) -> list[bool]:
        judge = _SolverJudge(plain, prover)
        return [judge.is_dead(arm, option) for arm, option in places]

    return with_prover(plain.match, work)


class _SolverJudge:
    """Asks the solver only what the matrix has left open."""

    def __init__(self, plain: PlainJudge, prover: Prover) -> None:
        self._plain = plain
        self._match = plain.match
        self._prover = prover
        self._steps_left = _STEPS_FOR_WARNINGS

    def check(self, wants_redundant_guards: bool) -> Coverage:
        plain, prover = self._plain, self._prover
        coverage = Coverage()
        coverage.steps = plain.steps
        if self._match.must_cover and (plain.matrix is None or plain.matrix.missing):
            self._find_gap(coverage)
            if not coverage.is_limit_exceeded:
                prover.forgive_failures()
        is_redundant = self._is_guard_redundant if wants_redundant_guards else None
        judge_arms(self._match, coverage, self.is_dead, is_redundant)
        coverage.solver_queries = prover.questions_asked
        prover.forgive_failures()
        matrix_budget = plain.new_budget_for_explanations()
        solver_budget = Budget(_STEPS_FOR_EXPLANATIONS)
        for dead in coverage.dead:
            if plain.is_exact(dead.arm):
                explain_by_matrix(plain, dead, matrix_budget)
            else:
                self._explain(dead, solver_budget)
        return coverage

    def is_dead(self, arm: int, option: Pattern | None) -> bool:
        if self._plain.is_dead(arm, option):
            return True
        return self._is_worth_asking(arm) and self._is_killed_by(range(arm), arm, option)

    def _is_worth_asking(self, arm: int) -> bool:
        if self._steps_left <= 0 or self._plain.is_exact(arm):
            return False
        self._steps_left -= _STEPS_FOR_A_QUESTION + arm
        return True

    def _is_killed_by(self, earlier: Sequence[int], arm: int, option: Pattern | None) -> bool:
        def takes_a_value(encoding: Encoding) -> tuple[list[str], list[str]]:
            encoded = encoding.arms[arm]
            is_picked = "true" if option is None else encoded.picks[option]
            return _all_pass(encoding, earlier), [encoded.enters, is_picked]

        return self._prover.is_impossible(takes_a_value)

    def _is_guard_redundant(self, arm: int) -> bool:
        def turns_a_value_away(encoding: Encoding) -> tuple[list[str], list[str]]:
            encoded = encoding.arms[arm]
            return _all_pass(encoding, range(arm)), [encoded.matches, negation(encoded.enters)]

        if self._plain.is_guard_redundant(arm):
            return True
        return self._is_worth_asking(arm) and self._prover.is_impossible(turns_a_value_away)

    def _explain(self, dead: Dead, budget: Budget) -> None:
        def is_killed_by(earlier: Sequence[int]) -> bool:
            budget.spend(_STEPS_FOR_A_QUESTION + len(earlier))
            return self._is_killed_by(earlier, dead.arm, dead.option)

        if self._is_killed_by((), dead.arm, dead.option):
            dead.is_ruled_out_by_guard = self._plain.lives_without_guard(dead.arm, dead.option)
        else:
            dead.covered_by = find_culprits(self._match, dead, is_killed_by, budget)

    def _find_gap(self, coverage: Coverage) -> None:
        match, matrix = self._match, self._plain.matrix
        tiers = self._find_falling_through(WILDCARD)
        if tiers is None:
            return
        if not tiers:
            if matrix is None:
                coverage.is_limit_exceeded = True
            else:
                set_missing(coverage, match.shape, matrix.missing)
            return
        if any(arm.guard for arm in match.arms):
            for tier in tiers:
                try:
                    coverage.example = smallest_example(tier)
                    break
                except UndecidedError:
                    continue
        self._prover.forgive_failures()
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
        """Patterns for all that falls through, and for as little else as the matrix can tell."""
        plain, match = self._plain, self._match
        patterns = [pattern for pattern in plain.lowered if pattern is not None]
        for arm in match.arms:
            if arm.guard is not None and self._find_falling_through(arm.pattern) is None:
                patterns.append(arm.pattern)
        wanted = missing_cap(match.shape) + 1
        try:
            matrix = Matrix(
                match.shape, patterns, [True] * len(patterns), wanted, plain.new_budget()
            )
        except OutOfStepsError:
            return None
        return spell_out_variants(matrix.missing, match.shape)

    def _confirm(self, candidates: Sequence[Pattern], tier: Tier, coverage: Coverage) -> None:
        tightener = Tightener(tier)
        missing: list[Pattern] = []
        for candidate in candidates:
            listed = [earlier for earlier in missing if may_overlap(earlier, candidate)]
            if self._find_falling_through(candidate, listed) is not None:
                pieces = tightener.tighten(candidate)
                if len(pieces) > 1:  # In an approximate tier, some may hold nothing.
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
