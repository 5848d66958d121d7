"""Clears most guarded matches without the solver, by finding a witness for each arm.

For `n where n % 2 == 0`, 2 proves the arm live and 1 proves the guard needed. Where guards
complete a match, ranges must show that too. Failing proves nothing, and leaves it to the solver.
"""

from ferrule.coverage.bounds import Within, all_of
from ferrule.coverage.integer_sets import united
from ferrule.coverage.matrix_verdicts import MatrixVerdicts
from ferrule.coverage.patterns import Alternatives, Pattern, may_overlap, only_at, walk
from ferrule.coverage.shapes import ChoiceShape
from ferrule.coverage.terms import TRUE, Matches, Term, Variable, negation
from ferrule.coverage.verdicts import Coverage, find_dead_arms
from ferrule.coverage.witnesses import WitnessSearch

_MOST_PARTS = 200
_MOST_GAPS_TRIED = 8
_TRIES = 40


class _NoWitnessError(Exception):
    """Something may be dead, or some guard redundant."""


def has_nothing_to_warn_of(by_matrix: MatrixVerdicts, checks_guards: bool) -> bool:
    """True only with no gap, no dead arm or alternative, and no redundant guard."""
    match = by_matrix.match
    if (
        by_matrix.matrix is None
        or sum([len(walk(arm.pattern)) for arm in match.arms]) > _MOST_PARTS
    ):
        return False
    sampler, found = _Sampler(by_matrix), Coverage()
    missing = by_matrix.matrix.missing
    if len(missing) > _MOST_GAPS_TRIED or not all(map(sampler.is_taken_by_guards, missing)):
        return False
    try:
        find_dead_arms(
            match, found, sampler.is_dead, sampler.is_redundant if checks_guards else None
        )
    except _NoWitnessError:
        return False
    return not (found.dead or found.redundant_guards)


class _Sampler:
    """Takes the matrix's word where that is exact, and otherwise insists on a witness."""

    def __init__(self, by_matrix: MatrixVerdicts) -> None:
        match = by_matrix.match
        self._by_matrix = by_matrix
        self._arms = match.arms
        self._subject = match.subject or Variable(match.shape, match, "")
        self._tests = [Matches(self._subject, arm.pattern) for arm in match.arms]
        self._search = WitnessSearch()
        self._is_possible: list[Term] = []
        if isinstance(shape := match.shape, ChoiceShape) and shape is not self._subject.shape:
            self._is_possible = [Within(self._subject, united((i, i) for i in shape.possible()))]

    def is_dead(self, arm: int, option: Pattern | None) -> bool:
        by_matrix, pattern, guard = self._by_matrix, self._arms[arm].pattern, self._arms[arm].guard
        if by_matrix.is_exact(arm):
            return by_matrix.is_dead(arm, option)
        options = pattern.options if isinstance(pattern, Alternatives) else ()
        if option is None and options:
            return False  # Each of them is asked about next.
        if option is not None and option in options:
            earlier = options[: options.index(option)]
            unknown = [self._arms[each].pattern for each in by_matrix.unlowered if each < arm]
            if guard is None and not any(may_overlap(each, option) for each in unknown):
                return by_matrix.is_dead(arm, option)
            tests = [negation(Matches(self._subject, e)) for e in earlier if may_overlap(e, option)]
            tests.append(Matches(self._subject, option))
        else:
            tests = [*(self._picks(pattern, option) if option else ()), self._tests[arm]]
        self._find(arm, [*tests, guard or TRUE])
        return False

    def is_redundant(self, arm: int) -> bool:
        if self._by_matrix.is_exact(arm):
            return self._by_matrix.is_guard_redundant(arm)
        self._find(arm, [self._tests[arm], negation(self._arms[arm].guard or TRUE)])
        return False

    def is_taken_by_guards(self, pattern: Pattern) -> bool:
        """Whether ranges prove that no value of a pattern that the matrix misses falls through."""
        from ferrule.coverage.ranges import Ranges

        passes = self._passes(len(self._arms), pattern)
        return Ranges([Matches(self._subject, pattern), *passes]).is_impossible

    def _find(self, arm: int, conditions: list[Term]) -> None:
        passes = self._passes(arm, self._arms[arm].pattern)
        if not self._search.finds([*self._is_possible, *conditions, *passes], _TRIES):
            raise _NoWitnessError

    def _passes(self, count: int, pattern: Pattern) -> list[Term]:
        """The conditions under which a value of the pattern gets past the first `count` arms."""
        return [
            negation(all_of([test, arm.guard]) if arm.guard else test)
            for arm, test in zip(self._arms[:count], self._tests, strict=False)
            if may_overlap(arm.pattern, pattern)
        ]

    def _picks(self, pattern: Pattern, option: Pattern) -> list[Term]:
        """The conditions under which each choice on the way to `option` goes that way first."""
        picks: list[Term] = []
        for choice in walk(pattern):
            options = choice.options if isinstance(choice, Alternatives) else ()
            for position, picked in enumerate(options):
                if option in walk(picked):
                    tests = [
                        Matches(self._subject, only_at(pattern, choice, each))
                        for each in options[: position + 1]
                    ]
                    picks += [tests[-1], *map(negation, tests[:-1])]
        return picks
