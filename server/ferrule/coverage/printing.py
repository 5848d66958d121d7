"""Writes patterns and example values as Ferrule source."""

from collections.abc import Callable, Collection

from ferrule.coverage.patterns import (
    WILDCARD,
    Alternatives,
    Constructed,
    Elements,
    Literal,
    Pattern,
    Range,
    Wildcard,
    any_of_constructor,
)
from ferrule.coverage.shapes import (
    ArrayShape,
    CharShape,
    ChoiceShape,
    FloatShape,
    IntegerShape,
    Shape,
    StringShape,
    char_code_point,
)
from ferrule.language.escapes import quoted

LONGEST_ARRAY_SHOWN = 32
_MOST_PARTS_FILLED = 1000

Spell = Callable[[ChoiceShape, int], str]
"""Gives the name to write for a shape's constructor, by its index."""


class OfLength(Elements):
    """An example of an array, whose `..` stands for a known number of elements."""

    def __init__(self, items: tuple[Pattern, ...], rest_at: int | None, length: int) -> None:
        super().__init__(items, rest_at)
        self.length = length


def pattern_text(
    pattern: Pattern,
    shape: Shape,
    bind: Callable[[str], str] | None = None,
    spell: Spell | None = None,
) -> str:
    """Fields that don't matter fold into `..`, unless `bind` gives a variant's field a name."""
    if isinstance(pattern, Range):
        low = _integer_text(pattern.low, shape)
        return (
            low if pattern.low == pattern.high else f"{low}..={_integer_text(pattern.high, shape)}"
        )
    if isinstance(pattern, Literal):
        return _literal_text(pattern.value, shape)
    if isinstance(pattern, Alternatives):
        return " | ".join([pattern_text(option, shape, bind, spell) for option in pattern.options])
    if isinstance(pattern, Elements) and isinstance(shape, ArrayShape):
        return _elements_text(pattern, shape, spell)
    if not isinstance(pattern, Constructed) or not isinstance(shape, ChoiceShape):
        return "_"
    constructor = shape.constructors[pattern.index]
    parts = []
    for name, field, field_shape in zip(
        constructor.field_names, pattern.fields, constructor.fields(), strict=True
    ):
        if not isinstance(field, Wildcard):
            parts.append(f"{name}: {pattern_text(field, field_shape, bind, spell)}")
        elif bind is not None and constructor.name:
            binding = bind(name)
            parts.append(name if binding == name else f"{name}: {binding}")
    if len(parts) < len(pattern.fields):
        parts.append("..")
    return _braced(spell(shape, pattern.index) if spell else constructor.name, parts) or "_"


def value_text(pattern: Pattern, shape: Shape, avoid: Collection[str | float] = ()) -> str:
    """The smallest value of a pattern, where a string or float left open is none of `avoid`."""
    return _ValueWriter(avoid).write(pattern, shape, ())


def smallest_in(low: int, high: int, shape: Shape) -> int:
    """The integer nearest to zero, or the character that is easiest to read."""
    if isinstance(shape, CharShape):
        for first, last in ("az", "!~"):
            if low <= ord(last) and ord(first) <= high:
                return max(low, ord(first))
    return max(low, min(high, 0))


def nth_string(number: int) -> str:
    """The strings in order of simplicity: "", "a" to "z", "aa" and so on."""
    text = ""
    while number:
        number, letter = divmod(number - 1, 26)
        text = chr(ord("a") + letter) + text
    return text


