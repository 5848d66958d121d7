"""Types. Make compound ones with the functions below: they are interned, so `is` compares them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, TypeVar
from weakref import WeakValueDictionary

if TYPE_CHECKING:
    from ferrule.coverage.shapes import Shape
    from ferrule.semantic.model.symbols import TypeParameter, TypeSymbol, Variant

# What a type holds at any depth, as bits of `Type.contents`.
HOLDS_UNKNOWN = 1
HOLDS_HOLE = 2
HOLDS_PARAMETER = 4
HOLDS_NEVER = 8
HOLDS_FUNCTION = 16


class Type:
    __slots__ = ("parts", "contents", "shape", "__weakref__")

    def __init__(self, parts: tuple[Type, ...] = (), contents: int = 0) -> None:
        for part in parts:
            contents |= part.contents
        self.parts = parts
        self.contents: int = contents
        # How `coverage` sees this type: `reachability` keeps it here, to die with the type.
        self.shape: Shape | None = None

    def with_parts(self, parts: tuple[Type, ...]) -> Type:
        return self

    def __str__(self) -> str:
        from ferrule.semantic.model.type_text import display

        return display(self)


class PrimitiveType(Type):
    __slots__ = ("name",)

    def __init__(self, name: str, contents: int = 0) -> None:
        super().__init__((), contents)
        self.name = name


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


class ParameterType(Type):
    """The `T` of a generic function or type."""

    __slots__ = ("symbol",)

    def __init__(self, symbol: TypeParameter) -> None:
        super().__init__((), HOLDS_PARAMETER)
        self.symbol = symbol


class NamedType(Type):
    """A declared record, union or built-in, `Maybe` and `Result` too. `parts` are its arguments."""

    __slots__ = ("symbol",)

    def __init__(self, symbol: TypeSymbol, arguments: tuple[Type, ...]) -> None:
        super().__init__(arguments)
        self.symbol = symbol

    def with_parts(self, parts: tuple[Type, ...]) -> Type:
        return named(self.symbol, parts)


class RecordType(Type):
    """An anonymous record. One with the same fields in another order passes for it."""

    __slots__ = ("fields",)

    def __init__(self, fields: dict[str, Type]) -> None:
        super().__init__(tuple(fields.values()))
        self.fields = fields

    def with_parts(self, parts: tuple[Type, ...]) -> Type:
        return record_of(dict(zip(self.fields, parts, strict=True)))


class ErrorSet(Type):
    """An `error`, a `domain` or `(A | B)`. It passes for any set that holds all its errors."""

    __slots__ = ("variants", "symbol")

    def __init__(self, variants: tuple[Variant, ...], symbol: TypeSymbol | None) -> None:
        super().__init__()
        self.variants = variants
        self.symbol = symbol


class ArrayType(Type):
    __slots__ = ("element", "length")

    def __init__(self, element: Type, length: int) -> None:
        super().__init__((element,))
        self.element = element
        self.length = length

    def with_parts(self, parts: tuple[Type, ...]) -> Type:
        return array_of(parts[0], self.length)


class ViewType(Type):
    __slots__ = ("element", "is_mutable")

    def __init__(self, element: Type, is_mutable: bool) -> None:
        super().__init__((element,))
        self.element = element
        self.is_mutable = is_mutable

    def with_parts(self, parts: tuple[Type, ...]) -> Type:
        return view_of(parts[0], self.is_mutable)


class RangeType(Type):
    __slots__ = ("element",)

    def __init__(self, element: Type) -> None:
        super().__init__((element,))
        self.element = element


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
        super().__init__((*parameters, result), HOLDS_FUNCTION)
        self.parameters = parameters
        self.inout = inout
        self.result = result
        self.effects = effects

    def with_parts(self, parts: tuple[Type, ...]) -> Type:
        return function_of(parts[:-1], self.inout, parts[-1], self.effects)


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


def named(symbol: TypeSymbol, arguments: tuple[Type, ...]) -> NamedType:
    return _interned((id(symbol), *map(id, arguments)), lambda: NamedType(symbol, arguments))


def record_of(fields: dict[str, Type]) -> RecordType:
    return _interned(("{}", *fields, *map(id, fields.values())), lambda: RecordType(fields))


def errors_of(variants: Iterable[Variant], symbol: TypeSymbol | None = None) -> ErrorSet:
    distinct = tuple(dict.fromkeys(variants))
    return _interned(("|", id(symbol), *map(id, distinct)), lambda: ErrorSet(distinct, symbol))


def array_of(element: Type, length: int) -> ArrayType:
    return _interned(("[]", id(element), length), lambda: ArrayType(element, length))


def view_of(element: Type, is_mutable: bool = False) -> ViewType:
    return _interned(("[..]", id(element), is_mutable), lambda: ViewType(element, is_mutable))


def range_of(element: Type) -> RangeType:
    return _interned(("..", id(element)), lambda: RangeType(element))


def function_of(
    parameters: tuple[Type, ...], inout: tuple[bool, ...], result: Type, effects: frozenset[str]
) -> FunctionType:
    key = ("->", inout, effects, id(result), *map(id, parameters))
    return _interned(key, lambda: FunctionType(parameters, inout, result, effects))


_Made = TypeVar("_Made", bound=Type)

# Keys hold ids, not objects, so that the table keeps no edited-away type alive.
_table: WeakValueDictionary[tuple[object, ...], Type] = WeakValueDictionary()


def _interned(key: tuple[object, ...], make: Callable[[], _Made]) -> _Made:
    found = _table.get(key)
    if found is None:
        found = _table[key] = make()
    return found  # type: ignore[return-value]
