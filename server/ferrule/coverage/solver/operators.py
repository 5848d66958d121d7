"""Formulas for the operators that don't short-circuit: each one's value, and when it traps."""

from collections.abc import Sequence
from typing import Literal

from ferrule.coverage.floats import compute, from_rank, rank_of
from ferrule.coverage.shapes import (
    BOOL,
    USIZE,
    ArrayShape,
    CharShape,
    FloatShape,
    IntegerShape,
    Shape,
    char_code_point,
    char_ordinal,
)
from ferrule.coverage.solver import floats
from ferrule.coverage.solver.approximations import COMMUTATIVE, Approximations
from ferrule.coverage.solver.equality import Unfolding
from ferrule.coverage.solver.smtlib import all_of, any_of, negation, numeral
from ferrule.coverage.solver.symbolic_values import Value, Values
from ferrule.coverage.terms import Operation, integer_of
from ferrule.language.comparisons import COMPARISONS

_U32 = IntegerShape(32, False)
_PAST_SURROGATES = 0xE000

Certainty = Literal["exact", "approximate", "unknown"]


class Result:
    def __init__(self, value: Value, traps: str = "false", certainty: Certainty = "exact") -> None:
        self.value = value
        self.traps = traps
        self.certainty = certainty


class Operators:
    def __init__(self, values: Values) -> None:
        self.approximations = Approximations(values)
        self._values = values
        self._integers = values.integers

    def call(self, function: object, shape: Shape, arguments: Sequence[Value]) -> Result:
        values = self._values
        parts = [part for a in arguments for part in Unfolding(values).flatten(a, a.shape)]
        return Result(values.apply(("call", function), shape, parts), certainty="unknown")

    def apply(self, term: Operation, operands: Sequence[Value]) -> Result:
        operator, shape, first = term.operator, term.shape, operands[0]
        result = None
        if operator == "!":
            result = self._exact(negation(first.text), BOOL)
        elif operator in COMPARISONS:
            result = self._compare(operator, first, operands[1])
        elif operator == "given":
            result = Result(operands[-1], negation(all_of([each.text for each in operands[:-1]])))
        elif operator == "len":
            result = Result(self._values.length(first))
        elif operator == "index":
            result = self._index(first, operands[1])
        elif operator == "slice":
            result = self._slice(shape, operands)
        elif operator == "cast":
            result = self._cast(first, shape)
        elif isinstance(shape, IntegerShape):
            result = self._integer_arithmetic(term, operands, shape)
        elif isinstance(shape, FloatShape):
            result = self._float_arithmetic(operator, operands, shape)
        return result or self.call((operator, _shape_key(shape)), shape, operands)

    def _exact(self, text: str, shape: Shape, traps: str = "false") -> Result:
        return Result(self._values.named(text, shape), traps)

    def _compare(self, operator: str, left: Value, right: Value) -> Result | None:
        shape = left.shape
        if operator in ("==", "!="):
            unfolding = Unfolding(self._values)
            equal = unfolding.equal(left, right)
            result = self._exact(equal if operator == "==" else negation(equal), BOOL)
            result.certainty = "exact" if unfolding.is_exact else "unknown"
            return result
        if isinstance(shape, IntegerShape):
            return self._exact(self._integers.compare(operator, left.text, right.text, shape), BOOL)
        if isinstance(shape, FloatShape):
            return self._exact(floats.compare(operator, left.text, right.text, shape), BOOL)
        return None

    def _index(self, array: Value, index: Value) -> Result | None:
        if not isinstance(array.shape, ArrayShape) or not isinstance(index.shape, IntegerShape):
            return None
        integers = self._integers
        fits = integers.between(index.text, 0, USIZE.high, index.shape)
        position = self._values.named(integers.cast(index.text, index.shape, USIZE), USIZE)
        is_inside = integers.compare("<", position.text, self._values.length(array).text, USIZE)
        return Result(self._values.element(array, position), negation(all_of([fits, is_inside])))

    def _slice(self, shape: Shape, operands: Sequence[Value]) -> Result:
        """Only its length is known. Any other length is left out, as a value that traps is."""
        result = self.call(("slice", shape), shape, operands)
        length = self._values.length(result.value)
        result.traps = negation(Unfolding(self._values).equal(length, operands[-1]))
        return result

    def _integer_arithmetic(
        self, term: Operation, operands: Sequence[Value], shape: IntegerShape
    ) -> Result:
        integers, operator = self._integers, term.operator
        left, right = operands[0].text, operands[-1].text
        constant, traps = integer_of(term.operands[-1]), "false"
        if operator in ("neg", "~"):
            ones = -1 if shape.is_signed else shape.high
            left = integers.constant(0 if operator == "neg" else ones, shape)
            operator = "-"
        elif operator in COMMUTATIVE and constant is None:
            left, right, constant = right, left, integer_of(term.operands[0])
        elif operator in ("/", "%"):
            traps = integers.between(right, 0, 0, shape)
        elif operator in ("<<", ">>"):
            amount_shape = operands[1].shape
            assert isinstance(amount_shape, IntegerShape)
            traps = negation(integers.between(right, 0, shape.bits - 1, amount_shape))
            right = integers.cast(right, amount_shape, shape)
        exact = integers.compute(operator, left, right, shape, constant)
        if exact is not None:
            return self._exact(exact[0], shape, any_of([traps, exact[1]]))
        guess, overflows = integers.approximate(operator, left, right, shape)
        self.approximations.add_integer(operator, left, right, guess, shape)
        return Result(Value(guess, shape), any_of([traps, overflows]), "approximate")

    def _float_arithmetic(
        self, operator: str, operands: Sequence[Value], shape: FloatShape
    ) -> Result:
        values, left, right = self._values, operands[0], operands[-1]
        if operator == "neg":
            return self._exact(floats.negate(left.text, shape), shape)
        key = operator, _shape_key(left.shape), shape.bits
        guess = values.apply(key, shape, operands)
        if operator in ("+", "*"):
            values.script.state(f"(= {guess.text} {values.apply(key, shape, [right, left]).text})")
        if operator in ("+", "-", "*", "/"):
            values.script.state(floats.law_of(operator, left.text, right.text, guess.text, shape))
        elif operator == "cast":
            is_number = "true"
            if isinstance(left.shape, FloatShape):
                is_number = floats.compare("==", left.text, left.text, left.shape)
            values.script.state(
                f"(= {is_number} {floats.compare('==', guess.text, guess.text, shape)})"
            )
        self.approximations.add_float(
            guess, operands, lambda n: compute(operator, n[0], n[-1], shape)
        )
        return Result(guess, certainty="approximate")

    def _cast(self, value: Value, target: Shape) -> Result | None:
        source = value.shape
        if isinstance(source, CharShape):
            value = self._move_high_characters(value.text, to_code_point=True)
            source = _U32
        if isinstance(source, IntegerShape) and isinstance(target, IntegerShape):
            if not isinstance(target, CharShape):
                return self._exact(self._integers.cast(value.text, source, target), target)
            planes = ((0, 0xD7FF), (_PAST_SURROGATES, 0x10FFFF))
            is_scalar = any_of(self._integers.between(value.text, *ends, source) for ends in planes)
            code_point = self._values.named(self._integers.cast(value.text, source, _U32), _U32)
            ordinal = self._move_high_characters(code_point.text, to_code_point=False)
            return self._exact(ordinal.text, target, negation(is_scalar))
        if isinstance(target, FloatShape):
            return self._float_arithmetic("cast", [value], target)
        if isinstance(source, FloatShape) and type(target) is IntegerShape:
            return self._truncate(value, source, target)
        return None

    def _truncate(self, value: Value, source: FloatShape, target: IntegerShape) -> Result:
        def truncated(numbers: Sequence[float]) -> int | None:
            return int(numbers[0]) if target.low - 1 < numbers[0] < target.high + 1 else None

        # The ends may not be floats of this type, but rounded they are at most one rank off.
        ends = [rank_of(end, source) for end in (target.low - 1, target.high + 1)]
        near = [rank for end in ends for rank in range(end - 1, end + 2)]
        inside = [rank for rank in near if truncated([from_rank(rank, source)]) is not None]
        fits = f"(<= {numeral(min(inside))} {value.text} {numeral(max(inside))})"
        guess = self._values.apply(("cast", source.bits, _shape_key(target)), target, [value])
        self.approximations.add_float(guess, [value], truncated)
        return Result(guess, negation(fits), "approximate")

    def _move_high_characters(self, number: str, to_code_point: bool) -> Value:
        """Convert between ordinals and code points, which differ past the surrogates."""
        integers = self._integers
        first = char_ordinal(_PAST_SURROGATES)
        distance = char_code_point(first) - first
        moved = integers.compute(
            "+" if to_code_point else "-", number, integers.constant(distance, _U32), _U32, distance
        )
        assert moved is not None
        is_low = integers.between(number, 0, first - 1, _U32)
        return self._values.named(f"(ite {is_low} {number} {moved[0]})", _U32)


def _shape_key(shape: Shape) -> object:
    if isinstance(shape, IntegerShape):
        return shape.low, shape.high
    return shape.bits if isinstance(shape, FloatShape) else shape
