"""Operators and casts. An overflow check is emitted only where range analysis leaves a doubt."""

from ferrule.language.arithmetic import quotient, remainder
from ferrule.language.comparisons import COMPARISONS
from ferrule.runtime import numbers
from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.lowering.lowerer import Lowerer, ValueRule
from ferrule.runtime.lowering.range_analysis import Interval, is_within, limits, outcome
from ferrule.runtime.lowering.text import concatenation
from ferrule.runtime.values import equal
from ferrule.semantic.model.members import fields_of, is_record, variants_of
from ferrule.semantic.model.types import (
    BOOL,
    CHAR,
    F32,
    ArrayType,
    FloatType,
    IntegerType,
    PrimitiveType,
    Type,
)
from ferrule.syntax import ast
from ferrule.syntax.walk import unparenthesized

_ONE_DIGIT = 2**30 - 1
"""CPython compares integers up to this size several times faster than larger ones."""
_DEEPEST_PLAIN_VALUE = 3


def cast(lowerer: Lowerer, node: ast.Call) -> py.Expression:
    operand = node.arguments[0]
    source, target = lowerer.type_of(operand), lowerer.type_of(node)
    value = lowerer.value(operand)
    if target is CHAR:
        is_same = source is CHAR
        return value if is_same else lowerer.at(node, lowerer.call(numbers.character, value))
    if isinstance(source, FloatType):
        if isinstance(target, IntegerType):
            return lowerer.at(node, lowerer.call(numbers.float_to_integer, value, target.name))
        return _rounded(lowerer, value, target)
    if not isinstance(target, IntegerType):
        return lowerer.call(numbers.integer_to_single if target is F32 else float, value)
    if source is BOOL:
        return _wrapped(lowerer, node, py.choice(value, py.constant(1), py.constant(0)), (0, 1))
    if source is CHAR:
        return _wrapped(lowerer, node, lowerer.call(ord, value), (0, 0x10FFFF))
    return _wrapped(lowerer, node, value, lowerer.bounds.of(operand))


def _binary(lowerer: Lowerer, node: ast.Binary) -> py.Expression:
    operator = node.operator
    if operator in ("&&", "||"):
        return _short_circuit(lowerer, node)
    if operator in COMPARISONS:
        return _comparison(lowerer, node)
    if operator == "++":
        return concatenation(lowerer, node)
    left, right = lowerer.in_order([node.left, node.right])
    type = lowerer.type_of(node)
    if isinstance(type, IntegerType):
        return _integer(lowerer, node, left, right, type)
    if isinstance(type, FloatType):
        return _rounded(lowerer, _float(lowerer, node, left, right), type)
    return py.binary(left, "+", right)


def _short_circuit(lowerer: Lowerer, node: ast.Binary) -> py.Expression:
    is_and = node.operator == "&&"
    left = lowerer.value(node.left)
    with lowerer.bounds.branch(node.right), lowerer.nested() as statements:
        lowerer.bounds.assume(node.left, is_and)
        right = lowerer.value(node.right)
    if not statements:
        return (py.all_of if is_and else py.any_of)([left, right])
    result = py.name(lowerer.new_name("saved"))
    goes_on = result if is_and else py.unary("!", result)
    lowerer.emit(py.assign(result, left), py.when(goes_on, [*statements, py.assign(result, right)]))
    return result


def _comparison(lowerer: Lowerer, node: ast.Binary) -> py.Expression:
    operands = [node.left, node.right]
    dividend = unparenthesized(node.left)
    is_against_zero = isinstance(node.right, ast.IntegerLiteral) and node.right.value == 0
    is_remainder = isinstance(dividend, ast.Binary) and dividend.operator == "%"
    is_integer = isinstance(lowerer.type_of(dividend), IntegerType)
    if is_against_zero and is_remainder and is_integer and node.operator in ("==", "!="):
        # Whether a remainder is zero doesn't depend on how the quotient rounds.
        assert isinstance(dividend, ast.Binary)
        left, right = lowerer.in_order([dividend.left, dividend.right])
        return py.binary(lowerer.at(dividend, py.binary(left, "%", right)), node.operator, 0)
    left, right = lowerer.in_order(operands)
    are_plain = all(_is_plain(lowerer.type_of(each), _DEEPEST_PLAIN_VALUE) for each in operands)
    if are_plain or any(_has_no_parts(lowerer, each) for each in operands):
        return py.binary(left, node.operator, right)
    is_equal = lowerer.call(equal, left, right)
    return is_equal if node.operator == "==" else py.unary("!", is_equal)


def _has_no_parts(lowerer: Lowerer, operand: ast.Expression) -> bool:
    """Python's `==` is right with such a value on one side, whatever is on the other."""
    type, variant = lowerer.type_of(operand), lowerer.analysis.variants.get(operand)
    return isinstance(type, PrimitiveType) or (variant is not None and not variant.fields)


def _is_plain(type: Type, depth: int) -> bool:
    """Whether values of this type are shallow, and hold no float and no view."""
    if isinstance(type, PrimitiveType):
        return not isinstance(type, FloatType)
    if isinstance(type, ArrayType):
        parts = {type.element}
    elif is_record(type):
        parts = set(fields_of(type).values())
    elif variants := variants_of(type):
        parts = {part for variant in variants for part in fields_of(type, variant).values()}
    else:
        return False
    return depth > 0 and all(_is_plain(part, depth - 1) for part in parts)


