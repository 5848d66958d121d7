"""Looks for values that make some conditions true, which clears most code without the solver.

A *witness* gives each variable a value. The search starts with all of them at zero, and *mends*
the first condition that fails by working back from the result that it needs. For `n % 3 == 1`, it
asks `n % 3` to be 1, which asks `n` to be 1. Finding no witness proves nothing.
"""

from collections.abc import Sequence

from ferrule.coverage import floats
from ferrule.coverage.bounds import Within, ends_of, spelt_out
from ferrule.coverage.effort import current_effort
from ferrule.coverage.evaluation import (
    Evaluator,
    TrapError,
    Value,
    with_element,
    with_field,
    with_length,
    zero_of,
)
from ferrule.coverage.integer_sets import complement, nearest
from ferrule.coverage.patterns import Wildcard
from ferrule.coverage.shapes import (
    BOOL,
    STRING,
    ArrayShape,
    ChoiceShape,
    FloatShape,
    IntegerShape,
    Shape,
)
from ferrule.coverage.terms import Call, Construct, Field, Matches, Operation, Term, Variable
from ferrule.language.comparisons import COMPARISONS, MIRRORED, NEGATED

_STEPS = (1, 1, 1, 1, 2, 3, 10, 100)
_FREE_TRIES = 8
_EFFORT_OF_A_TRY = 200


