"""`std.math`. Python raises where IEEE 754 gives NaN or an infinity."""

import math
import operator
from collections.abc import Callable

from ferrule.runtime.library.builtin import Factory, Function, Instance, Table, fixed
from ferrule.runtime.numbers import fitted, rounded
from ferrule.runtime.traps import Trap
from ferrule.runtime.values import NONE, PRESENT, Value
from ferrule.semantic.model.types import IntegerType


def _of_float(function: Callable[[float], float]) -> Factory:
    def make(instance: Instance) -> Function:
        type = instance.types[0]

        def compute(x: float) -> float:
            try:
                return rounded(function(x), type)
            except ValueError:
                return math.nan
            except OverflowError:
                return math.inf

        return compute

    return make


def _to_whole(function: Callable[[float], int]) -> Factory:
    return _of_float(lambda x: math.copysign(function(x), x) if math.isfinite(x) else x)


def _nearest(x: float) -> int:
    fraction, whole = math.modf(abs(x))
    return int(whole) + (fraction >= 0.5)


def _abs(instance: Instance) -> Function:
    type = instance.types[0]
    return (lambda x: fitted(abs(x), type)) if isinstance(type, IntegerType) else abs


def _clamp(x: Value, low: Value, high: Value) -> Value:
    if not low <= high:
        raise Trap("panic", f"no number lies from {low} to {high}")
    return low if x < low else min(x, high)


def _pow(instance: Instance) -> Function:
    type = instance.types[0]
    if isinstance(type, IntegerType):
        return lambda base, exponent: _integer_power(base, exponent, type)
    return lambda base, exponent: rounded(_float_power(base, exponent), type)


def _integer_power(base: int, exponent: int, type: IntegerType) -> int:
    if exponent < 0:
        raise Trap("panic", f"an integer has no power {exponent}")
    if abs(base) > 1 and exponent > type.bits:
        raise Trap("overflow", f"{base} to the power {exponent} doesn't fit in `{type}`")
    return fitted(base**exponent, type)


def _float_power(base: float, exponent: float) -> float:
    try:
        return math.pow(base, exponent)
    except (ValueError, OverflowError):
        if base < 0 and not exponent.is_integer():
            return math.nan
        return math.copysign(math.inf, base) if exponent % 2 == 1 else math.inf


def _wrapping(operate: Callable[[int, int], int]) -> Factory:
    def make(instance: Instance) -> Function:
        type = instance.types[0]
        if not isinstance(type, IntegerType):
            return operate  # The type is `Never`, so nothing calls this.
        low, count = type.minimum, 1 << type.bits
        return lambda a, b: (operate(a, b) - low) % count + low

    return make


def _checked(operate: Callable[[int, int], int]) -> Factory:
    def make(instance: Instance) -> Function:
        type = instance.types[0]
        if not isinstance(type, IntegerType):
            return operate  # The type is `Never`, so nothing calls this.
        low, high = type.minimum, type.maximum
        return lambda a, b: (PRESENT, exact) if low <= (exact := operate(a, b)) <= high else NONE

    return make


_OPERATORS = {"add": operator.add, "sub": operator.sub, "mul": operator.mul}

TABLE: Table = {
    **{f"wrapping_{name}": _wrapping(operate) for name, operate in _OPERATORS.items()},
    **{f"checked_{name}": _checked(operate) for name, operate in _OPERATORS.items()},
    "abs": _abs,
    "pow": _pow,
    "sqrt": _of_float(math.sqrt),
    "exp": _of_float(math.exp),
    "ln": _of_float(lambda x: math.log(x) if x else -math.inf),
    "sin": _of_float(math.sin),
    "cos": _of_float(math.cos),
    "tan": _of_float(math.tan),
    "atan2": lambda instance: lambda y, x: rounded(math.atan2(y, x), instance.types[0]),
    "floor": _to_whole(math.floor),
    "ceil": _to_whole(math.ceil),
    "round": _to_whole(_nearest),
    **fixed(
        {
            "min": lambda a, b: a if a <= b or b != b else b,
            "max": lambda a, b: a if a >= b or b != b else b,
            "clamp": _clamp,
            "is_nan": math.isnan,
        }
    ),
}
