"""Finds the smallest value that falls through, by fixing its parts one after another.

If `{ a, b }` falls through when `a > 2 && b > a`, the least possible `a` is 3. That becomes a
*fact*, a formula that later questions assume, and then the least possible `b` is 4.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction

from ferrule.coverage.floats import from_rank, rank_of
from ferrule.coverage.patterns import WILDCARD, Constructed, Literal, Pattern, Range
from ferrule.coverage.printing import LONGEST_ARRAY_SHOWN, OfLength, nth_string, value_text
from ferrule.coverage.shapes import (
    BOOL,
    ArrayShape,
    CharShape,
    ChoiceShape,
    FloatShape,
    IntegerShape,
    StringShape,
)
from ferrule.coverage.solver import floats
from ferrule.coverage.solver.encoding import Encoding
from ferrule.coverage.solver.gap_search import GapSearch, UndecidedError
from ferrule.coverage.solver.smtlib import all_of, any_of, negation
from ferrule.coverage.solver.symbolic_values import Built, Value
from ferrule.coverage.solver.tiers import Tier
from ferrule.coverage.verdicts import Example

_LONGEST_STRING = 256
_ENDS_SHOWN = 4
_MOST_VARIABLES_SHOWN = 6
_MOST_STRINGS_TRIED = 8
_MOST_DECIMAL_PLACES = 6


def smallest_example(tier: Tier) -> Example:
    """Prefers a value that surely gets through. Raises `UndecidedError` if it can't name one."""
    encoding, search = tier.encoding, GapSearch(tier)
    minimizer = Minimizer(search)
    doubts = _avoid_unknowns(minimizer, encoding)
    before = len(minimizer.facts)
    text = value_text(minimizer.fix(encoding.subject), encoding.subject.shape)
    others = [(n, v) for n, v in encoding.variables.values() if not minimizer.has_fixed(v)]
    given = []
    if others and GapSearch(tier, falls_through=False).is_possible(minimizer.facts[before:]):
        for name, value in others[:_MOST_VARIABLES_SHOWN]:
            given.append((name, value_text(minimizer.fix(value), value.shape)))
    unknown = [
        arm
        for arm, doubt in enumerate(doubts)
        if doubt != "false" and search.is_possible([*minimizer.facts, doubt])
    ]
    return Example(text, [entry for entry in given if entry[1] != "_"], unknown)


def _avoid_unknowns(minimizer: Minimizer, encoding: Encoding) -> list[str]:
    """Avoid calls and approximations if possible. Returns when each guard still rests on one."""
    arms = encoding.arms
    calls, approximates = [arm.calls for arm in arms], [arm.approximates for arm in arms]
    if minimizer.try_fact(negation(any_of(calls))):
        calls = []
    if minimizer.avoid_approximations():
        approximates = []
    return [any_of(calls[i : i + 1] + approximates[i : i + 1]) for i in range(len(arms))]


