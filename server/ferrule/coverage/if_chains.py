"""Tries conditions one after another, as an `else if` chain does: as a match on their variables."""

from collections.abc import Sequence

from ferrule.coverage.analysis import check_match
from ferrule.coverage.matrix_verdicts import MatrixVerdicts
from ferrule.coverage.patterns import WILDCARD
from ferrule.coverage.shapes import ChoiceShape, Constructor
from ferrule.coverage.terms import Call, Construct, Term, Variable, identity_of
from ferrule.coverage.verdicts import Arm, Dead, Match


def dead_branches(conditions: Sequence[Term], has_else: bool) -> list[Dead]:
    """Branches count from 0 for the `if`, which is never reported; the `else` comes last."""
    inputs = inputs_of(conditions)
    if not all(term.shape.is_inhabited() for term in inputs):
        return []
    match = match_on(inputs, [*conditions, None] if has_else else conditions)
    # A lone `if` and `else` is too common to be worth loading Z3 for.
    coverage = check_match(match, may_use_solver=len(conditions) > 1, wants_redundant_guards=False)
    return [dead for dead in coverage.dead if dead.arm > 0]


def can_pass_all(conditions: Sequence[Term]) -> bool | None:
    """Whether some values make each condition false. None if that is undecided."""
    inputs = [term for term in inputs_of(conditions) if term.shape.is_inhabited()]
    match = match_on(inputs, conditions)
    by_matrix = MatrixVerdicts(match, wanted_missing=1)
    if by_matrix.matrix and (by_matrix.is_complete or not by_matrix.matrix.missing):
        return bool(by_matrix.matrix.missing)
    from ferrule.coverage.solver.queries import has_gap

    return has_gap(match)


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
