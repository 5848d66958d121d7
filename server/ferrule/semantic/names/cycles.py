"""Finds declarations that are defined by themselves.

It follows names, not types, so the answer is the same whichever declaration is asked about first.
"""

from collections.abc import Callable
from typing import TypeVar

from ferrule.semantic.model.symbols import ConstantSymbol, TypeSymbol

_Symbol = TypeVar("_Symbol", ConstantSymbol, TypeSymbol)


def is_recursive(root: _Symbol, mentioned_by: Callable[[_Symbol], list[_Symbol]]) -> bool:
    """Marks each symbol that `root` leads to, by Tarjan's strongly connected components."""
    stack: list[_Symbol] = []
    positions: dict[_Symbol, int] = {}

    def visit(symbol: _Symbol) -> int:
        position = earliest = positions[symbol] = len(stack)
        stack.append(symbol)
        mentioned = mentioned_by(symbol)
        for other in mentioned:
            if other.is_recursive is None:
                earliest = min(earliest, positions[other] if other in positions else visit(other))
        if earliest == position:
            for member in stack[position:]:
                member.is_recursive = len(stack) > position + 1 or symbol in mentioned
            del stack[position:]
        return earliest

    if root.is_recursive is None:
        visit(root)
    return bool(root.is_recursive)
