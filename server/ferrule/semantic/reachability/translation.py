"""Translates a whole match for `coverage`."""

from typing import TYPE_CHECKING

from ferrule.coverage.analysis import check_match
from ferrule.coverage.shapes import ArrayShape
from ferrule.coverage.terms import Call, Construct, Field, Operation, Term, Variable
from ferrule.coverage.verdicts import Arm, Coverage, Match
from ferrule.semantic.model.analysis import Analysis, MatchSite
from ferrule.semantic.reachability.patterns import IllTypedError, PatternTranslator
from ferrule.semantic.reachability.shapes import DeclaredShape, shape_of

if TYPE_CHECKING:
    from ferrule.semantic.reachability.facts.excuses import MatchInContext


class Translation:
    """Holds the site's first `arm_count` arms as `match`, without those that have a mistake.

    While the item is still being typed, `is_item_typed` is false.
    """

    def __init__(
        self, analysis: Analysis, site: MatchSite, arm_count: int, is_item_typed: bool = True
    ) -> None:
        shape = shape_of(site.type)
        if site.possible is not None and isinstance(shape, DeclaredShape):
            shape = shape.narrowed(site.possible)
        patterns = PatternTranslator(analysis)
        arms = []
        self.arm_numbers: list[int] = []
        for number in range(arm_count):
            try:
                arms.append(Arm(patterns.translate(site.patterns[number], shape)))
                self.arm_numbers.append(number)
            except IllTypedError:
                continue
        self.match = Match(shape, arms)
        self._analysis = analysis
        self._site = site
        # Set by `check` if only the facts make the match complete.
        self.is_excused = False
        self.range_count = patterns.range_count
        self.is_sound = site.is_well_typed and len(arms) == arm_count
        if any(site.guards):
            self._add_guards(analysis, site, is_item_typed)

    def check(self) -> tuple[Coverage, Coverage]:
        """The coverage of all values, and of those that need an arm, which may be fewer."""
        coverage = gap = check_match(self.match)
        if self._site.is_known_some and coverage.missing:
            gap = check_match(self.of_possible_values())
        self.is_excused = False
        if not gap.is_exhaustive() and self._site.kind in ("match", "const"):
            context = self.in_context()
            if context.is_anything_known:
                narrower = context.gap(self.of_possible_values(), self.arm_numbers)
                gap = gap if narrower.is_limit_exceeded else narrower
                self.is_excused = gap.is_exhaustive()
        if not gap.is_exhaustive() and self._site.kind == "match" and any(self._site.guards):
            gap = self._gap_on_closer_look() or gap
        return coverage, gap

    def in_context(self) -> "MatchInContext":
        from ferrule.semantic.reachability.facts.excuses import MatchInContext

        return MatchInContext(self._analysis, self._site)

    def of_possible_values(self) -> Match:
        """The match without `None`, where a test against `null` has ruled that out."""
        match, shape = self.match, self.match.shape
        if not (self._site.is_known_some and isinstance(shape, DeclaredShape)):
            return match
        some = [variant for variant in shape.index_of if variant and variant.name == "Some"]
        return Match(shape.narrowed(some), match.arms, match.subject, match.must_cover)

    def _gap_on_closer_look(self) -> Coverage | None:
        """No gap, if there seemed to be one only because of what a type parameter may hold."""
        analysis, site = self._analysis, self._site
        if not analysis.type_parameters_at(site.node.start):
            return None
        from ferrule.semantic.usage.plain_arguments import closer_looks

        for look in closer_looks(analysis):
            _, gap = Translation(look, site, len(site.patterns)).check()
            if gap.is_exhaustive():
                return gap
        return None

    def _add_guards(self, analysis: Analysis, site: MatchSite, is_item_typed: bool) -> None:
        from ferrule.semantic.reachability.terms import GuardTranslator

        typed = [site.subject, *filter(None, site.guards)]
        guards = GuardTranslator(analysis, None if is_item_typed else typed)
        subject = guards.translate(site.subject)
        if subject.shape is shape_of(site.type):
            self.match.subject = _as_name(subject)
        for arm, number in zip(self.match.arms, self.arm_numbers, strict=True):
            if (guard := site.guards[number]) is not None:
                arm.guard = guards.condition(guard)
        self.is_sound &= not guards.saw_mistake


def _as_name(term: Term) -> Term:
    """The subject as guards may refer to it, without what is known of its value.

    That is a fact, which excuses arms but makes none of them dead.
    """
    shape = term.shape
    if isinstance(term, Construct) and isinstance(shape, DeclaredShape) and shape.is_record():
        return Construct(shape, 0, tuple([_as_name(each) for each in term.operands]))
    return term if _is_unlimited(term) else Call(shape, None)


def _is_unlimited(term: Term) -> bool:
    if isinstance(term, Operation) and term.operator == "len":
        owner = term.operands[0]
        is_fixed = isinstance(owner.shape, ArrayShape) and owner.shape.length is not None
        return not is_fixed and _is_unlimited(owner)
    if isinstance(term, Field) or (isinstance(term, Operation) and term.operator == "index"):
        return _is_unlimited(term.operands[0])
    return isinstance(term, (Variable, Call))
