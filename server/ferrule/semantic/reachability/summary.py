"""What editor features are told about one match. Patterns come as source text."""

from collections.abc import Sequence

from ferrule.coverage.effort import current_effort
from ferrule.coverage.patterns import Pattern, may_overlap, walk
from ferrule.coverage.reaching_values import reaching
from ferrule.coverage.shapes import Shape
from ferrule.coverage.verdicts import Match
from ferrule.diagnostics.wording import counted, listing
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.reachability.binding_names import pattern_sources, pattern_texts
from ferrule.semantic.reachability.facts.excuses import values_at
from ferrule.semantic.reachability.facts.wording import MOST_FACTS_SHOWN, quoted, sentence_for
from ferrule.semantic.reachability.patterns import innermost
from ferrule.semantic.reachability.translation import Translation
from ferrule.syntax import ast


class MatchSummary:
    """Answers questions about one match site. Each answer is worked out anew.

    Arms are numbered as in `site.patterns`. An arm with a mistake in its pattern is ignored. With
    `names_fields`, `Circle { .. }` is `Circle { radius }`, in names that hide nothing in scope.
    """

    def __init__(self, analysis: Analysis, node: ast.Node) -> None:
        self.site = analysis.site_of[node]
        self._analysis = analysis

    def describe(self) -> list[str]:
        """A few sentences on its coverage, with code in backticks. Empty after a mistake."""
        translation = self._translate()
        if not translation.is_sound:
            return []
        match, type = translation.match, self.site.refined_type
        coverage, gap = translation.check()
        if current_effort().is_cut_short:
            return ["Still being checked."]
        sentences = []
        if gap.is_limit_exceeded:
            sentences.append("Too hard to check for gaps.")
        elif gap.missing:
            verdict = "Not exhaustive: misses" if self.site.kind == "match" else "Doesn't match"
            missing = pattern_texts(self._analysis, self.site.subject.end, gap.missing, match.shape)
            sentences.append(f"{verdict} {listing(missing)}{', among others' * gap.is_capped}.")
            if gap.example is not None and gap.example.text not in missing:
                sentences.append(f"For example, `{gap.example.text}` gets through.")
        else:
            arms = counted(len(match.arms), "arm")
            verb = "covers" if len(match.arms) == 1 else "cover"
            where = " that can get here" * translation.is_excused
            sentences.append(f"Exhaustive: {arms} {verb} every `{type}`{where}.")
            if translation.is_excused:
                sentences.append(self._reason(translation))
        if dead := [str(each.arm + 1) for each in coverage.dead if each.option is None]:
            numbers = listing(dead, quote="")
            is_one = len(dead) == 1
            sentences.append(
                f"Arm {numbers} never runs." if is_one else f"Arms {numbers} never run."
            )
        return sentences

    def is_exhaustive(self) -> bool:
        """Whether it is proved that some arm takes every value."""
        translation = self._translate()
        return translation.is_sound and translation.check()[1].is_exhaustive()

    def missing(self, ignoring: int | None = None, names_fields: bool = False) -> list[str]:
        """Patterns that complete the match, with the arm `ignoring` (being typed, say) left out."""
        translation = self._translate()
        match = translation.match
        pairs = zip(match.arms, translation.arm_numbers, strict=True)
        match.arms = [arm for arm, number in pairs if number != ignoring]
        translation.arm_numbers = [each for each in translation.arm_numbers if each != ignoring]
        _, coverage = translation.check()
        return self._texts(coverage.missing, match.shape, names_fields) + ["_"] * coverage.is_capped

    def reaching(self, node: ast.Pattern, names_fields: bool = False) -> list[str] | None:
        """The variants or ranges that reach a `_` or a binding, at any depth of one of the arms.

        They can replace it without a gap or a dead arm. A type with neither gives None.
        """
        translation = self._translate()
        origin, match = innermost(node), translation.match
        for index, arm in enumerate(match.arms):
            for part in walk(arm.pattern):
                if part.origin is not origin:
                    continue
                impossible = translation.in_context().impossible_values(arm.pattern)
                here = Match(match.shape, [*impossible, *match.arms], match.subject)
                if found := reaching(here, len(impossible) + index, part):
                    own = self.site.patterns[translation.arm_numbers[index]]
                    return self._texts(found[1], found[0], names_fields, own.end)
        return None

    def left_for(self, arm: int) -> list[str] | None:
        """The values that the facts and the arms above leave to an arm, for a reader.

        None where that is all of a type that has no variants or ranges.
        """
        translation = Translation(self._analysis, self.site, arm)
        if not translation.is_sound:
            return None
        gap, shape = translation.check()[1], translation.match.shape
        if gap.is_limit_exceeded or gap.is_capped or current_effort().is_cut_short:
            return None
        texts = pattern_texts(self._analysis, self.site.subject.end, gap.missing, shape)
        return None if "_" in texts else texts

    def may_overlap(self, first: int, second: int) -> bool:
        """False only if no value matches the patterns of both arms."""
        translation = self._translate()
        arms = dict(zip(translation.arm_numbers, translation.match.arms, strict=True))
        if first not in arms or second not in arms:
            return True
        return may_overlap(arms[first].pattern, arms[second].pattern)

    def _reason(self, translation: Translation) -> str:
        """Says which facts complete the match."""
        analysis, context = self._analysis, translation.in_context()
        facts = context.facts_that_complete(
            translation.of_possible_values(), translation.arm_numbers
        )
        clauses = [sentence_for(analysis, fact) for fact in facts[-MOST_FACTS_SHOWN:]]
        if len(facts) > len(clauses):
            clauses.append(f"{len(facts) - len(clauses)} earlier facts hold")
        if not clauses:
            values = values_at(analysis, self.site.subject)
            what = f"can only be {listing(values, 'or')}" if values else "has no other value"
            clauses = [f"{quoted(analysis, self.site.subject)} {what}"]
        return f"That is because {listing(clauses, quote='', limit=len(clauses))}."

    def _translate(self) -> Translation:
        return Translation(self._analysis, self.site, len(self.site.patterns))

    def _texts(
        self, patterns: Sequence[Pattern], shape: Shape, names_fields: bool, at: int | None = None
    ) -> list[str]:
        at = self.site.subject.end if at is None else at
        return pattern_sources(self._analysis, at, patterns, shape, names_fields)
