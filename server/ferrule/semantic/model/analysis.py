"""What checking one item found. The editor features and the interpreter read it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, NamedTuple

from ferrule.semantic.model.dependencies import Checked, Dependencies
from ferrule.semantic.model.refinements import Obligation, RefinementType, base_of
from ferrule.semantic.model.symbols import (
    ConstantSymbol,
    Item,
    Local,
    Signature,
    Symbol,
    TypeParameter,
    Variant,
)
from ferrule.semantic.model.types import UNKNOWN, Type
from ferrule.syntax import ast
from ferrule.syntax.parsing import ParsedItem

MatchNode = ast.Match | ast.MatchBranch | ast.Binding


class MatchSite:
    """A `match`, an `if match`, a `while match` or a `const` pattern, with its subject."""

    def __init__(
        self,
        kind: Literal["match", "if match", "while match", "const", "const else"],
        node: MatchNode,
        subject: ast.Expression,
        type: Type,
    ) -> None:
        self.kind = kind
        self.node = node
        self.subject = subject
        self.type = base_of(type)
        self.refined_type = type
        self.patterns: list[ast.Pattern] = []
        self.guards: list[ast.Expression | None] = []
        # The only variants that the subject can be, where it is a narrowed catch-all binding.
        self.possible: frozenset[Variant] | None = None
        # After a test against `null`, an arm for `None` is neither needed nor reported.
        self.is_known_some = False
        # False after a mistake in a pattern, which makes any verdict on the whole a guess.
        self.is_well_typed = True


class Queries(NamedTuple):
    """Questions that only a later pass can answer, so `passes` hands in the functions."""

    constant_type: Callable[[ConstantSymbol], Type]
    constant_analysis: Callable[[ConstantSymbol], Analysis | None]
    predicate_analysis: Callable[[RefinementType], Analysis]
    variants_reaching: Callable[
        [Analysis, MatchSite, int, list[ast.Pattern]], frozenset[Variant] | None
    ]


class Analysis(Checked):
    def __init__(self, item: Item, parsed: ParsedItem, dependencies: Dependencies) -> None:
        super().__init__(dependencies)
        self.item = item
        self.parsed = parsed
        # The type of each expression and written type, and of the value that each pattern matches.
        # An expression has its type after `unwrapped`, and before `wrapped_in_ok` and `discarded`.
        self.types: dict[ast.Node, Type] = {}
        # The expressions and patterns whose type is a refinement. `types` has its base.
        self.refinements: dict[ast.Node, RefinementType] = {}
        self.obligations: list[Obligation] = []
        # What was expected where a name didn't resolve or a type didn't fit.
        self.expected: dict[ast.Node, Type] = {}
        # What each name declares or refers to. Built-in members, such as `len`, have no entry.
        self.definitions: dict[ast.Name, Symbol] = {}
        # The variant that an expression builds or that a pattern tests for, `null` included.
        self.variants: dict[ast.Node, Variant] = {}
        # The value of each limit, such as `u8.MAX`, that is a pattern or an end of a range pattern.
        self.limits: dict[ast.Node, int] = {}
        self.signatures: dict[ast.FunctionDeclaration | ast.Closure, Signature] = {}
        # The type arguments of a generic call, or of a generic function used as a value.
        self.instantiations: dict[ast.Expression, dict[TypeParameter, Type]] = {}
        self.locals: list[Local] = []
        # Names and field paths of a `T?` that are used as their `T`.
        self.unwrapped: set[ast.Expression] = set()
        # Returned plain values that mean `ok value`.
        self.wrapped_in_ok: set[ast.Expression] = set()
        # Values of branches, arms and blocks that are dropped for `Unit`.
        self.discarded: set[ast.Expression] = set()
        # Array places, and slices of them, that become a `View<mut T>` which writes through.
        self.borrowed: set[ast.Expression] = set()
        # The values that are converted to a read-only view, such as arrays and mutable views.
        self.viewed: set[ast.Expression] = set()
        # The `map_error`s that unwrap their value and return the error, as `check` does.
        self.propagating: set[ast.MapError] = set()
        self.match_sites: list[MatchSite] = []
        self.site_of: dict[ast.Node, MatchSite] = {}
        self.if_chains: list[ast.If] = []
        # What later passes work out on demand, by the class of the result.
        self.cache: dict[type, object] = {}
        self.queries: Queries  # It is set only where expressions are checked.

    def release(self) -> None:
        """Drops what points back at it, so that it is freed without the cycle collector."""
        self.cache.clear()
        for local in self.locals:
            local.remaining = None

    def type_of(self, node: ast.Node) -> Type:
        return self.types.get(node, UNKNOWN)

    def refined_type_of(self, node: ast.Node) -> Type:
        return self.refinements.get(node) or self.types.get(node, UNKNOWN)

    def set_type(self, node: ast.Node, type: Type) -> Type:
        """Gives an expression or a pattern its type. Returns that, erased to its base."""
        if isinstance(type, RefinementType):
            self.refinements[node] = type
            type = base_of(type)
        elif self.refinements:
            self.refinements.pop(node, None)
        self.types[node] = type
        return type

    def symbol_of(self, node: ast.Expression) -> Symbol | None:
        """What a name, or the last step of a path, stands for."""
        name = node.field if type(node) is ast.FieldAccess else node
        return self.definitions.get(name) if type(name) is ast.Name else None

    def locals_at(self, offset: int) -> dict[str, Local]:
        visible = [
            each for each in self.locals if each.visible_from <= offset <= each.visible_until
        ]
        return {local.name: local for local in sorted(visible, key=lambda each: each.visible_from)}

    def type_parameters_at(self, offset: int) -> list[TypeParameter]:
        owner = next((d for d in self.parsed.declarations if d.start <= offset <= d.end), None)
        if not isinstance(owner, ast.FunctionDeclaration | ast.TypeDeclaration):
            return []
        symbols = [self.definitions.get(name) for name in owner.type_parameters]
        return [symbol for symbol in symbols if isinstance(symbol, TypeParameter)]


Typer = Callable[[Item], Analysis]
"""Types an item afresh, and runs no later pass on it."""
