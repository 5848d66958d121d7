"""What coverage knows of a type: its constructors and their fields.

A shape never changes once it is built, so one can be kept for each type and shared by all matches.
"""

from array import array
from collections.abc import Callable, Iterable

_FIRST_SURROGATE = 0xD800
_SURROGATE_COUNT = 0x800
_MOST_TYPES_SEARCHED = 500


class Shape:
    """A type's values. This base class stands for types that no pattern looks into."""

    __slots__ = ()

    def is_inhabited(self) -> bool:
        """False only if the type surely has no value."""
        return True


class IntegerShape(Shape):
    __slots__ = ("bits", "is_signed", "low", "high")

    def __init__(self, bits: int, is_signed: bool) -> None:
        self.bits = bits
        self.is_signed = is_signed
        self.low = -(1 << (bits - 1)) if is_signed else 0
        self.high = self.low + (1 << bits) - 1

    def wrap(self, number: int) -> int:
        return (number - self.low) % (1 << self.bits) + self.low


class CharShape(IntegerShape):
    """Characters, numbered by `char_ordinal` so that the surrogates leave no hole."""

    __slots__ = ()

    def __init__(self) -> None:
        super().__init__(32, False)
        self.high = char_ordinal(0x10FFFF)


class FloatShape(Shape):
    __slots__ = ("bits",)

    def __init__(self, bits: int) -> None:
        self.bits = bits

    def round(self, number: float) -> float:
        """The nearest value of this type."""
        return number if self.bits == 64 else array("f", (number,))[0]


class StringShape(Shape):
    __slots__ = ()


class Constructor:
    """A variant, or with an empty name a record. Fields load late, as types may be recursive."""

    __slots__ = ("name", "field_names", "_load_fields", "_fields")

    def __init__(
        self,
        name: str,
        field_names: tuple[str, ...] = (),
        load_fields: Callable[[], Iterable[Shape]] = tuple,
    ) -> None:
        self.name = name
        self.field_names = field_names
        self._load_fields = load_fields
        self._fields: tuple[Shape, ...] | None = None

    def fields(self) -> tuple[Shape, ...]:
        if self._fields is None:
            self._fields = tuple(self._load_fields())
        return self._fields


class ChoiceShape(Shape):
    """A union or a record. `allowed` narrows it to the constructors with those indexes."""

    __slots__ = ("constructors", "allowed", "_possible")

    def __init__(
        self, constructors: Iterable[Constructor], allowed: Iterable[int] | None = None
    ) -> None:
        self.constructors = tuple(constructors)
        self.allowed = range(len(self.constructors)) if allowed is None else sorted(allowed)
        self._possible: dict[int, None] | None = None

    def possible(self) -> dict[int, None]:
        """The ordered set of the indexes of the constructors that can hold a value."""
        if self._possible is None:
            self._possible = {
                index: None
                for index in self.allowed
                if _can_be_built(self.constructors[index], {self: True})
            }
        return self._possible

    def is_inhabited(self) -> bool:
        return bool(self.possible())

    def is_record(self) -> bool:
        return len(self.constructors) == 1 and not self.constructors[0].name


class ArrayShape(Shape):
    """An array of a fixed length, or with `length` None a view of any length."""

    __slots__ = ("element", "length")

    def __init__(self, element: Shape, length: int | None) -> None:
        self.element = element
        self.length = length

    def is_inhabited(self) -> bool:
        return not self.length or self.element.is_inhabited()


def is_laid_out_alike(left: Shape, right: Shape) -> bool:
    """False for types that are compatible but differ, as records with reordered fields do."""
    if isinstance(left, ArrayShape) and isinstance(right, ArrayShape):
        return left.element is right.element
    return left is right


def char_ordinal(code_point: int) -> int:
    return code_point if code_point < _FIRST_SURROGATE else code_point - _SURROGATE_COUNT


def char_code_point(ordinal: int) -> int:
    return ordinal if ordinal < _FIRST_SURROGATE else ordinal + _SURROGATE_COUNT


USIZE = IntegerShape(64, False)
STRING = StringShape()
CHAR = CharShape()
BOOL = ChoiceShape((Constructor("false"), Constructor("true")))
UNIT = ChoiceShape((Constructor(""),))
NEVER = ChoiceShape(())


def _can_be_built(constructor: Constructor, seen: dict[Shape, bool]) -> bool:
    """False if some field can have no value. An endless type is assumed to have one.

    Each search starts afresh, so that its answer doesn't depend on which type was asked first.
    """
    for field in constructor.fields():
        while isinstance(field, ArrayShape) and field.length:
            field = field.element
        if not isinstance(field, ChoiceShape):
            continue
        if field not in seen and len(seen) < _MOST_TYPES_SEARCHED:
            seen[field] = True
            for index in field.allowed:
                if _can_be_built(field.constructors[index], seen):
                    break
            else:
                seen[field] = False
        if not seen.get(field, bool(field.allowed)):
            return False
    return True
