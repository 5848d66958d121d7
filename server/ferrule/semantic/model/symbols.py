"""What names stand for. A symbol lives as long as its declaration's header stays the same."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Literal, NamedTuple

from ferrule.semantic.model.types import UNKNOWN, FunctionType, ParameterType, Type
from ferrule.syntax import ast

if TYPE_CHECKING:
    from ferrule.semantic.model.analysis import Analysis
    from ferrule.semantic.model.module import Item, Module


class Symbol:
    """`start` and `end` are the declared name's, relative to `item`."""

    __slots__ = ("name", "item", "start", "end")

    def __init__(self, name: ast.Name, item: Item) -> None:
        self.name = name.text
        self.item = item
        self.start = name.start
        self.end = name.end


class InvalidSymbol(Symbol):
    """A name from a broken or unsupported declaration or import. Using it reports nothing."""

    __slots__ = ()


class ModuleSymbol(Symbol):
    """The `b` that `import a.b;` declares."""

    __slots__ = ("module",)

    def __init__(self, name: ast.Name, item: Item, module: Module) -> None:
        super().__init__(name, item)
        self.module = module


LocalKind = Literal["const", "var", "parameter", "inout", "pattern"]


class Local(Symbol):
    __slots__ = (
        "kind",
        "type",
        "visible_from",
        "visible_until",
        "is_read",
        "is_assigned",
        "is_shared",
        "function_depth",
        "remaining",
    )

    def __init__(self, name: ast.Name, item: Item, kind: LocalKind, type: Type) -> None:
        super().__init__(name, item)
        self.kind = kind
        self.type = type
        self.visible_from = self.visible_until = name.end
        self.is_read = False
        self.is_assigned = False
        # Whether a closure or a `View<mut T>` may change it without naming it at the call.
        self.is_shared = False
        self.function_depth = 0
        # For a pattern's binding, this works out the variants that earlier arms left over.
        self.remaining: Callable[[], frozenset[Variant] | None] | None = None

    @property
    def is_mutable(self) -> bool:
        return self.kind == "var" or self.kind == "inout"


class TypeParameter(Symbol):
    """`bound` is `Number`, `Integer` or `Float` in some built-ins, else empty."""

    __slots__ = ("bound", "type")

    def __init__(self, name: ast.Name, item: Item) -> None:
        super().__init__(name, item)
        self.bound: str = ""
        self.type: ParameterType = ParameterType(self)


class Field(Symbol):
    """`type` may hold the owner's type parameters: `members.fields_of` fills them in."""

    __slots__ = ("type",)

    def __init__(self, name: ast.Name, item: Item) -> None:
        super().__init__(name, item)
        self.type: Type = UNKNOWN


class Variant(Symbol):
    """A variant of a union, or an error."""

    __slots__ = ("owner", "fields")

    def __init__(self, name: ast.Name, item: Item, owner: TypeSymbol) -> None:
        super().__init__(name, item)
        self.owner = owner
        self.fields: dict[str, Field] = {}


TypeKind = Literal["record", "union", "builtin", "alias", "error", "domain"]


class TypeSymbol(Symbol):
    __slots__ = ("kind", "definition", "parameters", "fields", "variants", "type", "is_recursive")

    def __init__(
        self, name: ast.Name, item: Item, kind: TypeKind, definition: ast.TypeExpression | None
    ) -> None:
        super().__init__(name, item)
        self.kind = kind
        self.definition = definition
        self.parameters: list[TypeParameter] = []
        self.fields: dict[str, Field] = {}
        self.variants: dict[str, Variant] = {}
        # The type that the name stands for, with its own parameters. Linking sets it.
        self.type: Type | None = None
        self.is_recursive: bool | None = None


class Signature(NamedTuple):
    type_parameters: list[TypeParameter]
    type: FunctionType
    has_error_clause: bool
    """Whether returning a plain value means `ok`."""


class FunctionSymbol(Symbol):
    """`declaration` may be from before an edit to the body: read only its header."""

    __slots__ = ("declaration", "signature")

    def __init__(self, name: ast.Name, item: Item, declaration: ast.FunctionDeclaration) -> None:
        super().__init__(name, item)
        self.declaration = declaration
        self.signature: Signature | None = None

    @property
    def full_name(self) -> str:
        return qualified_name(self.declaration)


class ConstantSymbol(Symbol):
    """Its type and its initialiser's analysis are worked out on first use."""

    __slots__ = ("declaration", "type", "analysis", "is_recursive")

    def __init__(self, name: ast.Name, item: Item, declaration: ast.ConstDeclaration) -> None:
        super().__init__(name, item)
        self.declaration = declaration
        self.type: Type | None = None
        self.analysis: Analysis | None = None
        self.is_recursive: bool | None = None


def qualified_name(declaration: ast.FunctionDeclaration | ast.ConstDeclaration) -> str:
    """`hasher`, or `UserId.hasher`: the key in a module's table of values."""
    namespace = declaration.namespace
    return f"{namespace.text}.{declaration.name.text}" if namespace else declaration.name.text