class WitnessSearch(Evaluator):
    """Each search goes on from the values at which the last one stopped."""

    def __init__(self) -> None:
        super().__init__()
        self._seed = 1

    def finds(self, conditions: Sequence[Term], tries: int) -> bool:
        for tried in range(tries):
            if tried >= _FREE_TRIES and not current_effort().spend(_EFFORT_OF_A_TRY):
                break
            self.bound.clear()
            try:
                try:
                    for condition in conditions:
                        if not self.value_of(condition):
                            self._put(condition, 1)
                            break
                    else:
                        return True
                except TrapError as trap:
                    self._avoid(trap.term)
            except TrapError:
                self.values.clear()
        return False

    def _put(self, term: Term, value: Value) -> bool:
        """Changes some variable so that the term may have this value. False if none was changed."""
        shape = term.shape
        if isinstance(shape, IntegerShape) and not shape.low <= value <= shape.high:
            return False
        if isinstance(term, Variable):
            if term.key in self.bound:
                return self._put(self.bound[term.key][0], value)
            self.values[term.key] = shape.round(value) if isinstance(shape, FloatShape) else value
            return True
        if isinstance(term, Operation):
            return self._put_operation(term, value)
        if isinstance(term, Call):
            self.values[self.key_of(term)] = value
            return True
        if isinstance(term, Within):
            return self._put_within(term, value)
        if isinstance(term, Matches):
            return not isinstance(term.pattern, Wildcard) and self._put(spelt_out(term), value)
        if isinstance(term, Field):
            owner = term.operands[0]
            changed = with_field(self.value_of(owner), owner.shape, term.index, term.field, value)
            return self._put(owner, changed)
        if isinstance(term, Construct) and isinstance(shape, ChoiceShape) and term.operands:
            pairs = zip(term.operands, value[1], strict=True) if value[0] == term.index else ()
            return any(self.value_of(part) != new and self._put(part, new) for part, new in pairs)
        return False

    def _put_within(self, bound: Within, wanted: bool) -> bool:
        term, numbers = bound.operands[0], bound.numbers
        shape = term.shape
        numbers = numbers if wanted else complement(numbers, *ends_of(shape) or (0, 0))
        if not numbers:
            return False
        if isinstance(shape, IntegerShape) and self._below(4):
            return self._put(term, nearest(numbers, self.value_of(term) + self._step() - 1))
        low, high = numbers[self._below(len(numbers))]
        number = high if not self._below(4) else low + self._below(min(high - low + 1, 256))
        if isinstance(shape, ChoiceShape) and shape is not BOOL:
            return number in shape.possible() and self._put(term, zero_of(shape, number))
        return self._put(term, number)

    def _put_operation(self, term: Operation, value: Value) -> bool:
        operator, operands = term.operator, term.operands
        first, last = operands[0], operands[-1]
        if operator in COMPARISONS:
            operator = operator if value else NEGATED[operator]
            if self._below(2):
                first, operator, last = last, MIRRORED[operator], first
            return self._relate(first, operator, last) or self._relate(
                last, MIRRORED[operator], first
            )
        if operator in ("&&", "||"):
            is_left_wrong = bool(self.value_of(first)) != bool(value)
            if (operator == "&&") == bool(value):
                return self._put(first if is_left_wrong else last, value)
            first, last = (first, last) if self._below(2) else (last, first)
            return self._put(first, value) or self._put(last, value)
        if operator == "!":
            return self._put(first, not value)
        if operator in ("given", "holds"):
            return self._put(last, value)
        current = self.value_of(first)
        if operator == "if":
            is_put = self._below(2) and self._put(operands[1 if current else 2], value)
            return bool(is_put) or self._put(first, not current)
        if operator == "len":
            return value >= 0 and self._put(first, with_length(current, first.shape, value))
        if operator == "index":
            if not isinstance(first, Construct) and self._below(8):
                return self._put(
                    first, with_element(current, self.value_of(last), value, term.shape)
                )
            return self._put(last, self._below(current[0] + 1))
        if operator == "slice" and isinstance(term.shape, ArrayShape):
            if value[0] != self.value_of(last):
                return self._put(last, value[0])
            start, element = self.value_of(operands[1]), term.shape.element
            emptied = {position: zero_of(element) for position, _ in self.value_of(term)[1]}
            for position, item in (emptied | dict(value[1])).items():
                current = with_element(current, start + position, item, element)
            return self._put(first, current)
        if operator == "rest" and isinstance(term.shape, ArrayShape):
            before, count = self.value_of(operands[1]), self.value_of(last)
            current = with_length(current, first.shape, value[0] + count)
            for position, item in value[1]:
                current = with_element(current, position + before, item, term.shape.element)
            return self._put(first, current)
        if operator == "~" and isinstance(term.shape, IntegerShape):
            return self._put(first, term.shape.wrap(~value))
        return self._put_arithmetic(term, value)

    def _put_arithmetic(self, term: Operation, value: Value) -> bool:
        operator, first, last = term.operator, term.operands[0], term.operands[-1]
        left, right = self.value_of(first), self.value_of(last)
        if isinstance(term.shape, FloatShape) or isinstance(first.shape, FloatShape):
            wishes = [_float_operand(operator, value, right, first.shape), self._other(last)]
        else:
            wishes = [
                _left_operand(operator, value, left, right, self._below(4)),
                _right_operand(operator, value, left, self._step()),
            ]
        order = [0] if len(term.operands) == 1 else [0, 1] if self._below(3) else [1, 0]
        return any(self._put(term.operands[side], wishes[side]) for side in order)

    def _relate(self, term: Term, operator: str, other: Term) -> bool:
        """Changes `term` so that `term operator other` holds."""
        value = self.value_of(other)
        if operator == "==" or (operator in ("<=", ">=") and self._below(2)):
            return self._put(term, value)
        if not isinstance(term.shape, IntegerShape | FloatShape):
            return self._put(term, self._other(term))
        step: float = self._step()
        if isinstance(term.shape, FloatShape):
            step = max(abs(value), 1.0) / 2 ** self._below(12)
        is_down = operator[0] == "<" or (operator == "!=" and self._below(2))
        step, least = (-step, -1) if is_down else (step, 1)
        return self._put(term, value + step) or self._put(term, value + least)

    def _other(self, term: Term) -> Value:
        """Some value for a term, most likely not the one that it has."""
        return self._any_value(term.shape, 2)

    def _any_value(self, shape: Shape, depth: int) -> Value:
        if isinstance(shape, IntegerShape | FloatShape) or shape is BOOL:
            number = self._below(2 if shape is BOOL else 8)
            return float(number) if isinstance(shape, FloatShape) else number
        if shape is STRING:
            return "abcdefgh"[self._below(8)] * (1 + self._below(2))
        if not (isinstance(shape, ChoiceShape) and shape.is_inhabited()):
            value = with_length(zero_of(shape), shape, self._below(4))
            if not (isinstance(shape, ArrayShape) and value[0] and depth):
                return value
            return with_element(value, 0, self._any_value(shape.element, depth - 1), shape.element)
        index = list(shape.possible())[self._below(len(shape.possible()))]
        if not depth:
            return zero_of(shape, index)
        fields = shape.constructors[index].fields()
        return index, tuple([self._any_value(field, depth - 1) for field in fields])

    def _avoid(self, term: Term | None) -> None:
        """Mends a trap."""
        if not isinstance(term, Operation):
            self.values.clear()
            return
        operator, first, last = term.operator, term.operands[0], term.operands[-1]
        if operator == "given":
            self._put(next(c for c in term.operands[:-1] if not self.value_of(c)), 1)
        elif operator == "index":
            array, index = self.value_of(first), self.value_of(last)
            longer = with_length(array, first.shape, max(index, 0) + 1)
            if index < 0 or longer == array or not self._put(first, longer):
                self._put(last, self._below(max(array[0], 1)))
        elif operator in ("/", "%"):
            self._put(last, self._step())
        elif operator == "-" and self._below(4):
            self._put(Operation(BOOL, ">=" if self.value_of(last) > 0 else "<=", (first, last)), 1)
        else:
            first, last = (first, last) if self._below(2) else (last, first)
            _ = self._put(first, self._below(2)) or self._put(last, self._below(2))

    def _step(self) -> int:
        return _STEPS[self._below(len(_STEPS))]

    def _below(self, limit: int) -> int:
        """A pseudo-random number from a fixed sequence, so that verdicts never vary."""
        self._seed = self._seed * 48271 % 0x7FFFFFFF
        return self._seed % limit