def _integer(
    lowerer: Lowerer, node: ast.Binary, left: py.Expression, right: py.Expression, type: IntegerType
) -> py.Expression:
    operator = node.operator
    lefts, rights = lowerer.bounds.of(node.left), lowerer.bounds.of(node.right)
    exact_range = outcome(lefts, operator, rights, type)
    if operator in ("/", "%"):
        value = lowerer.at(node, _divided(lowerer, left, operator, right, lefts, rights))
        return _checked(lowerer, node, value, exact_range, type)
    if operator in ("<<", ">>") and not is_within(rights, (0, type.bits - 1)):
        left, right = lowerer.atom(left), lowerer.atom(right)
        fits = py.all_of([py.binary(right, ">=", 0), py.binary(right, "<", type.bits)])
        trap = lowerer.at(node, lowerer.call(numbers.bad_shift, right, type.name))
        right = py.choice(fits, right, trap)
    if operator == "<<":
        return _wrapped(lowerer, node, py.binary(left, operator, right), exact_range)
    return _checked(lowerer, node, py.binary(left, operator, right), exact_range, type)


def _divided(
    lowerer: Lowerer,
    left: py.Expression,
    operator: str,
    right: py.Expression,
    lefts: Interval,
    rights: Interval,
) -> py.Expression:
    """Python rounds down and Ferrule toward zero: they agree where nothing is negative."""
    native = "//" if operator == "/" else "%"
    if lefts[0] >= 0 and rights[0] >= 0:
        return py.binary(left, native, right)
    left, right = lowerer.atom(left), lowerer.atom(right)
    maybe_negative = [value for value, (low, _) in ((left, lefts), (right, rights)) if low < 0]
    if rights[0] >= 0:
        exact = py.unary("-", py.binary(py.unary("-", left), native, right))
    else:
        exact = lowerer.call(quotient if operator == "/" else remainder, left, right)
    are_natural = py.all_of([py.binary(value, ">=", 0) for value in maybe_negative])
    return py.choice(are_natural, py.binary(left, native, right), exact)


def _checked(
    lowerer: Lowerer,
    node: ast.Expression,
    value: py.Expression,
    exact_range: Interval,
    type: IntegerType,
) -> py.Expression:
    low, high = (min(max(end, type.minimum), type.maximum) for end in exact_range)
    lowerer.bounds.record(node, (low, high))
    if is_within(exact_range, limits(type)):
        return value
    result = lowerer.destinations.get(node) or lowerer.temporary()
    is_large = type.bits > 32 and _holds_product(node, 2)
    exceeds = py.binary if is_large else _exceeds
    tests = [exceeds(result, ">", type.maximum)] if exact_range[1] > type.maximum else []
    tests += [exceeds(result, "<", type.minimum)] if exact_range[0] < type.minimum else []
    overflows = py.any_of(tests)
    if is_large and type.is_signed and len(tests) == 2:
        # To count the bits is cheaper than two comparisons of large numbers.
        is_long = py.binary(py.method(result, "bit_length"), ">=", type.bits)
        overflows = py.all_of([is_long, overflows])
    trap = lowerer.at(node, lowerer.call(numbers.overflow, result, type.name))
    lowerer.emit(py.assign(result, value), py.when(overflows, [py.evaluate(trap)]))
    return result


def _holds_product(node: ast.Expression, depth: int) -> bool:
    """Whether it multiplies two unknowns, and so is likely to be large."""
    node = unparenthesized(node)
    if not isinstance(node, ast.Binary) or node.operator not in ("+", "-", "*"):
        return False
    operands = node.left, node.right
    if node.operator == "*" and not any(isinstance(each, ast.IntegerLiteral) for each in operands):
        return True
    return depth > 0 and any(_holds_product(each, depth - 1) for each in operands)


def _exceeds(value: py.Expression, operator: str, limit: int) -> py.Expression:
    """Compares with a large limit, after a cheaper comparison that rules out small values."""
    exact = py.binary(value, operator, limit)
    if abs(limit) <= _ONE_DIGIT:
        return exact
    return py.all_of([py.binary(value, operator, _ONE_DIGIT if limit > 0 else -_ONE_DIGIT), exact])


def _wrapped(
    lowerer: Lowerer, node: ast.Expression, value: py.Expression, exact_range: Interval
) -> py.Expression:
    low, high = limits(lowerer.type_of(node))
    if is_within(exact_range, (low, high)):
        lowerer.bounds.record(node, exact_range)
        return value
    if low == 0:
        return py.binary(value, "&", high)
    return py.binary(py.binary(py.binary(value, "-", low), "&", high - low), "+", low)


def _float(
    lowerer: Lowerer, node: ast.Binary, left: py.Expression, right: py.Expression
) -> py.Expression:
    if node.operator == "%":
        return lowerer.call(numbers.float_remainder, left, right)
    is_nonzero = isinstance(node.right, ast.FloatLiteral) and numbers.single(node.right.value) != 0
    if node.operator != "/" or is_nonzero:
        return py.binary(left, node.operator, right)
    left, right = lowerer.atom(left), lowerer.atom(right)
    by_zero = lowerer.call(numbers.divided_by_zero, left, right)
    return py.choice(py.binary(right, "!=", 0.0), py.binary(left, "/", right), by_zero)


def _rounded(lowerer: Lowerer, value: py.Expression, type: Type) -> py.Expression:
    return lowerer.call(numbers.single, value) if type is F32 else value


def _unary(lowerer: Lowerer, node: ast.Unary) -> py.Expression:
    value, type = lowerer.value(node.operand), lowerer.type_of(node)
    if not isinstance(type, IntegerType):
        return py.unary(node.operator, value)
    if node.operator == "~":
        return py.unary("~", value) if type.is_signed else py.binary(value, "^", type.maximum)
    low, high = lowerer.bounds.of(node.operand)
    return _checked(lowerer, node, py.unary("-", value), (-high, -low), type)


RULES: dict[type, ValueRule] = {ast.Binary: _binary, ast.Unary: _unary}
