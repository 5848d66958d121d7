"""The operators that evaluate all of their operands."""

from __future__ import annotations

from collections.abc import Sequence

from ferrule.coverage.shapes import (
    BOOL,
    ArrayShape,
    CharShape,
    FloatShape,
    IntegerShape,
    Shape,
    char_code_point,
    char_ordinal,
)
from ferrule.coverage.solver.equality import Unfolding
from ferrule.coverage.solver.floats import ieee_widths
from ferrule.coverage.solver.script import all_of, any_of, negation
from ferrule.coverage.solver.values import USIZE, Value, Values
from ferrule.coverage.terms import COMPARISONS, Operation, integer_of

_U32 = IntegerShape(32, False)
_PAST_SURROGATES = 0xE000
_FLOAT_OPERATORS = {"+": "fp.add", "-": "fp.sub", "*": "fp.mul", "/": "fp.div"}
_EASY_OPERANDS = (0, 1, 2, 3, -1)


class Result:
    """`is_guess` says that the value is an unknown which stands in for the true one."""

    def __init__(self, value: Value, traps: str = "false", is_guess: bool = False) -> None:
        self.value = value
        self.traps = traps
        self.is_guess = is_guess


class Operators:
    """Notes what it had to approximate, so that a more exact encoding can be tried.

    `exact_when` has a condition for each result that bits would have given exactly: one under which
    the approximation is the true result.
    """

    def __init__(self, values: Values, computes_floats: bool) -> None:
        self._values = values
        self._integers = values.integers
        self._computes_floats = computes_floats
        self.exact_when: list[str] = []
        self.approximated_floats = False

    def call(self, function: object, shape: Shape, arguments: Sequence[Value]) -> Result:
        values = self._values
        parts = [part for a in arguments for part in Unfolding(values).essence(a, a.shape)]
        return Result(values.apply(("call", function), shape, parts), is_guess=True)

    def apply(self, term: Operation, operands: Sequence[Value]) -> Result:
        operator, shape, first = term.operator, term.shape, operands[0]
        result = None
        if operator == "!":
            result = self._exact(negation(first.text), BOOL)
        elif operator in COMPARISONS:
            result = self._compare(operator, first, operands[1])
        elif operator == "len":
            result = Result(self._values.length(first))
        elif operator == "index":
            result = self._index(first, operands[1])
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
            result.is_guess = not unfolding.is_exact
            return result
        if isinstance(shape, IntegerShape):
            return self._exact(self._integers.compare(operator, left.text, right.text, shape), BOOL)
        if isinstance(shape, FloatShape):
            floats = self._values.floats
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
        elif operator in ("*", "&", "|", "^") and constant is None:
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
        easy_cases = []
        for number in _EASY_OPERANDS:
            easy = integers.compute(operator, left, integers.constant(number, shape), shape, number)
            assert easy is not None
            is_case = integers.between(right, number, number, shape)
            easy_cases.append(all_of([is_case, f"(= {guess} {easy[0]})"]))
        self.exact_when.append(self._values.script.share(any_of(easy_cases)))
        return Result(Value(guess, shape), any_of([traps, overflows]), is_guess=True)

    def _float_arithmetic(
        self, operator: str, operands: Sequence[Value], shape: FloatShape
    ) -> Result | None:
        if operator == "neg":
            return self._exact(self._values.floats.negate(operands[0].text, shape), shape)
        if operator not in _FLOAT_OPERATORS or not self._may_compute_floats():
            return None
        left, right = operands
        return self._exact(f"({_FLOAT_OPERATORS[operator]} RNE {left.text} {right.text})", shape)

    def _may_compute_floats(self) -> bool:
        self.approximated_floats |= not self._computes_floats
        return self._computes_floats

    def _cast(self, value: Value, target: Shape) -> Result:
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
            widths = ieee_widths(target)
            if isinstance(source, FloatShape):
                if source.bits == target.bits:
                    return Result(value)
                if self._values.uses_bits:
                    return self._exact(f"((_ to_fp {widths}) RNE {value.text})", target)
                self.exact_when.append("false")
            if isinstance(source, IntegerShape) and self._may_compute_floats():
                name = "to_fp" if source.is_signed else "to_fp_unsigned"
                return self._exact(f"((_ {name} {widths}) RNE {value.text})", target)
        is_truncation = isinstance(source, FloatShape) and type(target) is IntegerShape
        if is_truncation and self._may_compute_floats():
            return self._truncate(value, target)
        key = "cast", _shape_key(source), _shape_key(target)
        guess = self.call(key, target, [value])
        if is_truncation:
            guess.traps = self._values.apply(key, BOOL, [value]).text
        return guess

    def _truncate(self, value: Value, target: Shape) -> Result:
        assert isinstance(target, IntegerShape)
        whole = f"(fp.roundToIntegral RTZ {value.text})"
        low = self._values.constant(float(target.low), value.shape).text
        past = self._values.constant(float(target.high + 1), value.shape).text
        fits = f"(and (fp.leq {low} {whole}) (fp.lt {whole} {past}))"
        name = "fp.to_sbv" if target.is_signed else "fp.to_ubv"
        return self._exact(f"((_ {name} {target.bits}) RTZ {value.text})", target, negation(fits))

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
