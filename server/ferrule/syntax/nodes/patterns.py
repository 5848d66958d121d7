"""Patterns."""

from ferrule.syntax.nodes.base import Expression, Name, Node, Pattern


class WildcardPattern(Pattern):
    __slots__ = ()


class BindingPattern(Pattern):
    """A name that can only bind: a field's shorthand, or what a plain `const` declares."""

    __slots__ = ("name",)

    def __init__(self, start: int, end: int, name: Name) -> None:
        self.start = start
        self.end = end
        self.name = name


class NamePattern(Pattern):
    """A bare name: a variant if the matched type has one so called, else a binding."""

    __slots__ = ("name",)

    def __init__(self, start: int, end: int, name: Name) -> None:
        self.start = start
        self.end = end
        self.name = name


class LiteralPattern(Pattern):
    __slots__ = ("literal",)

    def __init__(self, start: int, end: int, literal: Expression) -> None:
        self.start = start
        self.end = end
        self.literal = literal


class RangePattern(Pattern):
    __slots__ = ("low", "high", "is_inclusive")

    def __init__(
        self, start: int, end: int, low: Expression, high: Expression, is_inclusive: bool
    ) -> None:
        self.start = start
        self.end = end
        self.low = low
        self.high = high
        self.is_inclusive = is_inclusive


class FieldPattern(Node):
    """In the shorthand `{ x }`, `pattern` is a `BindingPattern` with the span of `name`."""

    __slots__ = ("name", "pattern")

    def __init__(self, start: int, end: int, name: Name, pattern: Pattern) -> None:
        self.start = start
        self.end = end
        self.name = name
        self.pattern = pattern


class ConstructorPattern(Pattern):
    """`{ x, .. }`, `Point { x, y }`, `Shape.Circle { radius }` or `Shape.Dot`."""

    __slots__ = ("path", "fields", "has_rest")

    def __init__(
        self, start: int, end: int, path: list[Name], fields: list[FieldPattern], has_rest: bool
    ) -> None:
        self.start = start
        self.end = end
        self.path = path
        self.fields = fields
        self.has_rest = has_rest


class ArrayPattern(Pattern):
    """Without a rest, every element is in `prefix`. `rest` is the name in `...rest`."""

    __slots__ = ("prefix", "has_rest", "rest", "suffix")

    def __init__(
        self,
        start: int,
        end: int,
        prefix: list[Pattern],
        has_rest: bool,
        rest: Name | None,
        suffix: list[Pattern],
    ) -> None:
        self.start = start
        self.end = end
        self.prefix = prefix
        self.has_rest = has_rest
        self.rest = rest
        self.suffix = suffix


class AsPattern(Pattern):
    __slots__ = ("name", "pattern")

    def __init__(self, start: int, end: int, name: Name, pattern: Pattern) -> None:
        self.start = start
        self.end = end
        self.name = name
        self.pattern = pattern


class OrPattern(Pattern):
    __slots__ = ("alternatives",)

    def __init__(self, start: int, end: int, alternatives: list[Pattern]) -> None:
        self.start = start
        self.end = end
        self.alternatives = alternatives


class ParenthesizedPattern(Pattern):
    __slots__ = ("inner",)

    def __init__(self, start: int, end: int, inner: Pattern) -> None:
        self.start = start
        self.end = end
        self.inner = inner


class InvalidPattern(Pattern):
    """A malformed pattern, already reported."""

    __slots__ = ()
