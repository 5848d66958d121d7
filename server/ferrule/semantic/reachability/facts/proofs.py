"""Asks whether the facts at an expression prove that its value satisfies some predicates."""

from collections.abc import Sequence

from ferrule.coverage.patterns import Wildcard
from ferrule.coverage.terms import Matches, Variable, negation
from ferrule.coverage.verdicts import Arm, Coverage, Match
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.reachability.facts.knowledge import knowledge_of
from ferrule.semantic.reachability.facts.predicates import Predicate
from ferrule.semantic.reachability.facts.translator import Reading
from ferrule.syntax import ast


def unproved_values(
    analysis: Analysis, node: ast.Expression, predicates: Sequence[Predicate]
) -> Coverage | None:
    """None with a proof. Otherwise the values that may break a predicate, as the gap of a match.

    Written-out values count. The gap has no `example` if the steps ran out.
    """
    knowledge = knowledge_of(analysis, Reading.AS_WRITTEN)
    spot, translator = knowledge.walker.spot_of(node), knowledge.translator
    if spot is None:
        return None  # It never gives a value.
    value, pattern = translator.translate(node), Wildcard()
    pattern.binds = (pattern,)
    holds = translator.satisfies(Variable(value.shape, pattern, ""), predicates)
    premises = knowledge.premises(spot, knowledge.walker.roots_of(node), [value]).terms()
    breaks = [*premises, Matches(value, pattern), negation(holds)]
    if knowledge.can_hold(breaks) == "impossible" or not knowledge.may_be_reached(spot):
        return None
    from ferrule.coverage.possible_values import gap_given

    gap = gap_given(Match(value.shape, [Arm(pattern, holds)], value), premises)
    return None if gap.is_exhaustive() else gap
