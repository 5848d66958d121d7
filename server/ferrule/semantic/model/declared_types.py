"""The types that refer to a declaration: records, unions, built-ins and sets of errors."""

from collections.abc import Iterable, Mapping

from ferrule.semantic.model.symbols import TypeSymbol, Variant
from ferrule.semantic.model.types import FunctionType, Printer, Type, display_effects, interned


class NamedType(Type):
    """A declared record, union or built-in, `Maybe` and `Result` too. `parts` are its arguments."""

    __slots__ = ("symbol", "effects")

    def __init__(
        self, symbol: TypeSymbol, arguments: tuple[Type, ...], effects: dict[str, frozenset[str]]
    ) -> None:
        super().__init__(arguments)
        self.symbol = symbol
        # What a call has bound the effect variables in the fields to.
        self.effects = effects

    def effects_of(self, variable: str) -> frozenset[str]:
        return self.effects.get(variable, frozenset([variable]))

    def with_parts(self, parts: tuple[Type, ...]) -> Type:
        return named(self.symbol, parts, self.effects)

    def write(self, printer: Printer) -> str:
        parts = ", ".join([printer.print(part) for part in self.parts])
        if is_prelude_type(self.symbol, "Maybe"):
            return f"({parts})?" if isinstance(self.parts[0], FunctionType) else f"{parts}?"
        name = f"{self.symbol.name}<{parts}>" if parts else self.symbol.name
        if self.effects:
            printer.is_cut_short = True  # No program can write this type out.
            return f"{name} {display_effects(frozenset().union(*self.effects.values()))}"
        return name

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


def named(
    symbol: TypeSymbol,
    arguments: tuple[Type, ...],
    effects: Mapping[str, frozenset[str]] | None = None,
) -> NamedType:
    bound = {name: to for name, to in sorted(effects.items()) if to != {name}} if effects else {}
    key = (id(symbol), *map(id, arguments), *bound.items())
    return interned(key, lambda: NamedType(symbol, arguments, bound))


def errors_of(variants: Iterable[Variant], symbol: TypeSymbol | None = None) -> ErrorSet:
    distinct = tuple(dict.fromkeys(variants))
    return interned(("|", id(symbol), *map(id, distinct)), lambda: ErrorSet(distinct, symbol))


def is_prelude_type(symbol: TypeSymbol, name: str) -> bool:
    return symbol.name == name and symbol.item.module is symbol.item.module.prelude
