"""Asks whether the facts at an expression prove that its value satisfies some predicates."""

from ferrule.coverage.patterns import Wildcard
from ferrule.coverage.terms import Call, Construct, Matches, Term, Variable, field_of, negation
from ferrule.coverage.verdicts import Arm, Coverage, Match
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.places import Place, place_of, route_to
from ferrule.semantic.model.refinements import Obligation
from ferrule.semantic.reachability.facts.knowledge import knowledge_of
from ferrule.semantic.reachability.facts.translator import FactTranslator, Reading
from ferrule.semantic.reachability.shapes import DeclaredShape
from ferrule.semantic.usage.queries import usage_of
from ferrule.syntax import ast


def unproved_values(analysis: Analysis, obligation: Obligation) -> Coverage | None:
    """None with a proof. Otherwise the values that may break a predicate, as the gap of a match.

    Written-out values count. The gap has no `example` if the steps ran out.
    """
    node, knowledge = obligation.node, knowledge_of(analysis, Reading.AS_WRITTEN)
    spot, translator = knowledge.walker.spot_of(node), knowledge.translator
    if spot is None:
        return None  # It never gives a value.
    value, pattern = _value_of(analysis, translator, obligation), Wildcard()
    pattern.binds = (pattern,)
    holds = translator.satisfies(Variable(value.shape, pattern, ""), obligation.type)
    premises = knowledge.premises(spot, knowledge.walker.roots_of(node), [value]).terms()
    breaks = [*premises, Matches(value, pattern), negation(holds)]
    if knowledge.can_hold(breaks) == "impossible" or not knowledge.may_be_reached(spot):
        return None
    from ferrule.coverage.possible_values import gap_given

    gap = gap_given(Match(value.shape, [Arm(pattern, holds)], value), premises)
    return None if gap.is_exhaustive() else gap


def _value_of(analysis: Analysis, translator: FactTranslator, obligation: Obligation) -> Term:
    node, _, record = obligation
    if record is None or not isinstance(node, ast.Assignment):
        term = translator.translate(node)
        # `Span { … }` is a `Span` only by this proof, which therefore mustn't assume so.
        is_assumed = isinstance(node, ast.RecordLiteral) and node in analysis.refinements
        return term.operands[1] if is_assumed else term
    before, place, usage = (
        translator.translate(record),
        place_of(analysis, record),
        usage_of(analysis),
    )
    if place is None or usage.may_change(Place(place.root), usage.during(node.value)):
        before = Call(before.shape, node)
    route = route_to(node.target)

    def assigned(old: Term, steps: list[ast.Expression]) -> Term:
        if not steps:
            return translator.translate_as(node.value, old.shape)
        step, shape = steps[0], old.shape
        if not (isinstance(shape, DeclaredShape) and shape.is_record()):
            return Call(shape, step)
        assert isinstance(step, ast.FieldAccess)
        names = shape.constructors[0].field_names
        fields = [field_of(old, 0, position) for position in range(len(names))]
        if step.field.text in names:
            position = names.index(step.field.text)
            fields[position] = assigned(fields[position], steps[1:])
        return Construct(shape, 0, tuple(fields))

    return assigned(before, route[route.index(record) + 1 :])
