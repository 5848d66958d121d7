"""Runs terms on actual values.

| Shape | Value |
| --- | --- |
| integer, character, `Bool`, float, string | Python's own |
| choice | `(index, fields)` |
| array, and anything that no pattern looks into | `(length, items)` |

`items` holds a sorted `(position, value)` for each element that isn't its type's zero. So equal
values are equal tuples, and a long array costs nothing.
"""

import math
from typing import Any

from ferrule.coverage import floats
from ferrule.coverage.arithmetic import RELATIONS, compute_integer
from ferrule.coverage.bounds import Within, spelt_out
from ferrule.coverage.integer_sets import nearest
from ferrule.coverage.patterns import Wildcard
from ferrule.coverage.shapes import (
    BOOL,
    CHAR,
    STRING,
    ArrayShape,
    ChoiceShape,
    FloatShape,
    IntegerShape,
    Shape,
    char_code_point,
    char_ordinal,
)
from ferrule.coverage.terms import (
    Call,
    Constant,
    Construct,
    Field,
    Matches,
    Operation,
    Term,
    Variable,
)

Value = Any

_DEEPEST_VALUE = 8
_LONGEST_STRING = 1 << 16


class TrapError(Exception):
    """`term` traps. If it is None, a value was needed that can't be made."""

    def __init__(self, term: Term | None) -> None:
        self.term = term


class Evaluator:
    """`values` holds variables and calls. One that isn't there is its type's zero."""

    def __init__(self) -> None:
        self.values: dict[object, Value] = {}
        # For each name that a pattern has bound, the term and the value that it was bound to.
        self.bound: dict[object, tuple[Term, Value]] = {}

    def value_of(self, term: Term) -> Value:
        if isinstance(term, Operation):
            return self._operate(term)
        if isinstance(term, Variable):
            if term.key in self.bound:
                return self.bound[term.key][1]
            if term.key not in self.values:
                self.values[term.key] = zero_of(term.shape)
            return self.values[term.key]
        if isinstance(term, Constant):
            return term.value
        if isinstance(term, Within):
            number = self.value_of(term.operands[0])
            number = number[0] if isinstance(number, tuple) else number
            return bool(term.numbers) and nearest(term.numbers, number) == number
        if isinstance(term, Matches):
            value = self.value_of(term.operands[0])
            if not isinstance(term.pattern, Wildcard):
                return self.value_of(term.spelt_out or spelt_out(term))
            for key in term.pattern.binds:
                self.bound[key] = term.operands[0], value
            return True
        if isinstance(term, Call):
            key = self.key_of(term)
            return self.values[key] if key in self.values else zero_of(term.shape)
        if isinstance(term, Field):
            index, fields = self.value_of(term.operands[0])
            return fields[term.field] if index == term.index else zero_of(term.shape)
        assert isinstance(term, Construct)
        parts = [self.value_of(operand) for operand in term.operands]
        if isinstance(term.shape, ArrayShape):
            zero = zero_of(term.shape.element) if parts else None
            return len(parts), tuple([each for each in enumerate(parts) if each[1] != zero])
        return term.index if term.shape is BOOL else (term.index, tuple(parts))

    def key_of(self, call: Call) -> object:
        arguments = [self.value_of(operand) for operand in call.operands]
        return call if call.function is None else (Call, call.function, *arguments)

    def _operate(self, term: Operation) -> Value:
        operator, operands, shape = term.operator, term.operands, term.shape
        if operator == "holds":
            try:
                return self.value_of(operands[0])
            except TrapError:
                return False
        left = self.value_of(operands[0])
        if operator in RELATIONS:
            return RELATIONS[operator](left, self.value_of(operands[1]))
        if operator == "!":
            return not left
        if operator == "&&":
            return left and self.value_of(operands[1])
        if operator == "||":
            return left or self.value_of(operands[1])
        if operator == "if":
            return self.value_of(operands[1 if left else 2])
        if operator == "len":
            return len(left.encode(errors="replace")) if isinstance(left, str) else left[0]
        if operator == "given":
            if len(operands) > 1 and not (left and all(map(self.value_of, operands[1:-1]))):
                raise TrapError(term)
            return self.value_of(operands[-1])
        right = self.value_of(operands[-1]) if len(operands) > 1 else left
        if operator in ("rest", "slice"):
            before = self.value_of(operands[1])
            length = right if operator == "slice" else left[0] - right
            return length, tuple([(i - before, x) for i, x in left[1] if 0 <= i - before < length])
        result: Value = None
        if operator == "index":
            result = dict(left[1]).get(right, zero_of(shape)) if 0 <= right < left[0] else None
        elif operator == "cast":
            result = _cast(left, operands[0].shape, shape)
        elif isinstance(shape, IntegerShape):
            result = compute_integer(operator, left, right, shape)
        elif isinstance(shape, FloatShape):
            result = floats.compute(operator, left, right, shape)
        if result is None:
            raise TrapError(term)
        return result


def zero_of(shape: Shape, index: int | None = None, depth: int = 0) -> Value:
    """The plainest value of a shape, or of the constructor at `index`."""
    if isinstance(shape, IntegerShape) or shape is BOOL:
        return 0
    if isinstance(shape, FloatShape):
        return 0.0
    if not shape.is_inhabited() or depth > _DEEPEST_VALUE:
        raise TrapError(None)
    if not isinstance(shape, ChoiceShape):
        return "" if shape is STRING else (getattr(shape, "length", None) or 0, ())
    constructors = shape.constructors
    if index is None:
        index = min(shape.possible(), key=lambda each: len(constructors[each].field_names))
    return index, tuple([zero_of(each, None, depth + 1) for each in constructors[index].fields()])


def with_field(value: Value, shape: Shape, index: int, position: int, field: Value) -> Value:
    fields = value[1] if value[0] == index else zero_of(shape, index)[1]
    return index, (*fields[:position], field, *fields[position + 1 :])


def with_element(array: Value, position: int, item: Value, item_shape: Shape) -> Value:
    items = [each for each in array[1] if each[0] != position]
    if 0 <= position < array[0] and item != zero_of(item_shape):
        items.append((position, item))
    return array[0], tuple(sorted(items))


def with_length(value: Value, shape: Shape, length: int) -> Value:
    """An array of a fixed length keeps it."""
    if isinstance(value, str):
        return "a" * min(length, _LONGEST_STRING)
    if isinstance(shape, ArrayShape) and not (
        shape.length is None and shape.element.is_inhabited()
    ):
        return value
    return length, tuple([each for each in value[1] if each[0] < length])


def _cast(value: Value, source: Shape, target: Shape) -> Value:
    value = char_code_point(value) if source is CHAR else value
    if isinstance(target, FloatShape):
        return target.round(float(value))
    assert isinstance(target, IntegerShape)
    if target is CHAR:
        is_scalar = 0 <= value < 0xD800 or 0xE000 <= value <= 0x10FFFF
        return char_ordinal(value) if is_scalar else None
    if isinstance(source, FloatShape):
        return (
            int(value) if math.isfinite(value) and target.wrap(int(value)) == int(value) else None
        )
    return target.wrap(value)
