"""Comparisons, and integer operators at a type's true width."""

from collections.abc import Callable
from operator import add, and_, eq, ge, gt, le, lt, mul, ne, or_, sub, xor

from ferrule.coverage.shapes import IntegerShape
from ferrule.language.arithmetic import quotient, remainder

RELATIONS: dict[str, Callable[[float, float], bool]]
RELATIONS = {"<": lt, "<=": le, ">": gt, ">=": ge, "==": eq, "!=": ne}

_PLAIN_OPERATORS: dict[str, Callable[[int, int], int]]
_PLAIN_OPERATORS = {"+": add, "-": sub, "*": mul, "&": and_, "|": or_, "^": xor}


def compute_integer(operator: str, left: int, right: int, shape: IntegerShape) -> int | None:
    """None where it traps. An operator with one operand ignores `right`."""
    if operator in _PLAIN_OPERATORS:
        result = _PLAIN_OPERATORS[operator](left, right)
    elif operator in ("/", "%"):
        if not right:
            return None
        result = quotient(left, right) if operator == "/" else remainder(left, right)
    elif operator in ("<<", ">>"):
        if not 0 <= right < shape.bits:
            return None
        result = shape.wrap(left << right) if operator == "<<" else left >> right
    else:
        result = -left if operator == "neg" else shape.wrap(~left if operator == "~" else left)
    return result if shape.low <= result <= shape.high else None
