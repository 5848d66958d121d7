"""Splits a column of the matrix into classes of values that each pattern takes whole or not at all.

Classes are numbered in declaration or ascending order, so a pattern always takes a run of them.
For a `u8`, `0..=9` and `5..=20` make the classes `0..=4`, `5..=9`, `10..=20` and `21..=255`.
"""

from collections.abc import Collection

from ferrule.coverage.patterns import WILDCARD, Constructed, Elements, Literal, Pattern, Range
from ferrule.coverage.shapes import ArrayShape, ChoiceShape, IntegerShape, Shape


class Column:
    """`classes` are those that hold a value, and `named` those that some pattern asks for."""

    classes: Collection[int]
    named: list[int]

    def span(self, pattern: Pattern) -> tuple[int, int]:
        """The first class that the pattern takes, and the one after its last."""
        raise NotImplementedError

    def field_shapes(self, number: int) -> tuple[Shape, ...]:
        """The columns that replace this one within a class."""
        return ()

    def field_patterns(self, pattern: Pattern, number: int) -> tuple[Pattern, ...]:
        return pattern.children()

    def describe(self, first: int, last: int, fields: tuple[Pattern, ...]) -> Pattern:
        """A pattern for a run of classes. Only ranges have runs longer than one."""
        raise NotImplementedError


def split_column(shape: Shape, heads: list[Pattern]) -> Column:
    """`heads` are the column's patterns other than wildcards, with each `|` expanded."""
    if isinstance(shape, ChoiceShape):
        return ChoiceColumn(shape, heads)
    if isinstance(shape, IntegerShape):
        return RangeColumn(shape, heads)
    if isinstance(shape, ArrayShape):
        return LengthColumn(shape, heads)
    return LiteralColumn(heads)


class ChoiceColumn(Column):
    """One class for each constructor."""

    def __init__(self, shape: ChoiceShape, heads: list[Pattern]) -> None:
        self._constructors = shape.constructors
        self.classes = possible = shape.possible()
        self.named = sorted(
            {h.index for h in heads if isinstance(h, Constructed) and h.index in possible}
        )

    def span(self, pattern: Pattern) -> tuple[int, int]:
        assert isinstance(pattern, Constructed)
        return pattern.index, pattern.index + 1

    def field_shapes(self, number: int) -> tuple[Shape, ...]:
        return self._constructors[number].fields()

    def describe(self, first: int, last: int, fields: tuple[Pattern, ...]) -> Pattern:
        if len(self._constructors) == 1 and all(field is WILDCARD for field in fields):
            return WILDCARD
        return Constructed(first, fields)


class RangeColumn(Column):
    """One class between each two neighbouring ends of ranges."""

    def __init__(self, shape: IntegerShape, heads: list[Pattern]) -> None:
        opened = {shape.low: 0, shape.high + 1: 0}
        for head in heads:
            assert isinstance(head, Range)
            opened[head.low] = opened.get(head.low, 0) + 1
            opened[head.high + 1] = opened.get(head.high + 1, 0) - 1
        self._starts = sorted(opened)
        self._class_at = {}
        self.classes = range(len(opened) - 1)
        self.named = []
        depth = 0
        for number, start in enumerate(self._starts):
            self._class_at[start] = number
            depth += opened[start]
            if depth:
                self.named.append(number)

    def span(self, pattern: Pattern) -> tuple[int, int]:
        assert isinstance(pattern, Range)
        return self._class_at[pattern.low], self._class_at[pattern.high + 1]

    def describe(self, first: int, last: int, fields: tuple[Pattern, ...]) -> Pattern:
        return Range(self._starts[first], self._starts[last + 1] - 1)


class LiteralColumn(Column):
    """One class for each string or float named, and a last one for the endless others."""

    def __init__(self, heads: list[Pattern]) -> None:
        self._values = sorted({head.value for head in heads if isinstance(head, Literal)})
        self._class_of = {value: number for number, value in enumerate(self._values)}
        self.classes = range(len(self._values) + 1)
        self.named = list(range(len(self._values)))

    def span(self, pattern: Pattern) -> tuple[int, int]:
        assert isinstance(pattern, Literal)
        number = self._class_of[pattern.value]
        return number, number + 1

    def describe(self, first: int, last: int, fields: tuple[Pattern, ...]) -> Pattern:
        return Literal(self._values[first]) if first < len(self._values) else WILDCARD


class LengthColumn(Column):
    """One class for each short length, and a last one for "this long or longer".

    A class's number is its count of columns. Those of the last class are the elements at the two
    ends that some pattern looks at, so an array of a million elements costs no more than a pair.
    """

    def __init__(self, shape: ArrayShape, heads: list[Pattern]) -> None:
        self._shape = shape
        before = after = past_exact = 0
        for head in heads:
            assert isinstance(head, Elements)
            if shape.length is not None and not head.fits(shape.length):
                continue
            if head.rest_at is None:
                past_exact = max(past_exact, len(head.items) + 1)
            else:
                before = max(before, head.rest_at)
                after = max(after, len(head.items) - head.rest_at)
        self._longest = max(past_exact, before + after)
        self._rest_at: int | None = self._longest - after
        if shape.length is None:
            self.classes = range(self._longest + 1 if shape.element.is_inhabited() else 1)
        else:
            if shape.length <= self._longest:
                self._longest, self._rest_at = shape.length, None
            self.classes = (self._longest,)
        spans = {self.span(head) for head in heads}
        self.named = [n for n in self.classes if any(start <= n < end for start, end in spans)]

    def span(self, pattern: Pattern) -> tuple[int, int]:
        assert isinstance(pattern, Elements)
        if self._shape.length is not None and not pattern.fits(self._shape.length):
            return 0, 0
        count = len(pattern.items)
        return count, (count if pattern.rest_at is None else max(count, self._longest)) + 1

    def field_shapes(self, number: int) -> tuple[Shape, ...]:
        return (self._shape.element,) * number

    def field_patterns(self, pattern: Pattern, number: int) -> tuple[Pattern, ...]:
        assert isinstance(pattern, Elements)
        return pattern.padded(number)

    def describe(self, first: int, last: int, fields: tuple[Pattern, ...]) -> Pattern:
        return Elements(fields, self._rest_at if first == self._longest else None)
