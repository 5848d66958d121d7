"""Decides which fixes may be applied without review, by trying them.

The checker only *proposes* a fix as safe or unsafe, as a trial costs a second check of the item and
a keystroke has no use for it. Whatever applies or reports fixes asks here first. An item's
proposals are tried together, which is usually the only trial. If that fails, they are split: the
fixes in a match where something differed from the others, or else in halves. Each part is tried on
top of what has passed. A fix that fails, or that the budget leaves untried, becomes `manual`.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ferrule.diagnostics.model import Applicability, Diagnostic, Fix
from ferrule.project.document import Document, analyse
from ferrule.project.trial import Trial
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.symbols import Item
from ferrule.source.edits import Edit

_FEWEST_TRIALS = 12
_CHARACTERS_TRIED = 200_000
"""An item may be tried this many characters' worth, so that a huge one takes linear time."""


class _Group(NamedTuple):
    """The fixes of one group may be tried together."""

    item: Item
    is_ferrule: bool
    """False for the fixes of foreign forms, which go first."""


def with_tried_fixes(document: Document, diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """The placed diagnostics, in which no fix promises more than `--fix` will do."""
    refused: set[Fix] = set()
    for applicability in ("safe", "unsafe"):
        for group, fixes in _proposals(document, diagnostics, applicability):
            trials = _Trials(analyse(group.item), group.item.start, group.is_ferrule)
            while fixes:
                batch, fixes = _clear_of_each_other(fixes)
                refused |= set(batch) - set(trials.passing(batch))
    if not refused:
        return diagnostics
    return [
        each._replace(fixes=tuple([_demoted(f) if f in refused else f for f in each.fixes]))
        for each in diagnostics
    ]


def tried_alone(analysis: Analysis, diagnostic: Diagnostic, fix: Fix) -> Fix:
    """The fix of one of the item's own diagnostics, as it may be offered by itself."""
    trials = _Trials(analysis, 0, _is_ferrule(diagnostic, fix))
    return fix if fix.applicability == "manual" or trials.passing([fix]) else _demoted(fix)


def next_fixes(
    document: Document, diagnostics: list[Diagnostic], applicability: Applicability
) -> Iterator[Fix]:
    """Fixes that pass together. The others of their items wait for the next round."""
    changed: set[Item] = set()
    for group, fixes in _proposals(document, diagnostics, applicability):
        trials = _Trials(analyse(group.item), group.item.start, group.is_ferrule)
        while fixes and group.item not in changed:
            batch, fixes = _clear_of_each_other(fixes)
            if passing := trials.passing(batch):
                changed.add(group.item)
                yield from passing


def _is_ferrule(diagnostic: Diagnostic, fix: Fix) -> bool:
    return diagnostic.code != "foreign-syntax" and not fix.is_translation


def _demoted(fix: Fix) -> Fix:
    return fix._replace(applicability="manual", is_preferred=False)


def _proposals(
    document: Document, diagnostics: Iterable[Diagnostic], applicability: str
) -> list[tuple[_Group, list[Fix]]]:
    proposals: defaultdict[_Group, list[Fix]] = defaultdict(list)
    items = document.module.items
    for each in diagnostics:
        fix = next((f for f in each.fixes if f.applicability == applicability and f.edits), None)
        if fix is not None:
            index = bisect_right(items, each.start, key=lambda item: item.start) - 1
            proposals[_Group(items[index], _is_ferrule(each, fix))].append(fix)
    return sorted(proposals.items(), key=lambda pair: pair[0].is_ferrule)


def _clear_of_each_other(fixes: list[Fix]) -> tuple[list[Fix], list[Fix]]:
    """Fixes that stay clear of each other, and the rest. Only two removals may touch."""
    taken: list[Fix] = []
    left: list[Fix] = []
    last = Edit(-1, -1, "")
    for fix in sorted(fixes, key=lambda fix: min(fix.edits)[:2]):
        first = min(fix.edits)
        if first.start > last.end or (first.start == last.end and not first.text and not last.text):
            taken.append(fix)
            last = max(fix.edits)
        else:
            left.append(fix)
    return taken, left


class _Verdict(NamedTuple):
    has_passed: bool
    differences: list[int]


class _Verdicts(dict[tuple[Edit, ...], _Verdict]):
    """Kept with an analysis, as an editor asks again at each move of the cursor."""


class _Trials:
    """The trials of one item's fixes, whose edits count from `shift` before the item."""

    def __init__(self, analysis: Analysis, shift: int, is_ferrule: bool) -> None:
        self._is_ferrule = is_ferrule
        self._analysis = analysis
        self._shift = shift
        self._trials_left = max(_FEWEST_TRIALS, _CHARACTERS_TRIED // len(analysis.parsed.text))
        verdicts = analysis.cache.setdefault(_Verdicts, _Verdicts())
        assert isinstance(verdicts, _Verdicts)
        self._verdicts = verdicts

    def passing(self, fixes: list[Fix]) -> list[Fix]:
        # A placeholder only stands where there was an error, so there is no meaning to keep.
        placeholders = [fix for fix in fixes if fix.placeholder]
        passed: list[Fix] = []
        pending = deque([[fix for fix in fixes if not fix.placeholder]])
        while pending and self._trials_left:
            group = pending.popleft()
            if not group or (verdict := self._verdict(passed + group)).has_passed:
                passed += group
            elif len(group) > 1:
                pending += self._split(group, verdict.differences)
        return passed + placeholders

    def _split(self, fixes: list[Fix], differences: list[int]) -> list[list[Fix]]:
        """The likelier part to pass comes first."""
        sites = sorted([(each.node.start, each.node.end) for each in self._analysis.match_sites])
        cleared: list[Fix] = []
        suspects: list[Fix] = []
        for fix in fixes:
            at = fix.edits[0].start - self._shift
            before = (sites[index] for index in reversed(range(bisect_left(sites, (at,)))))
            start, end = next((site for site in before if at < site[1]), (at, at))
            is_suspect = bisect_left(differences, start) < bisect_left(differences, end)
            (suspects if is_suspect else cleared).append(fix)
        middle = len(fixes) // 2
        return [cleared, suspects] if cleared and suspects else [fixes[:middle], fixes[middle:]]

    def _verdict(self, fixes: list[Fix]) -> _Verdict:
        self._trials_left -= 1
        shift = self._shift
        placed = [edit for fix in fixes for edit in fix.edits]
        edits = tuple([Edit(start - shift, end - shift, text) for start, end, text in placed])
        if edits not in self._verdicts:
            self._verdicts[edits] = self._try(edits, fixes[0].applicability == "unsafe")
        return self._verdicts[edits]

    def _try(self, edits: tuple[Edit, ...], is_unsafe: bool) -> _Verdict:
        try:
            trial = Trial.of_edits(self._analysis, edits)
        except Exception:
            return _Verdict(False, [])  # The fixed item would be an `internal-error`.
        if self._is_ferrule:
            return _Verdict(trial.keeps_meaning(is_unsafe), sorted(trial.differences))
        return _Verdict(trial.is_faithful_translation(), [])
