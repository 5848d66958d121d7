"""Machine arithmetic where Python's differs: overflow, `f32`, casts and division by zero."""

import math
from struct import Struct
from typing import NoReturn

from ferrule.runtime.traps import Trap
from ferrule.semantic.model.types import F32, INTEGERS, IntegerType, Type

_SINGLE = Struct("<f")
_SINGLE_DIGITS = 24


def overflow(result: int, type_name: str) -> NoReturn:
    raise Trap("overflow", f"the result, {result}, doesn't fit in `{type_name}`")


def fitted(result: int, type: IntegerType) -> int:
    return result if type.minimum <= result <= type.maximum else overflow(result, type.name)


def bad_shift(amount: int, type_name: str) -> NoReturn:
    most = INTEGERS[type_name].bits - 1
    raise Trap("overflow", f"`{type_name}` shifts by 0 to {most} bits, not by {amount}")


def divided_by_zero(dividend: float, zero: float) -> float:
    return dividend * math.copysign(math.inf, zero)


def float_remainder(dividend: float, divisor: float) -> float:
    return math.nan if divisor == 0 or math.isinf(dividend) else math.fmod(dividend, divisor)


def single(number: float) -> float:
    """The nearest `f32`."""
    try:
        nearest: float = _SINGLE.unpack(_SINGLE.pack(number))[0]
    except OverflowError:
        return math.copysign(math.inf, number)
    return nearest


def rounded(number: float, type: Type) -> float:
    return single(number) if type is F32 else number


def integer_to_single(number: int) -> float:
    """Going through `f64` could round twice, so the low bits are folded into a sticky bit."""
    magnitude = abs(number)
    dropped = max(magnitude.bit_length() - 2 * _SINGLE_DIGITS, 0)
    kept = magnitude >> dropped | (magnitude % (1 << dropped) != 0)
    return single(math.copysign(kept << dropped, number))


def float_to_integer(number: float, type_name: str) -> int:
    type = INTEGERS[type_name]
    if math.isfinite(number) and type.minimum <= int(number) <= type.maximum:
        return int(number)
    shown = "NaN" if math.isnan(number) else repr(number)
    raise Trap("invalid-cast", f"{shown} doesn't fit in `{type_name}`")


def character(code: int) -> str:
    if 0 <= code < 0xD800 or 0xE000 <= code <= 0x10FFFF:
        return chr(code)
    raise Trap("invalid-cast", f"{code} is no Unicode scalar value, so it is no `Char`")


def float_text(number: float, type: Type) -> str:
    """The shortest decimal that reads back, without an exponent."""
    if not math.isfinite(number):
        return "NaN" if math.isnan(number) else repr(number)
    if type is F32:
        candidates = (float(f"{number:.{digits}e}") for digits in range(9))
        number = next((each for each in candidates if single(each) == number), number)
    text = repr(number)
    if "e" in text:
        from decimal import Decimal  # It is slow to load, and seldom needed.

        text = format(Decimal(text), "f")
    return text.removesuffix(".0")
