"""Sets of integers, as ascending ranges with gaps: `((0, 4), (6, 9))` is 0 to 9 without 5."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from operator import itemgetter

IntegerSet = tuple[tuple[int, int], ...]

_LOW, _HIGH = itemgetter(0), itemgetter(1)


def between(low: int, high: int) -> IntegerSet:
    return ((low, high),) if low <= high else ()


def united(ranges: Iterable[tuple[int, int]]) -> IntegerSet:
    """The ranges may overlap, and come in any order."""
    found: list[tuple[int, int]] = []
    for low, high in sorted(ranges):
        if found and low <= found[-1][1] + 1:
            found[-1] = found[-1][0], max(high, found[-1][1])
        else:
            found.append((low, high))
    return tuple(found)


def intersection(these: IntegerSet, those: IntegerSet) -> IntegerSet:
    if len(these) < len(those):
        these, those = those, these
    found: list[tuple[int, int]] = []
    for low, high in those:
        start = len(found)
        found += these[bisect_left(these, low, key=_HIGH) : bisect_right(these, high, key=_LOW)]
        if len(found) > start:
            found[start] = max(low, found[start][0]), found[start][1]
            found[-1] = found[-1][0], min(high, found[-1][1])
    return tuple(found)


def complement(numbers: IntegerSet, low: int, high: int) -> IntegerSet:
    """The other numbers from `low` to `high`."""
    starts = [low, *[end + 1 for _, end in numbers]]
    ends = [*[start - 1 for start, _ in numbers], high]
    return tuple([(start, end) for start, end in zip(starts, ends, strict=True) if start <= end])


def compared(operator: str, number: int, low: int, high: int) -> IntegerSet:
    """Each `x` from `low` to `high` for which `x operator number` holds."""
    if operator == "!=":
        return compared("<", number, low, high) + compared(">", number, low, high)
    if operator[0] != "<":
        low = max(low, number + (operator == ">"))
    if operator[0] != ">":
        high = min(high, number - (operator == "<"))
    return between(low, high)


def nearest(numbers: IntegerSet, number: int) -> int:
    """The number itself if it is in the set, or else the next one, or else the last."""
    position = bisect_left(numbers, number, key=_HIGH)
    return max(number, numbers[position][0]) if position < len(numbers) else numbers[-1][1]


def size_of(numbers: IntegerSet) -> int:
    return sum([high - low + 1 for low, high in numbers])


def members_of(numbers: IntegerSet) -> list[int]:
    return [number for low, high in numbers for number in range(low, high + 1)]
