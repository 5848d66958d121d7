"""Picks the facts that bear on a question, and has `coverage` answer it.

Only facts that share a variable with the question are looked at, or with one that does. A
question costs the same however many facts a variable has: those that compare one term with
constants are merged into one bound, and of the others only the newest are kept.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ferrule.coverage.bounds import Within, binds_names, both, bound_of
from ferrule.coverage.conditions import Answer, Conditions, to_blame
from ferrule.coverage.effort import current_effort
from ferrule.coverage.patterns import Elements, walk
from ferrule.coverage.terms import TRUE, Call, Matches, Term, Variable, identity_of, subterms
from ferrule.coverage.witnesses import WitnessSearch
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.reachability.facts.model import Definition, Fact, Layer, Roots, Spot
from ferrule.semantic.reachability.facts.translator import FactTranslator, Reading
from ferrule.semantic.reachability.facts.walker import facts_of

_MOST_OF_A_KIND = 24
_MOST_DEFINITIONS = 8
_MOST_FACTS = 96
_MOST_ROUGH_FACTS = 12
_ROUGH_TRIES = 12
_MOST_HARD_QUESTIONS = 400
_STEPS_FOR_A_QUESTION = 50


class Premise(NamedTuple):
    """The term of one fact, or the bound that it and some `earlier` ones make together."""

    term: Term
    fact: Fact
    earlier: "Premise | None" = None


class _Summary(NamedTuple):
    """What is kept of one root's facts, up to some layer."""

    own: tuple[Premise, ...] = ()
    bounds: tuple[tuple[object, Premise], ...] = ()
    conditions: tuple[Premise, ...] = ()
    definitions: tuple[Premise, ...] = ()
    is_partial: bool = False


class Premises(NamedTuple):
    """The facts that bear on one question, oldest first. `is_partial` if some were left out."""

    all: list[Premise]
    is_partial: bool

    def terms(self) -> list[Term]:
        return [premise.term for premise in self.all]


def knowledge_of(analysis: Analysis, reading: Reading) -> "Knowledge":
    readings = facts_of(analysis).readings
    knowledge = readings.get(reading)
    if not isinstance(knowledge, Knowledge):
        knowledge = readings[reading] = Knowledge(analysis, reading)
    return knowledge


