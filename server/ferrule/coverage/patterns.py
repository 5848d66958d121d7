"""Patterns, reduced to what decides which values they match.

Coverage never looks into a pattern's `origin`: it lets the caller map a verdict back to source.
`binds` holds the keys of the variables that name the matched value, for guards to refer to.
"""

from __future__ import annotations

from collections.abc import Sequence

from ferrule.coverage.shapes import ArrayShape, ChoiceShape, Shape


class Pattern:
    __slots__ = ("origin", "binds")

    origin: object
    binds: tuple[object, ...]

    def children(self) -> tuple[Pattern, ...]:
        return ()

    def with_children(self, children: tuple[Pattern, ...]) -> Pattern:
        """A copy with other children, and with no origin or bindings."""
        return self


class Wildcard(Pattern):
    __slots__ = ()

    def __init__(self, origin: object = None) -> None:
        self.origin = origin
        self.binds = ()


class Constructed(Pattern):
    """The constructor at `index` of a choice, with one pattern for each of its fields."""

    __slots__ = ("index", "fields")

    def __init__(self, index: int, fields: tuple[Pattern, ...] = (), origin: object = None) -> None:
        self.origin = origin
        self.binds = ()
        self.index = index
        self.fields = fields

    def children(self) -> tuple[Pattern, ...]:
        return self.fields

    def with_children(self, children: tuple[Pattern, ...]) -> Pattern:
        return Constructed(self.index, children)


class Range(Pattern):
    """The integers or character ordinals from `low` to `high`, both within the type."""

    __slots__ = ("low", "high")

    def __init__(self, low: int, high: int, origin: object = None) -> None:
        self.origin = origin
        self.binds = ()
        self.low = low
        self.high = high


class Literal(Pattern):
    """One string, or one float already rounded to its type."""

    __slots__ = ("value",)

    def __init__(self, value: str | float, origin: object = None) -> None:
        self.origin = origin
        self.binds = ()
        self.value = value


class Elements(Pattern):
    """An array pattern. `rest_at` is the number of items before its `..`, if it has one.

    `rest_binds` is the key of the name in `...rest`.
    """

    __slots__ = ("items", "rest_at", "rest_binds")

    def __init__(
        self, items: tuple[Pattern, ...], rest_at: int | None = None, origin: object = None
    ) -> None:
        self.origin = origin
        self.binds = ()
        self.items = items
        self.rest_at = rest_at
        self.rest_binds: object = None

    def children(self) -> tuple[Pattern, ...]:
        return self.items

    def with_children(self, children: tuple[Pattern, ...]) -> Pattern:
        return Elements(children, self.rest_at)

    def fits(self, length: int) -> bool:
        return length == len(self.items) or (self.rest_at is not None and length > len(self.items))

    def padded(self, length: int) -> tuple[Pattern, ...]:
        """The items, with `..` spelt out as wildcards up to a length that fits."""
        if self.rest_at is None:
            return self.items
        padding = (WILDCARD,) * (length - len(self.items))
        return self.items[: self.rest_at] + padding + self.items[self.rest_at :]


class Alternatives(Pattern):
    """`a | b`. Verdicts name options by identity, so each must be an object of its own."""

    __slots__ = ("options",)

    def __init__(self, options: tuple[Pattern, ...], origin: object = None) -> None:
        self.origin = origin
        self.binds = ()
        self.options = options

    def children(self) -> tuple[Pattern, ...]:
        return self.options

    def with_children(self, children: tuple[Pattern, ...]) -> Pattern:
        return Alternatives(children)


WILDCARD = Wildcard()


def any_of_constructor(shape: ChoiceShape, index: int) -> Constructed:
    return Constructed(index, (WILDCARD,) * len(shape.constructors[index].field_names))


def child_shapes(pattern: Pattern, shape: Shape) -> Sequence[Shape]:
    """The shape of the value that each of the pattern's children is matched against."""
    if isinstance(pattern, Constructed) and isinstance(shape, ChoiceShape):
        return shape.constructors[pattern.index].fields()
    if isinstance(pattern, Elements) and isinstance(shape, ArrayShape):
        shape = shape.element
    return (shape,) * len(pattern.children())


def walk(pattern: Pattern) -> list[Pattern]:
    """The pattern and all those within it, each before its children."""
    found = [pattern]
    for current in found:
        found += current.children()
    return found


def parts_of(pattern: Pattern, shape: Shape) -> list[tuple[Pattern, Shape]]:
    """As `walk`, with the shape that each is matched against."""
    found = [(pattern, shape)]
    for current, its_shape in found:
        found += zip(current.children(), child_shapes(current, its_shape), strict=True)
    return found


def only_at(pattern: Pattern, part: Pattern, replacement: Pattern) -> Pattern:
    """A pattern that asks only for the way to `part`, and for `replacement` there."""
    if pattern is part:
        return replacement
    children = [
        only_at(c, part, replacement) if part in walk(c) else WILDCARD for c in pattern.children()
    ]
    if isinstance(pattern, Alternatives):
        return next(child for child in children if child is not WILDCARD)
    return pattern.with_children(tuple(children))


def are_alike(these: Sequence[Pattern], those: Sequence[Pattern]) -> bool:
    """Whether the two lists are written the same, names aside."""
    if len(these) != len(those):
        return False
    for this, that in zip(these, those, strict=True):
        if this is not that and (
            head_of(this) != head_of(that) or not are_alike(this.children(), that.children())
        ):
            return False
    return True


def may_overlap(this: Pattern, that: Pattern) -> bool:
    """False only if no value matches both."""
    if isinstance(that, Alternatives):
        this, that = that, this
    if isinstance(this, Alternatives):
        for option in this.options:  # noqa: SIM110 - `any` would recurse through C.
            if may_overlap(option, that):
                return True
        return False
    if isinstance(this, Range) and isinstance(that, Range):
        return this.low <= that.high and that.low <= this.high
    if isinstance(this, Wildcard) or isinstance(that, Wildcard):
        return True
    if isinstance(this, Elements) and isinstance(that, Elements):
        length = max(len(this.items), len(that.items))
        if this.rest_at is not None and that.rest_at is not None:
            length *= 2
        if not (this.fits(length) and that.fits(length)):
            return False
        these, those = this.padded(length), that.padded(length)
    elif head_of(this) == head_of(that):
        these, those = this.children(), that.children()
    else:
        return False
    for left, right in zip(these, those, strict=True):  # noqa: SIM110
        if not may_overlap(left, right):
            return False
    return True


def head_of(pattern: Pattern) -> object:
    """What the pattern itself tests, leaving its children aside."""
    if isinstance(pattern, Constructed):
        return pattern.index
    if isinstance(pattern, Range):
        return pattern.low, pattern.high
    if isinstance(pattern, Literal):
        return Literal, pattern.value
    if isinstance(pattern, Elements):
        return Elements, pattern.rest_at
    return type(pattern)
