"""Float arithmetic on known numbers, and what it says of an unknown one.

A float's rank is its place in order: `0.0` is 0, `-0.0` is -1, and NaN comes after infinity.
"""

import math
import struct
from collections.abc import Callable

from ferrule.coverage.arithmetic import RELATIONS
from ferrule.coverage.shapes import FloatShape, IntegerShape, Shape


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


def solve(
    relation: str, function: Callable[[float], float], limit: float, shape: Shape
) -> tuple[str, float]:
    """The comparison of `x` with a number that holds just when `function(x) relation limit` does.

    The function only rises or only falls, so it crosses the limit once. Bisection finds where.
    """

    def number_at(rank: int) -> float:
        return from_rank(rank, shape) if isinstance(shape, FloatShape) else rank

    def holds(rank: int) -> bool:
        return RELATIONS[relation](function(number_at(rank)), limit)

    if isinstance(shape, FloatShape):
        low, high = rank_of(-math.inf, shape), rank_of(math.inf, shape)
    else:
        assert isinstance(shape, IntegerShape)
        low, high = shape.low, shape.high
    holds_above = holds(high)
    if holds(low) == holds_above:
        return ">=" if holds_above else "<", number_at(low)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) == holds_above else (middle, high)
    return (">=", number_at(high)) if holds_above else ("<=", number_at(low))


def _layout(shape: FloatShape) -> str:
    return ">f" if shape.bits == 32 else ">d"
