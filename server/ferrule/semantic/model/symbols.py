"""Modules, their items, and the symbols that items declare. These three refer to one another.

A *module* is a file, and an *item* is a stretch of it, usually one declaration. A *symbol* is what
a name stands for. It lives as long as the item's *header*, which is all but a function's body.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, NamedTuple

from ferrule.diagnostics.model import Diagnostic
from ferrule.semantic.model.dependencies import Checked, Dependencies, Table
from ferrule.semantic.model.types import HOLDS_PARAMETER, UNKNOWN, FunctionType, Printer, Type
from ferrule.syntax import ast
from ferrule.syntax.parsing import ParsedItem


class Namespace:
    def __init__(self) -> None:
        self.values: Table[Symbol] = Table()
        self.types: Table[Symbol] = Table()
        self.variants: Table[tuple[Variant, ...]] = Table()


class Item:
    def __init__(self, module: Module, parsed: ParsedItem, start: int = 0) -> None:
        self.module = module
        self.parsed = parsed
        self.start = start
        self.looks_ahead = False
        # Every symbol that the header declares, by where its name starts. None until linked.
        self.symbols: dict[int, Symbol] | None = None
        # The top-level ones: their key in a table, and whether they are public.
        self.declared: list[tuple[str, Symbol, bool]] = []
        self.dependencies = Dependencies()
        self.analysis: Checked | None = None
        # The module's revision at which `analysis` was last known to hold.
        self.revision = -1

    def replace_analysis(self, analysis: Checked | None) -> None:
        if self.analysis is not None:
            self.analysis.release()
        self.analysis = analysis

    @property
    def file(self) -> str:
        return self.module.file

    @property
    def end(self) -> int:
        return self.start + len(self.parsed.text)


class Module:
    def __init__(self, file: str, prelude: Module | None, standard_name: str = "") -> None:
        self.file = file
        # `std.text` and the like, for the modules whose functions may be built in.
        self.standard_name = standard_name
        self.prelude = prelude or self
        self.items: list[Item] = []
        self.scope = Namespace()
        self.exports = Namespace()
        # Set by `project`: the import declarations, and the module that each path leads to.
        self.imports: list[tuple[Item, ast.ImportDeclaration]] = []
        self.imported: Table[Module] = Table()
        self.revision = 0
        # Why the file isn't checked at all, if it isn't.
        self.refusal: Diagnostic | None = None


class Symbol:
    """`start` and `end` are the declared name's, relative to `item`."""

    def __init__(self, name: ast.Name, item: Item) -> None:
        self.name = name.text
        self.item = item
        self.start = name.start
        self.end = name.end


class InvalidSymbol(Symbol):
    """A name from a broken or unsupported declaration or import. Using it reports nothing."""


class ModuleSymbol(Symbol):
    """The `b` that `import a.b;` declares."""

    def __init__(self, name: ast.Name, item: Item, module: Module) -> None:
        super().__init__(name, item)
        self.module = module


LocalKind = Literal["const", "var", "parameter", "inout", "pattern"]


class Local(Symbol):
    def __init__(self, name: ast.Name, item: Item, kind: LocalKind, type: Type) -> None:
        super().__init__(name, item)
        self.kind = kind
        self.type = type
        self.visible_from = self.visible_until = name.end
        self.is_read = False
        # For a pattern's binding, this works out the variants that earlier arms left over.
        self.remaining: Callable[[], frozenset[Variant] | None] | None = None

    @property
    def is_mutable(self) -> bool:
        return self.kind == "var" or self.kind == "inout"


class TypeParameter(Symbol):
    """`bound` is `Number`, `Integer` or `Float` where a `where` clause says so, else empty."""

    def __init__(self, name: ast.Name, item: Item) -> None:
        super().__init__(name, item)
        self.bound: str = ""
        self.type: ParameterType = ParameterType(self)


class ParameterType(Type):
    """The `T` of a generic function or type."""

    def __init__(self, symbol: TypeParameter) -> None:
        super().__init__((), HOLDS_PARAMETER)
        self.symbol = symbol

    def write(self, printer: Printer) -> str:
        return self.symbol.name


class Field(Symbol):
    """`type` may hold the owner's type parameters: `members.fields_of` fills them in."""

    def __init__(self, name: ast.Name, item: Item) -> None:
        super().__init__(name, item)
        self.type: Type = UNKNOWN


class Variant(Symbol):
    """A variant of a union, or an error."""

    def __init__(self, name: ast.Name, item: Item, owner: TypeSymbol) -> None:
        super().__init__(name, item)
        self.owner = owner
        self.fields: dict[str, Field] = {}


TypeKind = Literal["record", "union", "builtin", "alias", "error", "domain"]


class TypeSymbol(Symbol):
    def __init__(
        self, name: ast.Name, item: Item, kind: TypeKind, definition: ast.TypeExpression | None
    ) -> None:
        super().__init__(name, item)
        self.kind = kind
        self.definition = definition
        # The `copy` or `move` that a record is declared with, if any.
        self.ownership: str = ""
        self.parameters: list[TypeParameter] = []
        self.fields: dict[str, Field] = {}
        self.variants: dict[str, Variant] = {}
        # The type that the name stands for, with its own parameters. Linking sets it.
        self.type: Type | None = None
        # A refinement's predicate is typed on first use.
        self.analysis: Checked | None = None
        self.is_recursive: bool | None = None


class Signature(NamedTuple):
    type_parameters: list[TypeParameter]
    type: FunctionType
    has_error_clause: bool
    """Whether returning a plain value means `ok`."""


class FunctionSymbol(Symbol):
    """`declaration` may be from before an edit to the body: read only its header."""

    def __init__(self, name: ast.Name, item: Item, declaration: ast.FunctionDeclaration) -> None:
        super().__init__(name, item)
        self.declaration = declaration
        # Linking sets this, and `signature` calls it once.
        self.resolve: Callable[[FunctionSymbol], Signature] | None = None
        self._signature: Signature | None = None

    @property
    def signature(self) -> Signature | None:
        """Resolved on first use, so that until then no change to a type makes the symbol stale."""
        if self._signature is None and self.resolve is not None:
            self._signature = self.resolve(self)
        return self._signature

    @property
    def full_name(self) -> str:
        return qualified_name(self.declaration)


class ConstantSymbol(Symbol):
    """Its type and its initialiser's analysis are worked out on first use."""

    def __init__(self, name: ast.Name, item: Item, declaration: ast.ConstDeclaration) -> None:
        super().__init__(name, item)
        self.declaration = declaration
        self.type: Type | None = None
        self.analysis: Checked | None = None
        self.is_recursive: bool | None = None


def qualified_name(declaration: ast.FunctionDeclaration | ast.ConstDeclaration) -> str:
    """`hasher`, or `UserId.hasher`: the key in a module's table of values."""
    namespace = declaration.namespace
    return f"{namespace.text}.{declaration.name.text}" if namespace else declaration.name.text
