"""Spells a symbol or a type so that it means just that at one spot of one item.

A message may call a thing by its declared name. Text that goes into a program may not: there the
name may be hidden, not imported, or shared with something else. After `import a;` and `import b;`,
the error `Gone` of `b` is spelt `b.Gone`. Where a parameter is called `panic`, the built-in of that
name has no spelling. Every method returns "" for what can't be spelt.
"""

from collections.abc import Collection, Iterator
from functools import cached_property

from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.declared_types import ErrorSet, NamedType
from ferrule.semantic.model.members import maybe_payload, variants_called
from ferrule.semantic.model.refinements import RefinementType
from ferrule.semantic.model.symbols import ModuleSymbol, ParameterType, Symbol, Variant
from ferrule.semantic.model.types import (
    HOLDS_HOLE,
    HOLDS_UNKNOWN,
    ArrayType,
    FunctionType,
    PrimitiveType,
    Printer,
    RangeType,
    Type,
    ViewType,
)
from ferrule.semantic.names.lookup import Names


class Speller:
    def __init__(
        self, analysis: Analysis, offset: int, scope: Collection[str] | None = None
    ) -> None:
        """While the item is still being typed, only the checker's `scope` knows the variables."""
        self._scope = scope
        self._analysis = analysis
        self._offset = offset
        self._names = Names(analysis)

    def type(self, type: Type) -> str:
        printer = _SourcePrinter(self)
        text = printer.print(type)
        is_unknown = type.contents & (HOLDS_UNKNOWN | HOLDS_HOLE)
        return "" if is_unknown or printer.has_failed or printer.is_cut_short else text

    def result(self, type: Type) -> str:
        """The type as it is written after `->`, where a `Result` becomes an error clause."""
        value, error = type.as_error_clause()
        text, clause = self.type(value), error and self.type(error)
        if not text or clause == "":
            return ""
        text = f"({text})" if isinstance(value, FunctionType) else text
        return f"{text} error {clause}" if clause else text

    def type_name(self, symbol: Symbol, in_expression: bool = False) -> str:
        """In an expression, a variable or a function may hide the name too."""
        for text in self._paths_to(symbol):
            first, dot, _ = text.partition(".")
            if first in self._type_parameters or (in_expression and first in self._locals):
                continue
            if dot and self._names.find_type(first):
                continue  # Where a type is expected, the type wins over the module.
            if dot or not isinstance(self._names.find_value(first), ModuleSymbol):
                return text
        return ""

    def error(self, error: Variant) -> str:
        """One error, as a type."""
        owner = self.type_name(error.owner)
        return f"{owner}.{error.name}" if owner and error.owner.kind != "error" else owner

    def builtin(self, name: str) -> str:
        """A function of the prelude, or a type of it that is called as a cast."""
        names, scope = self._names, self._names.module.scope
        is_hidden = (
            name in self._locals
            or names.look_up(scope.values, name) is not None
            or names.look_up(scope.variants, name) is not None
            or (name in names.module.prelude.exports.types.entries and not self.builtin_type(name))
        )
        return "" if is_hidden else name

    def builtin_type(self, name: str) -> str:
        own = self._names.look_up(self._names.module.scope.types, name)
        return "" if own or name in self._type_parameters else name

    def variant(self, variant: Variant, expected: Type | None, in_expression: bool = False) -> str:
        """A variant, in a pattern for the `expected` type or as a value of it."""
        name, owner = variant.name, variant.owner
        is_hidden = in_expression and name in self._locals
        if variants_called(expected, name) == [variant] and not is_hidden:
            return name
        path = self.type_name(owner, in_expression)
        if owner.kind == "error" and "." in path:
            return path
        is_alias = owner.kind == "error" and path != name and path[:1].isupper()
        if is_alias and not in_expression and not variants_called(expected, path):
            return path
        return path and f"{path}.{name}"

    def parameter(self, type: ParameterType) -> str:
        return type.symbol.name if type.symbol.name in self._type_parameters else ""

    def _paths_to(self, symbol: Symbol) -> Iterator[str]:
        """Its own name, its aliases, and its names in imported modules, best first."""
        names, scope = self._names, self._names.module.scope
        if names.find_type(symbol.name) is symbol:
            yield symbol.name
        for name in names.all_names(scope.types):
            if scope.types.entries[name] is symbol and name.isidentifier():
                yield name
        for prefix, found in scope.values.entries.items():
            if isinstance(found, ModuleSymbol):
                exported = found.module.exports.types.entries
                yield from [f"{prefix}.{name}" for name in exported if exported[name] is symbol]

    @cached_property
    def _locals(self) -> Collection[str]:
        return self._analysis.locals_at(self._offset) if self._scope is None else self._scope

    @cached_property
    def _type_parameters(self) -> set[str]:
        return {each.name for each in self._analysis.type_parameters_at(self._offset)}


class _SourcePrinter(Printer):
    """Prints a type with each name in it spelt for the speller's spot."""

    def __init__(self, speller: Speller) -> None:
        super().__init__()
        self._speller = speller
        self.has_failed = False

    def print(self, type: Type) -> str:
        speller = self._speller
        if isinstance(type, ErrorSet):
            if type.symbol and (name := speller.type_name(type.symbol)):
                return name
            names = [self._required(speller.error(each)) for each in type.variants]
            return f"({' | '.join(names)})" if len(names) > 1 else self._required("".join(names))
        if isinstance(type, ParameterType):
            return self._required(speller.parameter(type))
        text = super().print(type)
        if isinstance(type, NamedType | RefinementType) and not maybe_payload(type):
            symbol = type.symbol
            return self._required(speller.type_name(symbol)) + text.removeprefix(symbol.name)
        if isinstance(type, PrimitiveType):
            self._required(speller.builtin_type(type.name))
        elif isinstance(type, ArrayType | ViewType):
            self._required(speller.builtin_type("Array" if isinstance(type, ArrayType) else "View"))
        self.has_failed |= isinstance(type, RangeType)
        return text

    def _required(self, text: str) -> str:
        self.has_failed |= not text
        return text
