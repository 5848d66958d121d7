"""The types that refer to a declaration: records, unions, built-ins and sets of errors."""

from collections.abc import Iterable

from ferrule.semantic.model.symbols import TypeSymbol, Variant
from ferrule.semantic.model.types import FunctionType, Printer, Type, interned


class NamedType(Type):
    """A declared record, union or built-in, `Maybe` and `Result` too. `parts` are its arguments."""

    __slots__ = ("symbol",)

    def __init__(self, symbol: TypeSymbol, arguments: tuple[Type, ...]) -> None:
        super().__init__(arguments)
        self.symbol = symbol

    def with_parts(self, parts: tuple[Type, ...]) -> Type:
        return named(self.symbol, parts)

    def write(self, printer: Printer) -> str:
        parts = ", ".join([printer.print(part) for part in self.parts])
        if is_prelude_type(self.symbol, "Maybe"):
            return f"({parts})?" if isinstance(self.parts[0], FunctionType) else f"{parts}?"
        return f"{self.symbol.name}<{parts}>" if parts else self.symbol.name

    def as_error_clause(self) -> tuple[Type, Type | None]:
        has_clause = is_prelude_type(self.symbol, "Result") and isinstance(self.parts[1], ErrorSet)
        return (self.parts[0], self.parts[1]) if has_clause else (self, None)


class ErrorSet(Type):
    """An `error`, a `domain` or `(A | B)`. It passes for any set that holds all its errors."""

    __slots__ = ("variants", "symbol")

    def __init__(self, variants: tuple[Variant, ...], symbol: TypeSymbol | None) -> None:
        super().__init__()
        self.variants = variants
        self.symbol = symbol

    def write(self, printer: Printer) -> str:
        names = [self.symbol.name] if self.symbol else [each.name for each in self.variants]
        return f"({' | '.join(names)})" if len(names) > 1 else names[0] if names else "Never"


def named(symbol: TypeSymbol, arguments: tuple[Type, ...]) -> NamedType:
    return interned((id(symbol), *map(id, arguments)), lambda: NamedType(symbol, arguments))


def errors_of(variants: Iterable[Variant], symbol: TypeSymbol | None = None) -> ErrorSet:
    distinct = tuple(dict.fromkeys(variants))
    return interned(("|", id(symbol), *map(id, distinct)), lambda: ErrorSet(distinct, symbol))


def is_prelude_type(symbol: TypeSymbol, name: str) -> bool:
    return symbol.name == name and symbol.item.module is symbol.item.module.prelude