class Knowledge:
    """The facts of one item, in one reading."""

    def __init__(self, analysis: Analysis, reading: Reading) -> None:
        self.walker = facts_of(analysis)
        self.translator = FactTranslator(analysis, self.walker.definitions, reading)
        self._search = WitnessSearch()
        self._hard_questions_left = _MOST_HARD_QUESTIONS
        # By the identity of a layer, which the walker keeps alive.
        self._summaries: dict[int, _Summary] = {}
        self._unknowns: dict[Term, set[object]] = {}
        self._reachable: dict[Spot, bool] = {}

    def has_witness(self, spot: Spot, roots: Roots, claims: Sequence[Term] = ()) -> bool:
        """A quick try for values that fit the claims and the facts, where those are few."""
        facts: dict[Fact, None] = {}
        pending = list(roots)
        for root in pending:
            layer = self.walker.stack.layer_at(spot, root)
            while layer is not None:
                fact, layer, _ = layer
                if fact not in facts:
                    facts[fact] = None
                    pending += [
                        other for other in self.walker.sources_of(fact) if other not in pending
                    ]
                    if len(facts) > _MOST_ROUGH_FACTS:
                        return False
        terms = [self.translator.term_of(fact) for fact in sorted(facts, key=_time_of)]
        return self._search.finds([*terms, *claims], _ROUGH_TRIES)

    def premises(self, spot: Spot, roots: Roots, about: Iterable[Term]) -> Premises:
        found: dict[object, Premise] = {}
        pending, is_partial = dict.fromkeys(roots), False
        queue = list(pending)
        for root in queue:
            summary = self._summary(root, self.walker.stack.layer_at(spot, root))
            is_partial |= summary.is_partial
            others = [*summary.own, *summary.conditions[::-1], *summary.definitions]
            for key, premise in [*summary.bounds, *[(each.fact, each) for each in others]]:
                if key not in found:
                    found[key] = premise
                    queue += [r for r in self.walker.sources_of(premise.fact) if r not in pending]
                    pending.update(dict.fromkeys(queue[len(pending) :]))
            if len(found) > _MOST_FACTS:
                is_partial = True
                break
        connected = self._connected(list(found.values()), about)
        return Premises(sorted(connected, key=lambda each: each.fact.time), is_partial)

    def can_hold(self, terms: Sequence[Term]) -> Answer:
        if not current_effort().spend(_STEPS_FOR_A_QUESTION + len(terms)):
            return "undecided"
        conditions = Conditions(terms, self._search)
        answer = conditions.quick_answer()
        if answer == "undecided" and self._hard_questions_left:
            self._hard_questions_left -= 1
            answer = conditions.can_hold()
        return answer

    def to_blame(self, premises: Premises, claims: Sequence[Term] = ()) -> list[Fact]:
        """A few of the facts that are proved to rule the claims out, which do so by themselves."""
        facts = facts_in(premises)
        terms = [self.translator.term_of(fact) for fact in facts]
        positions = to_blame(terms, lambda kept: self.can_hold([*kept, *claims]) == "impossible")
        return [facts[position] for position in positions]

    def premises_of_entry(self, before: Spot, inside: Spot, roots: Roots) -> Premises:
        """Those that bear on the newest few of the facts that came between the two spots."""
        newest, spot = list[Term](), inside
        while spot is not before and spot.fact and spot.below and len(newest) < _MOST_FACTS:
            newest.append(self.translator.term_of(spot.fact))
            spot = spot.below
        return self.premises(inside, roots, newest)

    def may_be_reached(self, spot: Spot) -> bool:
        """False only with a proof. It looks at every fact, so it is for the rare finding."""
        unasked = []
        while spot not in self._reachable and spot.below is not None:
            unasked.append(spot)
            spot = spot.below
        is_reachable = self._reachable.get(spot, True)
        for spot in reversed(unasked):
            if is_reachable and spot.fact is not None:
                term = self.translator.term_of(spot.fact)
                premises = self.premises(spot, spot.fact.roots, [term])
                is_reachable = self.can_hold([*premises.terms(), term]) != "impossible"
            self._reachable[spot] = is_reachable
        return is_reachable

    def _summary(self, root: object, layer: Layer | None) -> _Summary:
        unseen = []
        while layer is not None and id(layer) not in self._summaries:
            unseen.append(layer)
            layer = layer[1]
        summary = self._summaries[id(layer)] if layer else _Summary()
        for layer in reversed(unseen):
            summary = self._summaries[id(layer)] = self._with_fact(summary, root, layer[0])
        return summary

    def _with_fact(self, summary: _Summary, root: object, fact: Fact) -> _Summary:
        term = self.translator.term_of(fact)
        premise = Premise(term, fact)
        own, bounds, conditions, definitions, is_partial = summary
        bound = None if binds_names(term) else bound_of(term)
        if term is TRUE:
            return summary
        if fact.defines(root):
            own = (premise,)
        elif bound and (identity := identity_of(bound.operands[0])) is not None:
            earlier = next((each for key, each in bounds if key == identity), None)
            if earlier and isinstance(earlier.term, Within):
                bound = both(earlier.term, bound)
            others = [each for each in bounds if each[1] is not earlier]
            bounds = (*others, (identity, Premise(bound, fact, earlier)))
        elif type(fact) is Definition:
            definitions += (premise,)
        else:
            conditions += (premise,)
        is_partial |= max(len(bounds), len(conditions)) > _MOST_OF_A_KIND
        newest = slice(-_MOST_OF_A_KIND, None)
        return _Summary(
            own, bounds[newest], conditions[newest], definitions[-_MOST_DEFINITIONS:], is_partial
        )

    def _connected(self, premises: list[Premise], about: Iterable[Term]) -> list[Premise]:
        """Leaves out those about other versions of the same variables."""
        shared = set[object]().union(*map(self._unknowns_in, about))
        kept = list[Premise]()
        while True:
            count, left = len(kept), []
            for premise in premises:
                unknowns = self._unknowns_in(premise.term)
                if unknowns and shared.isdisjoint(unknowns):
                    left.append(premise)
                else:
                    shared |= unknowns
                    kept.append(premise)
            if len(kept) == count or not left:
                return kept
            premises = left

    def _unknowns_in(self, term: Term) -> set[object]:
        term = term.operands[0] if isinstance(term, Within) else term
        if term not in self._unknowns:
            found = self._unknowns[term] = set()
            for part in subterms(term):
                if isinstance(part, Variable | Call):
                    found.add(part.key if isinstance(part, Variable) else part.function)
                for pattern in walk(part.pattern) if isinstance(part, Matches) else ():
                    found.update(pattern.binds)
                    found.add(pattern.rest_binds if isinstance(pattern, Elements) else None)
            found.discard(None)
        return self._unknowns[term]


def facts_in(premises: Premises) -> list[Fact]:
    """All the facts that went into the premises, oldest first."""
    facts: dict[Fact, None] = {}
    for first in premises.all:
        premise: Premise | None = first
        while premise is not None:
            facts[premise.fact] = None
            premise = premise.earlier
    return sorted(facts, key=_time_of)


def _time_of(fact: Fact) -> int:
    return fact.time
