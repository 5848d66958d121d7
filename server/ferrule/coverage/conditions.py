"""Answers "can these conditions hold together, and for which values?".

A condition is a Bool term. One that traps doesn't hold, and a call may give any value of its type.
The question becomes a match on the variables, with an arm to catch the values that fail each
condition. So `n > 3` and `n % 2 == 0` hold for just the values that fall through this:

    match { n } { _ where !(n > 3) -> ...; _ where !(n % 2 == 0) -> ...; }

If there is no such value, the arms that cover a closing `_` are the conditions to blame. To prove
that conditions imply `c`, ask about them with `!c`: if that is impossible, `c` holds or traps.
"""

from collections.abc import Sequence
from typing import Literal

from ferrule.coverage.guard_patterns import identity_of
from ferrule.coverage.matrix_verdicts import MatrixVerdicts
from ferrule.coverage.patterns import WILDCARD, walk
from ferrule.coverage.printing import value_text
from ferrule.coverage.sampling import finds_a_value_for
from ferrule.coverage.shapes import BOOL, UNIT, ChoiceShape, Constructor
from ferrule.coverage.terms import Call, Construct, Matches, Term, Variable, operation, subterms
from ferrule.coverage.verdicts import MOST_MISSING, Arm, Dead, Match


class Conditions:
    """Each answer comes from the cheapest means that can give it: the matrix, sampling, then Z3."""

    def __init__(self, conditions: Sequence[Term]) -> None:
        self._inputs = [term for term in inputs_of(conditions) if term.shape.is_inhabited()]
        self._guards = [operation(BOOL, "!", condition) for condition in conditions]
        self._match = match_on(self._inputs, self._guards)

    def can_hold(self) -> Literal["possible", "impossible", "undecided"]:
        by_matrix = MatrixVerdicts(self._match, wanted_missing=1)
        if by_matrix.matrix and not by_matrix.matrix.missing:
            return "impossible"
        sampled = Match(UNIT, [*self._match.arms, Arm(WILDCARD)])
        if by_matrix.is_complete or finds_a_value_for(sampled, len(self._guards)):
            return "possible"
        from ferrule.coverage.solver.queries import has_gap

        answer = has_gap(self._match, wants_value=False)[0]
        return "undecided" if answer is None else "possible" if answer else "impossible"

    def smallest_values(self) -> dict[Variable, str] | None:
        """Values near zero for which all hold, as Ferrule source. None if none were found."""
        by_matrix = MatrixVerdicts(self._match, MOST_MISSING)
        matrix = by_matrix.matrix
        if matrix and not matrix.missing:
            return None
        if matrix and by_matrix.is_complete and len(matrix.missing) < MOST_MISSING:
            record = by_matrix.smallest_missing()
        else:
            from ferrule.coverage.solver.queries import has_gap

            is_found, record = has_gap(self._match, wants_value=True)
            if not is_found:
                return None
        # A name that a pattern binds stands for a part of another value, and is not shown.
        tests = [t for guard in self._guards for t in subterms(guard) if isinstance(t, Matches)]
        bound = {key for test in tests for part in walk(test.pattern) for key in part.binds}
        fields = record.children() or [WILDCARD] * len(self._inputs)
        return {
            term: value_text(field, term.shape, by_matrix.literals())
            for term, field in zip(self._inputs, fields, strict=True)
            if isinstance(term, Variable) and term.key not in bound
        }

    def to_blame(self) -> Sequence[int]:
        """Once they are proved impossible, the positions of a few that are impossible together.

        None of those can be left out (a minimal unsatisfiable core), unless the steps ran out.
        """
        by_matrix = MatrixVerdicts(match_on(self._inputs, [*self._guards, None]), 0)
        closing = Dead(len(self._guards))
        if by_matrix.is_dead(closing.arm, None):
            by_matrix.explain(closing, by_matrix.new_budget_for_explanations())
            return closing.covered_by
        from ferrule.coverage.solver.queries import covering_arms

        return covering_arms(by_matrix, closing.arm)


def match_on(inputs: Sequence[Term], guards: Sequence[Term | None]) -> Match:
    """A match on a record of the inputs, with the arm `_ where guard` for each guard."""
    shapes = [term.shape for term in inputs]
    shape = ChoiceShape([Constructor("", ("",) * len(inputs), lambda: shapes)])
    arms = [Arm(WILDCARD, guard) for guard in guards]
    return Match(shape, arms, Construct(shape, 0, tuple(inputs)), must_cover=False)


def inputs_of(conditions: Sequence[Term]) -> list[Term]:
    """The variables and calls in the conditions that can take values independently."""
    inputs: dict[object, Term] = {}
    first_call_of: dict[object, object] = {}
    pending = list(reversed(conditions))
    seen = set()
    while pending:
        term = pending.pop()
        if term in seen:
            continue
        seen.add(term)
        identity = identity_of(term) if isinstance(term, (Variable, Call)) else None
        if identity is None:
            pending += reversed(term.operands)
            continue
        # Two calls of one function agree if their arguments do, which only the solver can tell.
        function = term.function if isinstance(term, Call) else None
        if function is None or first_call_of.setdefault(function, identity) == identity:
            inputs.setdefault(identity, term)
    return list(inputs.values())
