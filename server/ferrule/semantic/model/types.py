"""Types, and how Ferrule writes them. Those that refer to a declaration are in `declared_types`.

Types are *interned*: `view_of(U8) is view_of(U8)`. Make them with the functions below.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeVar
from weakref import WeakValueDictionary

from ferrule.coverage.shapes import Shape

# What a type holds at any depth, as bits of `Type.contents`.
HOLDS_UNKNOWN = 1
HOLDS_HOLE = 2
HOLDS_PARAMETER = 4
HOLDS_NEVER = 8
HOLDS_FUNCTION = 16
HOLDS_REFINEMENT = 32

ANY_EFFECTS = "*"
"""A hole for effects: an expected function type with it accepts a function with any effects."""


class Type:
    __slots__ = ("parts", "contents", "shape", "__weakref__")

    def __init__(self, parts: tuple[Type, ...] = (), contents: int = 0) -> None:
        for part in parts:
            contents |= part.contents
        self.parts = parts
        self.contents: int = contents
        # `reachability` caches the shape here, so that it is freed with the type.
        self.shape: Shape | None = None

    def with_parts(self, parts: tuple[Type, ...]) -> Type:
        return self

    def write(self, printer: Printer) -> str:
        return "_"

    def as_error_clause(self) -> tuple[Type, Type | None]:
        """The `T` and the `E` of `-> T error E`, for a function that returns this type."""
        return self, None

    def __str__(self) -> str:
        return Printer().print(self)


class Printer:
    """Writes one type. Past a hundred parts, it writes `…` for each that has parts of its own."""

    def __init__(self) -> None:
        self._parts_left = 100
        self.is_cut_short = False

    def print(self, type: Type) -> str:
        self._parts_left -= 1
        if self._parts_left < 0 and type.parts:
            self.is_cut_short = True
            return "…"
        return type.write(self)


class PrimitiveType(Type):
    __slots__ = ("name",)

    def __init__(self, name: str, contents: int = 0) -> None:
        super().__init__((), contents)
        self.name = name

    def write(self, printer: Printer) -> str:
        return self.name


class IntegerType(PrimitiveType):
    __slots__ = ("bits", "is_signed", "minimum", "maximum")

    def __init__(self, name: str, bits: int) -> None:
        super().__init__(name)
        self.bits = bits
        self.is_signed = name[0] == "i"
        self.minimum = -(1 << bits - 1) if self.is_signed else 0
        self.maximum = self.minimum + (1 << bits) - 1


class FloatType(PrimitiveType):
    __slots__ = ("bits",)

    def __init__(self, bits: int) -> None:
        super().__init__(f"f{bits}")
        self.bits = bits


class RecordType(Type):
    """An anonymous record. One with the same fields in another order passes for it."""

    __slots__ = ("fields",)

    def __init__(self, fields: dict[str, Type]) -> None:
        super().__init__(tuple(fields.values()))
        self.fields = fields

    def with_parts(self, parts: tuple[Type, ...]) -> Type:
        return record_of(dict(zip(self.fields, parts, strict=True)))

    def write(self, printer: Printer) -> str:
        fields = [f"{name}: {printer.print(part)}" for name, part in self.fields.items()]
        return f"{{ {', '.join(fields)} }}" if fields else "{}"


class ArrayType(Type):
    __slots__ = ("element", "length")

    def __init__(self, element: Type, length: int) -> None:
        super().__init__((element,))
        self.element = element
        self.length = length

    def with_parts(self, parts: tuple[Type, ...]) -> Type:
        return array_of(parts[0], self.length)

    def write(self, printer: Printer) -> str:
        return f"Array<{printer.print(self.element)}, {self.length}>"


class ViewType(Type):
    __slots__ = ("element", "is_mutable")

    def __init__(self, element: Type, is_mutable: bool) -> None:
        super().__init__((element,))
        self.element = element
        self.is_mutable = is_mutable

    def with_parts(self, parts: tuple[Type, ...]) -> Type:
        return view_of(parts[0], self.is_mutable)

    def write(self, printer: Printer) -> str:
        return f"View<{'mut ' if self.is_mutable else ''}{printer.print(self.element)}>"


class RangeType(Type):
    __slots__ = ("element",)

    def __init__(self, element: Type) -> None:
        super().__init__((element,))
        self.element = element

    def with_parts(self, parts: tuple[Type, ...]) -> Type:
        return range_of(parts[0])

    def write(self, printer: Printer) -> str:
        return f"Range<{printer.print(self.element)}>"


class FunctionType(Type):
    """`result` is the whole `Result` where there is an error clause."""

    __slots__ = ("parameters", "inout", "result", "effects")

    def __init__(
        self,
        parameters: tuple[Type, ...],
        inout: tuple[bool, ...],
        result: Type,
        effects: frozenset[str],
    ) -> None:
        is_open = ANY_EFFECTS in effects
        super().__init__((*parameters, result), HOLDS_FUNCTION | (HOLDS_HOLE if is_open else 0))
        self.parameters = parameters
        self.inout = inout
        self.result = result
        self.effects = effects

    def with_parts(self, parts: tuple[Type, ...]) -> Type:
        return function_of(parts[:-1], self.inout, parts[-1], self.effects)

    def write(self, printer: Printer) -> str:
        parameters = [
            ("inout " if is_inout else "") + printer.print(parameter)
            for parameter, is_inout in zip(self.parameters, self.inout, strict=True)
        ]
        value, error = self.result.as_error_clause()
        clauses = f" error {printer.print(error)}" if error else ""
        if self.effects and ANY_EFFECTS not in self.effects:
            clauses += f" {display_effects(self.effects)}"
        result = printer.print(value)
        result = f"({result})" if clauses and isinstance(value, FunctionType) else result
        return f"({', '.join(parameters)}) -> {result}{clauses}"


UNKNOWN = PrimitiveType("unknown", HOLDS_UNKNOWN)
"""The type of a mistake that is already reported. It passes for anything, and takes anything."""
HOLE = PrimitiveType("_", HOLDS_HOLE)
"""The part of an expected type about which nothing is known. No expression has this type."""
NEVER = PrimitiveType("Never", HOLDS_NEVER)
UNIT = PrimitiveType("Unit")
BOOL = PrimitiveType("Bool")
CHAR = PrimitiveType("Char")
STRING = PrimitiveType("String")
F32, F64 = FloatType(32), FloatType(64)
INTEGERS = {
    name: IntegerType(name, int(name[1:]) if name != "usize" else 64)
    for name in [*[f"{sign}{bits}" for sign in "iu" for bits in (8, 16, 32, 64, 128)], "usize"]
}
I32, I64, U8, USIZE = INTEGERS["i32"], INTEGERS["i64"], INTEGERS["u8"], INTEGERS["usize"]
PRIMITIVES: dict[str, PrimitiveType] = {
    each.name: each for each in (*INTEGERS.values(), F32, F64, BOOL, CHAR, STRING, UNIT, NEVER)
}


def display_effects(effects: Iterable[str]) -> str:
    ordered = sorted(effects, key=lambda effect: (effect.startswith("."), effect))
    return f"effects [{', '.join(ordered)}]"


def record_of(fields: dict[str, Type]) -> RecordType:
    return interned(("{}", *fields, *map(id, fields.values())), lambda: RecordType(fields))


def array_of(element: Type, length: int) -> ArrayType:
    return interned(("[]", id(element), length), lambda: ArrayType(element, length))


def view_of(element: Type, is_mutable: bool = False) -> ViewType:
    return interned(("[..]", id(element), is_mutable), lambda: ViewType(element, is_mutable))


def range_of(element: Type) -> RangeType:
    return interned(("..", id(element)), lambda: RangeType(element))


def function_of(
    parameters: tuple[Type, ...], inout: tuple[bool, ...], result: Type, effects: frozenset[str]
) -> FunctionType:
    key = ("->", inout, effects, id(result), *map(id, parameters))
    return interned(key, lambda: FunctionType(parameters, inout, result, effects))


def with_any_effects(type: FunctionType) -> FunctionType:
    return function_of(type.parameters, type.inout, type.result, frozenset([ANY_EFFECTS]))


_Made = TypeVar("_Made", bound=Type)

# Keys hold ids, not objects, so that the table keeps no edited-away type alive.
_table: WeakValueDictionary[tuple[object, ...], Type] = WeakValueDictionary()


def interned(key: tuple[object, ...], make: Callable[[], _Made]) -> _Made:
    found = _table.get(key)
    if found is None:
        found = _table[key] = make()
    return found  # type: ignore[return-value]
