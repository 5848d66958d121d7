"""Puts the verdicts on one match into words."""

from ferrule.coverage.analysis import dead_arms
from ferrule.coverage.patterns import Alternatives, Elements, Pattern, Range, may_overlap, walk
from ferrule.coverage.printing import pattern_text
from ferrule.coverage.range_lints import Slip
from ferrule.coverage.shapes import ArrayShape
from ferrule.coverage.terms import Call, may_trap, subterms
from ferrule.coverage.verdicts import Coverage, Dead, Match
from ferrule.diagnostics.model import Applicability, Diagnostic, Fix, Related, replacement
from ferrule.diagnostics.wording import counted, listing
from ferrule.semantic.model.analysis import Analysis, MatchSite
from ferrule.semantic.model.members import variants_of
from ferrule.semantic.reachability.arm_edits import ArmEditor
from ferrule.semantic.reachability.missing_arms import report_gap
from ferrule.semantic.reachability.shapes import shape_of
from ferrule.syntax import ast

_MOST_RELATED = 8
_MOST_MOVES_TRIED = 4
_MOST_HIDING_ARMS = 4


def report_site(
    analysis: Analysis,
    site: MatchSite,
    match: Match,
    coverage: Coverage,
    gap: Coverage,
    slips: list[Slip],
) -> list[Diagnostic]:
    """`gap` is the coverage of the values that need an arm, which may be fewer than all."""
    reporter = _Reporter(analysis, site, match, coverage)
    found = []
    if site.kind in ("match", "const"):
        found += report_gap(analysis, site, match.shape, gap)
    elif match.must_cover and coverage.is_exhaustive():
        found.append(_irrefutable(site))
    for dead in coverage.dead:
        if dead.option is not None:
            found.append(reporter.dead_alternative(dead, dead.option))
        elif site.kind != "const":
            found.append(reporter.dead_arm(dead))
    found += [reporter.redundant_guard(arm) for arm in coverage.redundant_guards]
    dead_parts = {
        part for dead in coverage.dead for part in walk(dead.option or match.arms[dead.arm].pattern)
    }
    return found + [_slip(analysis, slip) for slip in slips if slip.range not in dead_parts]


