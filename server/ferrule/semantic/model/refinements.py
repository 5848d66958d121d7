"""Refinement types: a *base* type, and a *predicate* that each of their values satisfies.

Only typing and proofs tell a refinement from its base. So an expression's type is *erased* to the
base, and `Analysis.refinements` keeps what was erased. Where a base value stands for a refinement,
typing notes an *obligation*, which `reachability` proves from the facts at that spot. In

    type Port = u16 where self >= 1;
    function next(port: Port) -> Port { return port + 1; }

`port` is a `u16` that is known to be a `Port`, and `port + 1` has the obligation to be one.
"""

from typing import NamedTuple

from ferrule.semantic.model.symbols import TypeSymbol
from ferrule.semantic.model.types import HOLDS_REFINEMENT, Printer, Type
from ferrule.syntax import ast


class RefinementType(Type):
    """`base` may be another refinement."""

    __slots__ = ("symbol", "base", "definition")

    def __init__(self, symbol: TypeSymbol, base: Type, definition: ast.RefinementType) -> None:
        super().__init__((base,), HOLDS_REFINEMENT)
        self.symbol = symbol
        self.base = base
        self.definition = definition

    def write(self, printer: Printer) -> str:
        return self.symbol.name


class Obligation(NamedTuple):
    """The value of `node` must satisfy the predicates of `type`.

    With a `record`, `node` assigns a field within it, and it is the record that must, afterwards.
    """

    node: ast.Expression
    type: RefinementType
    record: ast.Expression | None = None


def base_of(type: Type) -> Type:
    """The type without its own refinements. Those of its parts stay."""
    while isinstance(type, RefinementType):
        type = type.base
    return type


def erased(type: Type) -> Type:
    """The type without a refinement in any part, which says how its values are held."""
    if not type.contents & HOLDS_REFINEMENT:
        return type
    type = base_of(type)
    parts = {part: erased(part) for part in set(type.parts)}
    return type.with_parts(tuple([parts[part] for part in type.parts]))


def layers_of(type: Type) -> list[RefinementType]:
    """The refinements whose predicates a value of this type satisfies, in the order of testing."""
    layers: list[RefinementType] = []
    while isinstance(type, RefinementType):
        layers.append(type)
        type = type.base
    return layers[::-1]
