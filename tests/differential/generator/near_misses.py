"""Mistakes that the checker may refuse. If it accepts one, the program must still run right.

A program dares at most one kind. Those without a rule here are a `Writer.dares` in another rule.
"""

from tests.differential.generator.conditions import condition
from tests.differential.generator.types import FAULT, HIGH, I32, LOW, SMALL, U8, Type
from tests.differential.generator.writer import operand

NEAR_MISSES = [
    *["stale narrowing", "no catch-all", "nearby type"] * 3,
    *["effect", "part of never", "pattern path", "hidden name"],
]
_NEARBY_TYPES = {
    LOW: [FAULT],
    HIGH: [FAULT],
    FAULT: [LOW, HIGH],
    I32: [U8, SMALL],
    U8: [I32],
    SMALL: [I32],
}
_NEARBY_KINDS = {
    "closure": ["printer"],
    "printer": ["closure"],
    "view": ["window", "array"],
    "window": ["view", "array"],
    "array": ["view"],
    "box": ["record"],
}


def nearby_type(w, type):
    """A value whose type differs in one part, which tries the rules of variance."""
    other = w.pick(_nearby(type)) if type.parts else None
    return w.typed(other) if other and w.dares("nearby type") else None


def _nearby(type):
    if not type.parts:
        return _NEARBY_TYPES.get(type, [])
    outer = [Type(kind, type.parts) for kind in _NEARBY_KINDS.get(type.kind, [])]
    return outer + [Type(type.kind, (*type.parts[:-1], each)) for each in _nearby(type.item)]


def part_of_never(w, type):
    if not w.dares("part of never"):
        return None
    never = 'panic("never")' + w.pick(["[0]", "[..1]", ".item", "()", ".len", " + 1", ".pop()"])
    return f"(if true || {operand(condition(w).text)} {{ {w.value(type)} }} else {{ {never} }})"


COMPOUND = {nearby_type: 10, part_of_never: 3}
