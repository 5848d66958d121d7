"""Finds off-by-one slips: `0..=5` and `5..=9` share a value, and `0..5` and `6..9` skip one."""

from collections.abc import Callable

from ferrule.coverage.patterns import (
    Alternatives,
    Constructed,
    Elements,
    Pattern,
    Range,
    may_overlap,
)
from ferrule.coverage.verdicts import Match

_MOST_PAIRS_FOR_A_RANGE = 8


class Slip:
    """`value` is in both `range` and `other` if `is_overlap`, and otherwise lies between them."""

    def __init__(self, is_overlap: bool, value: int, range: Range, other: Range) -> None:
        self.is_overlap = is_overlap
        self.value = value
        self.range = range
        self.other = other


def find_slips(match: Match, is_exclusive: Callable[[Range], bool]) -> list[Slip]:
    ranges_at: dict[object, list[tuple[Range, int]]] = {}
    for index, arm in enumerate(match.arms):
        _collect(arm.pattern, (), index, ranges_at)
    slips = []
    for ranges in ranges_at.values():
        slips += _overlaps(match, ranges)
        slips += _skips(ranges, is_exclusive)
    return slips


def _overlaps(match: Match, ranges: list[tuple[Range, int]]) -> list[Slip]:
    slips = []
    starting_at: dict[int, list[tuple[Range, int]]] = {}
    ending_at: dict[int, list[tuple[Range, int]]] = {}
    for current, index in ranges:
        if current.low == current.high:
            continue
        for value, earlier_at in ((current.low, ending_at), (current.high, starting_at)):
            for other, other_index in earlier_at.get(value, ())[:_MOST_PAIRS_FOR_A_RANGE]:
                if may_overlap(match.arms[other_index].pattern, match.arms[index].pattern):
                    slips.append(Slip(True, value, current, other))
                    break
        if match.arms[index].guard is None:
            starting_at.setdefault(current.low, []).append((current, index))
            ending_at.setdefault(current.high, []).append((current, index))
    return slips


def _skips(ranges: list[tuple[Range, int]], is_exclusive: Callable[[Range], bool]) -> list[Slip]:
    slips = []
    before: Range | None = None  # The range that reaches highest so far.
    for current, _ in sorted(ranges, key=lambda entry: entry[0].low):
        if before is not None and current.low == before.high + 2 and is_exclusive(before):
            slips.append(Slip(False, before.high + 1, before, current))
        if before is None or current.high > before.high:
            before = current
    return slips


def _collect(
    pattern: Pattern, path: object, arm: int, ranges_at: dict[object, list[tuple[Range, int]]]
) -> None:
    if isinstance(pattern, Range):
        ranges_at.setdefault(path, []).append((pattern, arm))
    elif isinstance(pattern, Alternatives):
        for option in pattern.options:
            _collect(option, path, arm, ranges_at)
    elif isinstance(pattern, Constructed):
        for position, field in enumerate(pattern.fields):
            _collect(field, (path, pattern.index, position), arm, ranges_at)
    elif isinstance(pattern, Elements):
        for position, item in enumerate(pattern.items):
            is_from_end = pattern.rest_at is not None and position >= pattern.rest_at
            _collect(item, (path, position - len(pattern.items) * is_from_end), arm, ranges_at)
