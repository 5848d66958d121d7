"""Finds the branches of an `else if` chain that the conditions before them rule out.

A chain is a match on a record of the variables that it tests, with one guard for each branch.
"""

from __future__ import annotations

from collections.abc import Sequence

from ferrule.coverage.analysis import check_match
from ferrule.coverage.guard_patterns import identity_of
from ferrule.coverage.patterns import WILDCARD
from ferrule.coverage.shapes import ChoiceShape, Constructor
from ferrule.coverage.terms import Call, Construct, Term, Variable
from ferrule.coverage.verdicts import Arm, Dead, Match


def dead_branches(conditions: Sequence[Term], has_else: bool) -> list[Dead]:
    """Branches count from 0 for the `if`, which is never reported; the `else` comes last.

    A lone `if` and `else` is too common to be worth the solver.
    """
    inputs = _independent_inputs(conditions)
    shapes = [term.shape for term in inputs]
    if not all(shape.is_inhabited() for shape in shapes):
        return []
    shape = ChoiceShape([Constructor("", ("",) * len(inputs), lambda: shapes)])
    arms = [Arm(WILDCARD, condition) for condition in conditions]
    if has_else:
        arms.append(Arm(WILDCARD))
    match = Match(shape, arms, Construct(shape, 0, inputs), must_cover=False)
    coverage = check_match(match, may_use_solver=len(conditions) > 1, wants_redundant_guards=False)
    return [dead for dead in coverage.dead if dead.arm > 0]


def _independent_inputs(conditions: Sequence[Term]) -> tuple[Term, ...]:
    """The variables and calls whose values say nothing of each other."""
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
    return tuple(inputs.values())