class _Reporter:
    def __init__(
        self, analysis: Analysis, site: MatchSite, match: Match, coverage: Coverage
    ) -> None:
        self._site = site
        self._match = match
        self._coverage = coverage
        self._editor = ArmEditor(analysis.parsed)
        self._holder_of: dict[Pattern, tuple[Alternatives, int]] = {}
        self._moves_left = _MOST_MOVES_TRIED

    def dead_arm(self, dead: Dead) -> Diagnostic:
        node, guard = self._site.patterns[dead.arm], self._site.guards[dead.arm]
        fixes = []
        if isinstance(self._site.node, ast.Match):
            arms = self._site.node.arms
            if self._is_worth_moving(dead):
                edits = self._editor.move_arm(arms, dead.arm, dead.covered_by[0])
                fixes.append(Fix("Move this arm above the one that hides it", edits))
            edits = self._editor.remove_arm(arms, dead.arm)
            fixes.append(Fix("Remove this arm", edits, self._safety_of_skipping_guard(dead.arm)))
            whole = arms[dead.arm].start, arms[dead.arm].body.start
            fixes = [fix._replace(offered_in=whole) for fix in fixes]
        if dead.is_ruled_out_by_guard and guard is not None:
            return Diagnostic(
                "unsatisfiable-guard",
                guard.start,
                guard.end,
                "this guard is never true, so its arm never runs",
                label="no value that fits the pattern makes this true",
                fixes=tuple(fixes),
            )
        return Diagnostic(
            "unreachable-arm",
            node.start,
            node.end,
            "this arm never runs",
            label=self._cause(dead, self._match.arms[dead.arm].pattern),
            notes=self._notes(dead),
            help="arms are tried from the top: move it up" if len(fixes) > 1 else "",
            related=self._covering_arms(dead),
            fixes=tuple(fixes),
        )

    def dead_alternative(self, dead: Dead, option: Pattern) -> Diagnostic:
        if option not in self._holder_of:
            for part in walk(self._match.arms[dead.arm].pattern):
                if isinstance(part, Alternatives):
                    self._holder_of |= {each: (part, at) for at, each in enumerate(part.options)}
        holder, index = self._holder_of[option]
        assert isinstance(holder.origin, ast.OrPattern)
        nodes = holder.origin.alternatives
        safety = self._safety_of_skipping_guard(dead.arm)
        if self._match.arms[dead.arm].guard and any(part.binds for part in walk(option)):
            safety = "manual"  # A later alternative would then bind, and might pass the guard.
        related = self._covering_arms(dead)
        label = self._cause(dead, option)
        if dead.is_ruled_out_by_guard:
            label = "the guard is never true for this"
        elif not dead.covered_by and _is_shadowed(holder, index):
            label = "already matched by an alternative before it"
            related = (Related(nodes[0].start, nodes[index - 1].end, "matched here first"),)
        edits = self._editor.remove_alternative(nodes, index)
        return Diagnostic(
            "unreachable-pattern",
            nodes[index].start,
            nodes[index].end,
            "this alternative adds nothing to its arm",
            label=label,
            notes=self._notes(dead),
            related=related,
            fixes=(Fix("Remove this alternative", edits, safety, is_preferred=True),),
        )

    def redundant_guard(self, arm: int) -> Diagnostic:
        pattern, guard = self._site.patterns[arm], self._site.guards[arm]
        assert guard is not None
        edits = self._editor.remove(pattern.end, guard.end)
        safety = self._safety_of_skipping_guard(arm, is_known_not_to_trap=True)
        return Diagnostic(
            "redundant-guard",
            guard.start,
            guard.end,
            "this guard is always true",
            label="true for every value that gets here",
            fixes=(Fix("Remove this guard", edits, safety, is_preferred=True),),
        )

    def _cause(self, dead: Dead, pattern: Pattern) -> str:
        if len(dead.covered_by) == 1:
            return "an arm above takes every value that this would"
        if dead.covered_by:
            return "the arms above take every value that this would"
        shape = self._match.shape
        length = shape.length if isinstance(shape, ArrayShape) and dead.option is None else None
        if length is not None and isinstance(pattern, Elements) and not pattern.fits(length):
            return f"the array always has {counted(length, 'element')}"
        if self._site.possible is not None:
            return "no value that is left here fits this"
        return f"no `{self._site.type}` fits this"

    def _notes(self, dead: Dead) -> tuple[str, ...]:
        notes = []
        if self._site.possible is not None:
            names = [
                each.name for each in variants_of(self._site.type) if each in self._site.possible
            ]
            notes.append(f"the outer match leaves only {listing(names)}")
        if len(dead.covered_by) > _MOST_RELATED:
            notes.append(f"{len(dead.covered_by)} arms cover it together; the first are shown")
        return tuple(notes)

    def _covering_arms(self, dead: Dead) -> tuple[Related, ...]:
        patterns, guards = self._site.patterns, self._site.guards
        message = "this takes them first" if len(dead.covered_by) == 1 else "this takes some first"
        return tuple(
            Related(patterns[arm].start, (guards[arm] or patterns[arm]).end, message)
            for arm in dead.covered_by[:_MOST_RELATED]
        )

    def _is_worth_moving(self, dead: Dead) -> bool:
        """Whether moving the arm above those that hide it revives it and hides no other."""
        if not 0 < len(dead.covered_by) <= _MOST_HIDING_ARMS or not self._moves_left:
            return False
        self._moves_left -= 1
        match, order = self._match, list(range(dead.arm))
        order.insert(dead.covered_by[0], dead.arm)
        moved = Match(match.shape, [match.arms[arm] for arm in order], match.subject, False)
        dead_before = {each.arm for each in self._coverage.dead if each.option is None}
        return {order[arm] for arm in dead_arms(moved)} <= dead_before - {dead.arm}

    def _safety_of_skipping_guard(
        self, arm: int, is_known_not_to_trap: bool = False
    ) -> Applicability:
        """Removing a guard whose value is known may still remove its effects or its traps."""
        guard = self._match.arms[arm].guard
        if guard is None:
            return "safe"
        calls = [part for part in subterms(guard) if isinstance(part, Call)]
        if any(call.function is None for call in calls):
            return "manual"
        return "unsafe" if calls or (may_trap(guard) and not is_known_not_to_trap) else "safe"


def _is_shadowed(holder: Alternatives, index: int) -> bool:
    return any(may_overlap(earlier, holder.options[index]) for earlier in holder.options[:index])


def _irrefutable(site: MatchSite) -> Diagnostic:
    pattern = site.patterns[0]
    consequence, help = {
        "const else": ("its `else` never runs", "remove the `else`"),
        "if match": ("this `if` is always taken", "bind its names with `const`"),
        "while match": ("it never ends the loop", "write `while true`, and bind with `const`"),
    }[site.kind]
    message = f"this pattern matches every value, so {consequence}"
    return Diagnostic("irrefutable-pattern", pattern.start, pattern.end, message, help=help)


def _slip(analysis: Analysis, slip: Slip) -> Diagnostic:
    node, other = slip.range.origin, slip.other.origin
    assert isinstance(node, ast.RangePattern)
    assert isinstance(other, ast.Pattern) or other is None
    source_of = analysis.parsed.source_of
    value = pattern_text(Range(slip.value, slip.value), shape_of(analysis.type_of(node)))
    if slip.is_overlap:
        code, message = "overlapping-range-ends", f"`{value}` is in this range and in one before it"
        remark = f"this takes `{value}`"
        lower = other if slip.other.high == slip.value else node
        assert isinstance(lower, ast.RangePattern)
        changed, text = lower, f"{source_of(lower.low)}..{value}"
    else:
        code, message = (
            "skipped-range-end",
            f"this range leaves out `{value}`, and so does the next",
        )
        remark = f"this starts after `{value}`"
        changed, text = node, f"{source_of(node.low)}..={source_of(node.high)}"
    return Diagnostic(
        code,
        node.start,
        node.end,
        message,
        help=f"did you mean `{text}`?",
        related=(Related(other.start, other.end, remark),) if other else (),
        fixes=replacement(f"Change to `{text}`", changed.start, changed.end, text),
    )
