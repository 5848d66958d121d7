"""Finds declarations that are defined by themselves.

It follows names, not types, so the answer is the same whichever declaration is asked about first.
"""

from collections.abc import Callable
from typing import TypeVar

from ferrule.semantic.model.symbols import ConstantSymbol, TypeSymbol

_Symbol = TypeVar("_Symbol", ConstantSymbol, TypeSymbol)


def is_recursive(root: _Symbol, mentioned_by: Callable[[_Symbol], list[_Symbol]]) -> bool:
    """Tarjan's algorithm. It sets `is_recursive` on every symbol that `root` leads to."""
    stack: list[_Symbol] = []
    places: dict[_Symbol, int] = {}

    def visit(symbol: _Symbol) -> int:
        place = earliest = places[symbol] = len(stack)
        stack.append(symbol)
        mentioned = mentioned_by(symbol)
        for other in mentioned:
            if other.is_recursive is None:
                earliest = min(earliest, places[other] if other in places else visit(other))
        if earliest == place:
            for member in stack[place:]:
                member.is_recursive = len(stack) > place + 1 or symbol in mentioned
            del stack[place:]
        return earliest

    if root.is_recursive is None:
        visit(root)
    return bool(root.is_recursive)