class _ValueWriter:
    def __init__(self, avoid: Collection[str | float]) -> None:
        self._avoid = avoid
        self._parts_left = _MOST_PARTS_FILLED

    def write(self, pattern: Pattern, shape: Shape, filling: tuple[Shape, ...]) -> str:
        """`filling` holds the enclosing types being filled in, so that a recursive type ends."""
        if isinstance(pattern, Wildcard):
            self._parts_left -= 1
            if self._parts_left < 0 or shape in filling:
                return "_"
            filling = (*filling, shape)
            pattern = self._simplest(shape, filling)
        if isinstance(pattern, Range):
            return _integer_text(smallest_in(pattern.low, pattern.high, shape), shape)
        if isinstance(pattern, Elements) and isinstance(shape, ArrayShape):
            return self._array(pattern, shape, filling)
        if not isinstance(pattern, Constructed) or not isinstance(shape, ChoiceShape):
            return pattern_text(pattern, shape)
        constructor = shape.constructors[pattern.index]
        values = [
            self.write(field, field_shape, filling)
            for field, field_shape in zip(pattern.fields, constructor.fields(), strict=True)
        ]
        if constructor.name in ("ok", "err") and len(values) == 1:
            return f"{constructor.name} {values[0]}"
        parts = [f"{n}: {v}" for n, v in zip(constructor.field_names, values, strict=True)]
        return _braced(constructor.name, parts) or "()"

    def _array(self, pattern: Elements, shape: ArrayShape, filling: tuple[Shape, ...]) -> str:
        length = len(pattern.items) if shape.length is None else shape.length
        length = pattern.length if isinstance(pattern, OfLength) else length
        is_cut = pattern.rest_at is not None and length > LONGEST_ARRAY_SHOWN
        items = (pattern.items or (WILDCARD,)) if is_cut else pattern.padded(length)
        parts = [self.write(item, shape.element, filling) for item in items]
        if is_cut:
            if len(set(parts)) == 1:
                return f"[{parts[0]}; {length}]"
            parts.insert(pattern.rest_at or 0, "..")
        return f"[{', '.join(parts)}]"

    def _simplest(self, shape: Shape, filling: tuple[Shape, ...]) -> Pattern:
        if isinstance(shape, IntegerShape):
            return Range(shape.low, shape.high)
        if isinstance(shape, ArrayShape):
            return Elements((), 0)
        if isinstance(shape, ChoiceShape) and shape.is_inhabited():
            return any_of_constructor(shape, min(shape.possible(), key=_bulk(shape, filling)))
        if isinstance(shape, (StringShape, FloatShape)):
            for number in range(len(self._avoid) + 1):
                value = nth_string(number) if isinstance(shape, StringShape) else float(number)
                if value not in self._avoid:
                    return Literal(value)
        return WILDCARD


def _bulk(shape: ChoiceShape, filling: tuple[Shape, ...]) -> Callable[[int], tuple[bool, int]]:
    def of_constructor(index: int) -> tuple[bool, int]:
        fields = shape.constructors[index].fields()
        return any(field in filling for field in fields), len(fields)

    return of_constructor


def _braced(name: str, parts: list[str]) -> str:
    return f"{name} {{ {', '.join(parts)} }}".lstrip() if parts else name


def _elements_text(pattern: Elements, shape: ArrayShape, spell: Spell | None) -> str:
    parts = [pattern_text(item, shape.element, None, spell) for item in pattern.items]
    if pattern.rest_at is not None:
        before, after = parts[: pattern.rest_at], parts[pattern.rest_at :]
        if shape.length is not None:  # In a view, these wildcards say how long it is.
            while before and before[-1] == "_":
                before.pop()
            while after and after[0] == "_":
                del after[0]
        parts = [*before, "..", *after]
    return f"[{', '.join(parts)}]"


def _integer_text(number: int, shape: Shape) -> str:
    if isinstance(shape, CharShape):
        return _quoted(chr(char_code_point(number)), "'")
    return str(number)


def _literal_text(value: str | float, shape: Shape) -> str:
    if isinstance(value, str):
        return _quoted(value, '"')
    if value != value:
        return "NaN"
    if isinstance(shape, FloatShape):
        candidates = (float(f"{value:.{digits}g}") for digits in range(1, 18))
        value = next((c for c in candidates if shape.round(c) == value), value)
    mantissa, marker, exponent = repr(value).partition("e")
    if marker:
        return f"{mantissa if '.' in mantissa else mantissa + '.0'}e{int(exponent)}"
    return mantissa


def _quoted(text: str, quote: str) -> str:
    """A literal in which every character can be seen, as it may be written into a program."""
    return "".join([c if c.isprintable() else f"\\u{{{ord(c):X}}}" for c in quoted(text, quote)])
