"""Finds the branches of an `else if` chain that the conditions before them rule out."""

from collections.abc import Sequence

from ferrule.coverage.analysis import check_match
from ferrule.coverage.conditions import inputs_of, match_on
from ferrule.coverage.terms import Term
from ferrule.coverage.verdicts import Dead


def dead_branches(conditions: Sequence[Term], has_else: bool) -> list[Dead]:
    """Branches count from 0 for the `if`, which is never reported; the `else` comes last."""
    inputs = inputs_of(conditions)
    if not all(term.shape.is_inhabited() for term in inputs):
        return []
    match = match_on(inputs, [*conditions, None] if has_else else conditions)
    # A lone `if` and `else` is too common to be worth loading Z3 for.
    coverage = check_match(match, may_use_solver=len(conditions) > 1, wants_redundant_guards=False)
    return [dead for dead in coverage.dead if dead.arm > 0]