def _left_operand(operator: str, result: int, left: int, right: int, turn: int) -> int:
    """A guess at the left operand that gives the result. `turn` varies it where there are many."""
    if operator in ("+", "-"):
        return result - right if operator == "+" else result + right
    if operator == "*":
        return -(-result // right) if right else 1
    if operator == "/":
        return result * right + turn % (abs(right) or 1)
    if operator == "%":
        multiple = (abs(left) // (abs(right) or 1) + turn % 2) * abs(right) if turn else 0
        return result + (-multiple if result < 0 or (left < 0 and not result) else multiple)
    if operator in ("<<", ">>"):
        amount = min(max(right, 0), 128)
        return result >> amount if operator == "<<" else result << amount | left % (1 << amount)
    results = {
        "&": left & ~right | result,
        "|": result & ~right | left & right,
        "^": result ^ right,
    }
    return {**results, "neg": -result}.get(operator, result)


def _right_operand(operator: str, result: int, left: int, step: int) -> int:
    if operator in ("+", "-"):
        return result - left if operator == "+" else left - result
    if operator == "*":
        return -(-result // left) if left else 1
    if operator == "/":
        return left // result if result and left else abs(left) + step
    if operator == "%":
        return abs(result) + step
    return {"&": result, "|": result, "^": result ^ left}.get(operator, step % 8)


def _float_operand(operator: str, result: float, right: float, shape: Shape) -> Value:
    inverse = {"+": "-", "-": "+", "*": "/", "/": "*"}.get(operator)
    if inverse and isinstance(shape, FloatShape):
        result = floats.compute(inverse, result, right, shape)
    if not abs(result) < 1e30:
        result = 1.0
    result = -result if operator == "neg" else result
    return float(result) if isinstance(shape, FloatShape) else int(result)
