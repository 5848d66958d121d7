"""Operators and casts."""

import math
import operator

from ferrule.semantic.model.types import FloatType, IntegerType
from ferrule.syntax import ast
from tests.differential.reference.values import Single, Trap, equal

EXACT = {
    "==": equal,
    "!=": lambda left, right: not equal(left, right),
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "++": operator.add,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
}


def cast(value, type):
    if isinstance(type, FloatType):
        return rounded(value, type)
    if isinstance(value, float):
        if not (math.isfinite(value) and type.minimum <= int(value) <= type.maximum):
            raise Trap("invalid-cast")
        return int(value)
    return wrapped(ord(value) if isinstance(value, str) else int(value), type)


def calculate(left, sign, right, type):
    """The result of an operator on integers of `type`."""
    if sign in ("<<", ">>"):
        if not 0 <= right < type.bits:
            raise Trap("overflow")
        return wrapped(left << right, type) if sign == "<<" else left >> right
    if sign in ("/", "%"):
        if right == 0:
            raise Trap("division-by-zero")
        quotient = abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)
        result = quotient if sign == "/" else left - quotient * right
    else:
        result = EXACT[sign](left, right)
    if not type.minimum <= result <= type.maximum:
        raise Trap("overflow")
    return result


def rounded(number, type):
    return Single(number) if type.bits == 32 else float(number)


def wrapped(number, type):
    return (number - type.minimum) % 2**type.bits + type.minimum


def _binary(frame, node):
    left, sign, type = frame.evaluate(node.left), node.operator, frame.type_of(node)
    if sign == "&&":
        return left and frame.evaluate(node.right)
    if sign == "||":
        return left or frame.evaluate(node.right)
    right = frame.evaluate(node.right)
    if isinstance(type, IntegerType):
        return calculate(left, sign, right, type)
    if sign == "/":
        return rounded(left / right if right else left * math.copysign(math.inf, right), type)
    result = EXACT[sign](left, right)
    return rounded(result, type) if isinstance(type, FloatType) else result


def _unary(frame, node):
    operand, type = frame.evaluate(node.operand), frame.type_of(node)
    if node.operator == "!":
        return not operand
    if node.operator == "~":
        return wrapped(~operand, type)
    if isinstance(type, IntegerType):
        return calculate(0, "-", operand, type)
    return rounded(-operand, type)


RULES = {ast.Binary: _binary, ast.Unary: _unary}
