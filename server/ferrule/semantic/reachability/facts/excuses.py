"""Asks which values can occur at a spot, and so which of them a match needs an arm for."""

from collections.abc import Sequence

from ferrule.coverage.analysis import check_match
from ferrule.coverage.conditions import to_blame
from ferrule.coverage.effort import current_effort
from ferrule.coverage.patterns import Pattern
from ferrule.coverage.possible_values import excluded_given, gap_given
from ferrule.coverage.shapes import BOOL
from ferrule.coverage.terms import Call, Constant, Construct, Matches, Term, Variable
from ferrule.coverage.verdicts import Arm, Coverage, Match
from ferrule.semantic.model.analysis import Analysis, MatchSite
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.reachability.binding_names import pattern_texts
from ferrule.semantic.reachability.facts.knowledge import Premises, facts_in, knowledge_of
from ferrule.semantic.reachability.facts.model import Fact, Roots
from ferrule.semantic.reachability.facts.translator import Reading
from ferrule.semantic.reachability.shapes import shape_of
from ferrule.syntax import ast

_MOST_SHOWN = 12


class MatchInContext:
    """A match with its subject as it was computed, and the facts that bear on it."""

    def __init__(self, analysis: Analysis, site: MatchSite) -> None:
        self._site = site
        self._knowledge = knowledge = knowledge_of(analysis, Reading.AS_SETTINGS)
        translator, walker = knowledge.translator, knowledge.walker
        self._subject = translator.subject_of(site)
        # As anywhere, a guard knows the values of top-level constants.
        as_written = knowledge_of(analysis, Reading.AS_WRITTEN).translator
        self._guards = [
            as_written.translate_as(each, BOOL) if each else None for each in site.guards
        ]
        spot, roots = walker.spot_of(site.subject), walker.roots_of(site.subject, *site.guards)
        about = [self._subject, *filter(None, self._guards)]
        self._premises = knowledge.premises(spot, roots, about) if spot else Premises([], False)
        is_unknown = isinstance(self._subject, Call | Variable)
        self.is_computed = not (is_unknown or walker.questions.is_any_value(site))
        self.invalid = translator.invalid_values(site)
        self.is_anything_known = bool(self.is_computed or self._premises.all or self.invalid)

    def gap(self, match: Match, numbers: Sequence[int]) -> Coverage:
        """`numbers` says which of the site's arms each of the match's is."""
        return gap_given(self._with_own_terms(match, numbers), self._premises.terms())

    def impossible_values(self, pattern: Pattern) -> list[Arm]:
        """Arms that take, of a pattern's values, only some that can't get here."""
        if not (self.is_computed or self._premises.all):
            return self.invalid
        conditions = [Matches(self._subject, pattern), *self._premises.terms()]
        return [*self.invalid, *map(Arm, excluded_given(self._subject, conditions))]

    def facts_that_complete(self, match: Match, numbers: Sequence[int]) -> list[Fact]:
        """A few facts by which a match that has no gap here has none."""
        facts, own = facts_in(self._premises), self._with_own_terms(match, numbers)
        terms = [self._knowledge.translator.term_of(fact) for fact in facts]
        positions = to_blame(terms, lambda kept: gap_given(own, kept).is_exhaustive())
        return [facts[position] for position in positions]

    def _with_own_terms(self, match: Match, numbers: Sequence[int]) -> Match:
        pairs = zip(match.arms, numbers, strict=True)
        arms = [Arm(arm.pattern, self._guards[number]) for arm, number in pairs]
        return Match(match.shape, [*arms, *self.invalid], self._subject)


def values_at(analysis: Analysis, node: ast.Expression) -> list[str] | None:
    """Patterns for what an expression, or a `const` where it is declared, can be at its spot.

    None if the facts say nothing of it, or nothing that a few patterns can spell.
    """
    knowledge = knowledge_of(analysis, Reading.AS_SETTINGS)
    walker, local = knowledge.walker, analysis.symbol_of(node)
    if isinstance(local, Local) and local.start == node.start:
        spot = walker.declared_at.get(local)
        roots: Roots = [local]
        term: Term = Variable(shape_of(local.type), local, local.name)
    elif spot := walker.spot_of(node):
        roots, term = walker.roots_of(node), knowledge.translator.translate(node)
    if spot is None or isinstance(term, Constant | Construct):
        return None
    premises = knowledge.premises(spot, roots, [term]).terms()
    gap = gap_given(Match(term.shape, [], term), premises)
    is_few = 0 < len(gap.missing) <= _MOST_SHOWN and not current_effort().is_cut_short
    if (
        not is_few
        or not check_match(Match(term.shape, [Arm(each) for each in gap.missing])).missing
    ):
        return None
    return pattern_texts(analysis, node.start, gap.missing, term.shape)
