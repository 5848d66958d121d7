"""What a guard may change, and so what must be forgotten after it."""

from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.members import capability_effect, fields_of, variants_of
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.model.types import FunctionType, NamedType, PrimitiveType, Type, ViewType
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants


class Versions:
    """Gives a local a new key each time it may have changed, which makes it a new unknown."""

    __slots__ = ("_analysis", "_is_item_typed", "_assignments", "_impure_calls")

    def __init__(self, analysis: Analysis, is_item_typed: bool) -> None:
        self._analysis = analysis
        self._is_item_typed = is_item_typed
        self._assignments: dict[Local, int] = {}
        self._impure_calls = 0

    def key_of(self, local: Local) -> object:
        assignments = self._assignments.get(local, 0)
        calls = self._impure_calls if self._impure_calls and self._is_exposed(local) else 0
        return (local, assignments, calls) if assignments or calls else local

    def forget_exposed(self) -> None:
        """After code that may run a closure, or write through a view."""
        self._impure_calls += 1

    def forget_named_in(self, node: ast.Node) -> None:
        for part in descendants(node):
            local = self._analysis.definitions.get(part) if isinstance(part, ast.Name) else None
            if isinstance(local, Local) and local.is_mutable:
                self._assignments[local] = self._assignments.get(local, 0) + 1

    def _is_exposed(self, local: Local) -> bool:
        # Until the item is typed, a closure further down may yet turn out to assign any `var`.
        is_shared = local.is_shared if self._is_item_typed else local.is_mutable
        return is_shared or holds_state(local.type)


def holds_state(type: Type) -> bool:
    """Whether a value has, at any depth, a function, a capability or a view that writes through."""
    pending, seen = [type], set[object]()
    while pending:
        type = pending.pop()
        if isinstance(type, PrimitiveType) or type in seen:
            continue
        seen.add(type)
        if isinstance(type, FunctionType) or capability_effect(type):
            return True
        if isinstance(type, ViewType) and type.is_mutable:
            return True
        pending += type.parts
        # A generic type's arguments are its parts, so its fields need looking at only once.
        if isinstance(type, NamedType):
            if type.symbol in seen:
                continue
            seen.add(type.symbol)
        for variant in variants_of(type) or (None,):
            pending += fields_of(type, variant).values()
    return False
