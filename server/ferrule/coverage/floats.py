"""Float arithmetic on known numbers, and what it says of an unknown one.

A float's rank is its place in order: `0.0` is 0, `-0.0` is -1, and NaN comes after infinity.
"""

from __future__ import annotations

import math
import struct
from collections.abc import Callable
from operator import ge, gt, le, lt

from ferrule.coverage.shapes import BOOL, FloatShape, IntegerShape
from ferrule.coverage.terms import Constant, Operation, Term, operation

_RELATIONS = {"<": lt, "<=": le, ">": gt, ">=": ge}


def rank_of(number: float, shape: FloatShape) -> int:
    if math.isnan(number):
        return rank_of(math.inf, shape) + 1
    bits = int.from_bytes(struct.pack(_layout(shape), shape.round(abs(number))))
    return bits if math.copysign(1, number) > 0 else -1 - bits


def from_rank(rank: int, shape: FloatShape) -> float:
    if rank < 0:
        return -from_rank(-1 - rank, shape)
    return float(struct.unpack(_layout(shape), rank.to_bytes(shape.bits // 8))[0])


def compute(operator: str, left: float, right: float, shape: FloatShape) -> float:
    """As the machine does. `neg` and `cast` ignore `right`."""
    if operator == "/":
        result = left / right if right else left * math.copysign(math.inf, right)
    elif operator == "%":
        result = math.fmod(left, right) if right and math.isfinite(left) else math.nan
    else:
        results = {"+": left + right, "-": left - right, "*": left * right, "neg": -left}
        result = results.get(operator, left)
    return shape.round(float(result))


def solve(relation: str, term: Operation, limit: float) -> Term | None:
    """`x * 2.0 > 10.0` as a comparison of `x` itself, true for exactly the same values.

    Rounding keeps order, so arithmetic with a constant crosses the limit once. Bisection finds it.
    """
    if (found := _as_ordered_function(term)) is None:
        return None
    if relation in ("==", "!="):
        bounds = [operation(BOOL, each, term, Constant(term.shape, limit)) for each in (">=", "<=")]
        is_equal = operation(BOOL, "&&", *bounds)
        return is_equal if relation == "==" else operation(BOOL, "!", is_equal)
    unknown, function = found
    shape = unknown.shape

    def number_at(rank: int) -> float:
        return from_rank(rank, shape) if isinstance(shape, FloatShape) else rank

    def holds(rank: int) -> bool:
        return bool(_RELATIONS[relation](function(number_at(rank)), limit))

    def compared(operator: str, rank: int) -> Term:
        return operation(BOOL, operator, unknown, Constant(shape, number_at(rank)))

    if isinstance(shape, FloatShape):
        low, high = rank_of(-math.inf, shape), rank_of(math.inf, shape)
    else:
        assert isinstance(shape, IntegerShape)
        low, high = shape.low, shape.high
    holds_above = holds(high)
    if holds(low) == holds_above:
        return compared(">=" if holds_above else "<", low)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) == holds_above else (middle, high)
    return compared(">=", high) if holds_above else compared("<=", low)


def _as_ordered_function(term: Operation) -> tuple[Term, Callable[[float], float]] | None:
    """The term as a function of one operand that only rises or only falls, and makes no NaN."""
    operator, shape, first, last = term.operator, term.shape, term.operands[0], term.operands[-1]
    assert isinstance(shape, FloatShape)
    if operator in ("neg", "cast"):
        source = first.shape
        # An integer too wide for an `f64` would be rounded twice on its way to an `f32`.
        is_integer = type(source) is IntegerShape and (source.bits <= 32 or shape.bits == 64)
        if is_integer or isinstance(source, FloatShape):
            return first, lambda number: compute(operator, number, 0, shape)
    elif operator in ("+", "-", "*", "/") and (right := _ordinary_constant(last)):
        return first, lambda number: compute(operator, number, right, shape)
    elif operator in ("+", "-", "*") and (left := _ordinary_constant(first)):
        return last, lambda number: compute(operator, left, number, shape)
    return None


def _ordinary_constant(term: Term) -> float | None:
    value = term.value if isinstance(term, Constant) else None
    return value if isinstance(value, float) and math.isfinite(value) else None


def _layout(shape: FloatShape) -> str:
    return ">f" if shape.bits == 32 else ">d"
