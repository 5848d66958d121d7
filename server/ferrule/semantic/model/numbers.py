"""The kinds of number. A type parameter with a bound, as in `T is Integer`, is of that kind."""

from ferrule.semantic.model.symbols import ParameterType
from ferrule.semantic.model.types import FloatType, IntegerType, Type


def bound_of(type: Type | None) -> str:
    return type.symbol.bound if isinstance(type, ParameterType) else ""


def is_integer(type: Type | None) -> bool:
    return isinstance(type, IntegerType) or bound_of(type) == "Integer"


def is_float(type: Type | None) -> bool:
    return isinstance(type, FloatType) or bound_of(type) == "Float"


def is_number(type: Type | None) -> bool:
    return isinstance(type, (IntegerType, FloatType)) or bool(bound_of(type))


BOUNDS = {"Number": is_number, "Integer": is_integer, "Float": is_float}
