"""Missing patterns for a match that needed the solver.

The matrix takes `n where n / 2 < 5` to cover nothing, so it says that all of a `u8` is missing.
Asking for the first number that falls through, and the next that doesn't, narrows it to `10..=255`.
"""

import math
from collections.abc import Sequence

from ferrule.coverage.integer_sets import united
from ferrule.coverage.patterns import (
    WILDCARD,
    Constructed,
    Elements,
    Literal,
    Pattern,
    Range,
    any_of_constructor,
    are_alike,
)
from ferrule.coverage.printing import LONGEST_ARRAY_SHOWN, OfLength
from ferrule.coverage.shapes import ChoiceShape, IntegerShape
from ferrule.coverage.solver.counterexamples import Minimizer
from ferrule.coverage.solver.gap_search import GapSearch, UndecidedError
from ferrule.coverage.solver.smtlib import negation
from ferrule.coverage.solver.symbolic_values import Built, Either, Value
from ferrule.coverage.solver.tiers import Tier

_MOST_RANGES = 4
_MOST_NUMBERS_TRIED = 32
_MOST_PARTS_TIGHTENED = 24
_MOST_VARIANTS_TRIED = 32
_MOST_VALUES_LISTED = 4


class Tightener:
    """Shrinks a pattern toward the values in it that fall through, and never drops one of them."""

    def __init__(self, tier: Tier) -> None:
        self._encoding = tier.encoding
        self._gaps = GapSearch(tier)
        self._taken = GapSearch(tier, falls_through=False)
        self._parts_left = _MOST_PARTS_TIGHTENED

    def tighten(self, pattern: Pattern) -> list[Pattern]:
        subject = self._encoding.subject
        try:
            return self._tighten(pattern, subject, [self._encoding.matches(pattern, subject)])
        except UndecidedError:
            return [pattern]

    def _tighten(self, pattern: Pattern, value: Value, facts: list[str]) -> list[Pattern]:
        shape = value.shape
        if self._parts_left <= 0:
            return [pattern]
        if isinstance(pattern, (Constructed, Elements)):
            return self._tighten_children(pattern, value, facts)
        if isinstance(shape, IntegerShape):
            self._parts_left -= 1
            whole = pattern if isinstance(pattern, Range) else Range(shape.low, shape.high)
            ranges = self._exact_ranges(whole, value, facts)
            if self._encoding.has_premises:
                ranges = [r for each in ranges or [whole] for r in self._trim(each, value, facts)]
            return [pattern] if not ranges or are_alike(ranges, [whole]) else [*ranges]
        if not isinstance(shape, ChoiceShape) or len(shape.possible()) > _MOST_VARIANTS_TRIED:
            return [pattern]
        self._parts_left -= 1
        variants = [any_of_constructor(shape, index) for index in shape.possible()]
        tightened = []
        for variant in variants:
            within = [*facts, self._encoding.matches(variant, value)]
            if self._gaps.is_possible(within):
                tightened += self._tighten_children(variant, value, within)
        return [pattern] if are_alike(tightened, variants) else tightened

    def _tighten_children(self, pattern: Pattern, value: Value, facts: list[str]) -> list[Pattern]:
        encoding, children = self._encoding, pattern.children()
        found: list[tuple[tuple[Pattern, ...], list[str]]] = [((), facts)]
        for position, child in enumerate(children):
            is_looked_at = bool(value.parts) and (
                not isinstance(pattern, Constructed) or (pattern.index, position) in value.parts
            )
            is_looked_at |= encoding.has_premises and isinstance(value, Built | Either)
            if not is_looked_at:
                found = [((*before, child), known) for before, known in found]
                continue
            part = encoding.part(pattern, value, position)
            found = [
                ((*before, tighter), [*known, encoding.matches(tighter, part)])
                for before, known in found
                for tighter in self._tighten(child, part, known)
            ]
        return [pattern.with_children(tighter) for tighter, _ in found]

    def _exact_ranges(self, whole: Range, value: Value, facts: list[str]) -> list[Range] | None:
        """Just the numbers with which some value falls through, if a few ranges hold them."""
        ranges: list[Range] = []
        start, last = whole.low, None
        for _ in range(_MOST_RANGES + 1):
            low = self._gaps.first(facts, value, start, whole.high) if start <= whole.high else None
            if low is None:
                return ranges
            taken = self._taken.first(facts, value, low, whole.high)
            high = whole.high if taken is None else max(low, taken - 1)
            if last is not None and last.high + 1 == low:
                low = last.low
                ranges.pop()
            last, start = Range(low, high), high + 1
            ranges.append(last)
        return None

    def _trim(self, whole: Range, value: Value, facts: list[str]) -> list[Range]:
        """Drops numbers that the premises rule out: at both ends, and within a short range."""
        low = self._gaps.first(facts, value, whole.low, whole.high)
        high = None if low is None else self._gaps.first(facts, value, whole.high, low)
        if low is None or high is None:
            return []
        if high - low > _MOST_NUMBERS_TRIED:
            return [Range(low, high)]
        numbers = [low]
        while numbers[-1] < high:
            following = self._gaps.first(facts, value, numbers[-1] + 1, high)
            numbers.append(high if following is None else following)
        return [Range(*ends) for ends in united([(number, number) for number in numbers])]


def some_missing_values(tier: Tier) -> tuple[Sequence[Pattern], bool]:
    """A few of the smallest missing values, and whether there are more, if the matrix gave up."""
    search, encoding = GapSearch(tier), tier.encoding
    found: list[Pattern] = []
    excluded: list[str] = []
    try:
        while len(found) < _MOST_VALUES_LISTED:
            minimizer = Minimizer(search)
            minimizer.facts += excluded
            pattern = _writable(minimizer.fix(encoding.subject))
            excluded.append(negation(encoding.matches(pattern, encoding.subject)))
            found.append(pattern)
            if not search.is_possible(excluded):
                return found, False
    except UndecidedError:
        return [WILDCARD], False
    return found, True


def _writable(pattern: Pattern) -> Pattern:
    """No pattern spells NaN or an infinity."""
    if isinstance(pattern, Literal) and isinstance(pattern.value, float):
        return pattern if math.isfinite(pattern.value) else WILDCARD
    if (
        isinstance(pattern, OfLength)
        and not pattern.items
        and pattern.length <= LONGEST_ARRAY_SHOWN
    ):
        return Elements(pattern.padded(pattern.length))
    return pattern.with_children(tuple([_writable(child) for child in pattern.children()]))