class Minimizer:
    """Fixes values by adding to `facts`, which always allow some value that falls through."""

    def __init__(self, search: GapSearch) -> None:
        self.facts: list[str] = []
        self._search = search
        self._values = search.encoding.values
        self._fixed: set[Value] = set()

    def has_fixed(self, value: Value) -> bool:
        """Whether the value, or all that was looked at in it, is fixed already."""
        return value in self._fixed or (
            bool(value.parts) and all(map(self.has_fixed, value.parts.values()))
        )

    def try_fact(self, fact: str) -> bool:
        if is_possible := fact == "true" or self._search.is_possible([*self.facts, fact]):
            self.facts.append(fact)
        return is_possible

    def avoid_approximations(self) -> bool:
        """Keep to values on which all arithmetic is known exactly. False if there are none."""
        encoding = self._search.encoding
        cases = encoding.operators.approximations
        is_exact = all_of([cases.integers_are_exact(True), cases.floats_are_exact()])
        is_used = any_of([encoding.subject_approximates, *[a.approximates for a in encoding.arms]])
        return self.try_fact(is_exact) or self.try_fact(negation(is_used))

    def fix(self, value: Value) -> Pattern:
        """A pattern for one value, but with wildcards for the parts that nothing looks at."""
        self._fixed.add(value)
        shape = value.shape
        if shape is BOOL:
            if self.try_fact(negation(value.text)):
                return Constructed(0)
            self.facts.append(value.text)
            return Constructed(1)
        if isinstance(shape, IntegerShape):
            number = self._fix_integer(value)
            return Range(number, number)
        if isinstance(shape, ChoiceShape) and shape.is_inhabited():
            return self._fix_choice(value, shape)
        if isinstance(shape, ArrayShape):
            return self._fix_array(value)
        if isinstance(shape, FloatShape):
            return Literal(self._fix_float(value, shape))
        return Literal(self._fix_string(value)) if isinstance(shape, StringShape) else WILDCARD

    def _fix_integer(self, value: Value) -> int:
        shape = value.shape
        assert isinstance(shape, IntegerShape)
        stretches = [(0, shape.high)]
        if isinstance(shape, CharShape):
            stretches[:0] = [(ord("a"), ord("z")), (ord("!"), ord("~"))]
        best = None
        for start, end in stretches:
            if (best := self._search.first(self.facts, value, start, end)) is not None:
                break
        if shape.is_signed and (best is None or best > 1):
            end = shape.low if best is None else 1 - best
            best = self._search.first(self.facts, value, -1, end) or best
        if best is None:
            raise UndecidedError
        self.facts.append(self._values.integers.between(value.text, best, best, shape))
        return best

    def _fix_choice(self, value: Value, shape: ChoiceShape) -> Pattern:
        index = self._fix_integer(self._values.tag(value)) if len(shape.constructors) > 1 else 0
        if isinstance(value, Built):
            return Constructed(index, tuple([self.fix(item) for item in value.items]))
        count = len(shape.constructors[index].field_names)
        parts = [value.parts.get((index, position)) for position in range(count)]
        return Constructed(index, tuple([self.fix(part) if part else WILDCARD for part in parts]))

    def _fix_array(self, value: Value) -> Pattern:
        assert isinstance(value.shape, ArrayShape)
        length = self._fix_integer(self._values.length(value))
        positions, rest_at = list(range(min(length, LONGEST_ARRAY_SHOWN))), None
        if length > LONGEST_ARRAY_SHOWN:
            positions, rest_at = [*range(_ENDS_SHOWN), *range(-_ENDS_SHOWN, 0)], _ENDS_SHOWN
        if not value.parts and not isinstance(value, Built):
            return OfLength((), 0, length)
        # A computed index may pick any element, so each needs the parts that a guard looks at.
        asked = list(value.parts.values())
        elements = [self._values.element_at(value, position) for position in positions]
        for element in elements:
            for other in asked:
                self._make_same_parts(element, other)
        return OfLength(tuple([self.fix(element) for element in elements]), rest_at, length)

    def _make_same_parts(self, value: Value, model: Value) -> None:
        for key, part in list(model.parts.items()):
            if isinstance(key, tuple):
                self._make_same_parts(self._values.field(value, *key), part)
            else:
                self._make_same_parts(self._values.element_at(value, 0), part)

    def _fix_string(self, value: Value) -> str:
        for text in self._string_candidates(value):
            if self.try_fact(f"(= {value.text} {self._values.constant(text, value.shape).text})"):
                return text
        raise UndecidedError

    def _string_candidates(self, value: Value) -> Iterator[str]:
        yield ""
        length = self._fix_integer(self._values.length(value))
        if length <= _LONGEST_STRING:
            named = sorted(self._values.strings)
            fresh = (nth_string(number).rjust(length, "a") for number in range(1, 27))
            yield from [text for text in fresh if text not in named][:_MOST_STRINGS_TRIED]
            yield from (text for text in named if len(text.encode(errors="replace")) == length)

    def _fix_float(self, value: Value, shape: FloatShape) -> float:
        for number in self._float_candidates(value, shape):
            if self.try_fact(f"(= {value.text} {self._values.constant(number, shape).text})"):
                return number
        raise UndecidedError

    def _float_candidates(self, value: Value, shape: FloatShape) -> Iterator[float]:
        def is_possible_within(rank: int) -> bool:
            limit = from_rank(rank, shape)
            above = floats.compare(">=", value.text, floats.constant(-limit, shape), shape)
            below = floats.compare("<=", value.text, floats.constant(limit, shape), shape)
            return self._search.is_possible([*self.facts, above, below])

        low, high = 0, rank_of(math.inf, shape) - 1
        if not is_possible_within(high):
            yield from (math.inf, -math.inf, math.nan)
            return
        yield from (0.0, 1.0, -1.0)
        while low < high:
            middle = (low + high) // 2
            low, high = (low, middle) if is_possible_within(middle) else (middle + 1, high)
        for number in _rounded_up(from_rank(low, shape)):
            yield from (shape.round(number), shape.round(-number))


def _rounded_up(least: float) -> Iterator[float]:
    """Numbers from `least` up: those with the fewest decimal places first, and last `least`."""
    for places in range(_MOST_DECIMAL_PLACES + 1):
        yield math.ceil(Fraction(repr(least)) * 10**places) / 10**places
    yield least
