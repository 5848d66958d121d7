"""Ferrule values as Z3 terms.

Booleans, integers and floats are Z3's own terms. Anything else is a bare `Value`, seen through
functions for its tag, length and parts. Parts are made as they are asked for, so a recursive type
or a huge array costs only what the match looks at.
"""

from collections.abc import Sequence

from ferrule.coverage.shapes import (
    BOOL,
    STRING,
    USIZE,
    ArrayShape,
    ChoiceShape,
    FloatShape,
    IntegerShape,
    Shape,
    StringShape,
)
from ferrule.coverage.solver import floats
from ferrule.coverage.solver.integers import Bits, Integers, Numbers
from ferrule.coverage.solver.smtlib import Script, all_of, any_of, negation

TAG = IntegerShape(32, False)
I64 = IntegerShape(64, True)


class Value:
    """`parts` holds the fields and elements asked for so far, by position or by index term."""

    def __init__(self, text: str, shape: Shape, number: float | None = None) -> None:
        self.text = text
        self.number = number
        self.shape = shape
        self.parts: dict[tuple[int, int] | str, Value] = {}


class Built(Value):
    """A value whose constructor and fields, or whose elements, are known."""

    def __init__(self, text: str, shape: Shape, index: int, items: Sequence[Value]) -> None:
        super().__init__(text, shape)
        self.index = index
        self.items = items


class Either(Value):
    """`then` if `condition` holds, and else `otherwise`."""

    def __init__(self, text: str, condition: str, then: Value, otherwise: Value) -> None:
        super().__init__(text, then.shape)
        self.condition = condition
        self.then = then
        self.otherwise = otherwise


class Rest(Value):
    """What `...rest` binds: an array without `count` of its elements, `before` of them in front."""

    def __init__(self, text: str, whole: Value, before: int, count: int) -> None:
        assert isinstance(whole.shape, ArrayShape)
        super().__init__(text, ArrayShape(whole.shape.element, None))
        self.whole = whole
        self.before = before
        self.count = count


class Values:
    def __init__(self, script: Script, uses_bits: bool) -> None:
        self.script = script
        self.integers: Integers = Bits() if uses_bits else Numbers(script)
        self.strings: dict[str, Value] = {}

    def sort(self, shape: Shape) -> str:
        if isinstance(shape, IntegerShape):
            return self.integers.sort(shape)
        if isinstance(shape, FloatShape):
            return "Int"
        return "Bool" if shape is BOOL else "Value"

    def named(self, text: str, shape: Shape) -> Value:
        return Value(self.script.share(text, self.sort(shape)), shape)

    def unknown(self, shape: Shape) -> Value:
        return self.confine(Value(self.script.declare(self.sort(shape)), shape), shape)

    def apply(self, key: object, shape: Shape, arguments: Sequence[Value]) -> Value:
        """Some value of `shape`, the same for the same key and arguments."""
        typed = [(argument.text, self.sort(argument.shape)) for argument in arguments]
        return self.confine(Value(self.script.apply(key, self.sort(shape), typed), shape), shape)

    def confine(self, value: Value, shape: Shape) -> Value:
        """State that the value is one of the shape's."""
        if isinstance(shape, IntegerShape):
            self.script.state(self.integers.between(value.text, shape.low, shape.high, shape))
        elif isinstance(shape, FloatShape):
            self.script.state(floats.is_valid(value.text, shape))
        elif isinstance(shape, ChoiceShape) and len(shape.constructors) > 1 and shape is not BOOL:
            possible, count = shape.possible(), len(shape.constructors)
            if len(possible) == count:
                self.script.state(self.integers.between(self.tag(value).text, 0, count - 1, TAG))
            elif possible:
                self.script.state(any_of(self.has_constructor(value, i) for i in possible))
        elif (
            isinstance(shape, ArrayShape) and not shape.length and not shape.element.is_inhabited()
        ):
            self.script.state(self.integers.between(self.length(value).text, 0, 0, USIZE))
        return value

    def constant(self, value: int | float | str, shape: Shape) -> Value:
        if isinstance(value, str):
            return self._string(value)
        if isinstance(shape, IntegerShape):
            return Value(self.integers.constant(int(value), shape), shape, value)
        assert isinstance(shape, FloatShape)
        return Value(floats.constant(value, shape), shape, value)

    def build(self, shape: Shape, index: int, items: Sequence[Value]) -> Value:
        if shape is BOOL:
            return Value("true" if index else "false", BOOL)
        return Built(self.script.declare("Value"), shape, index, items)

    def either(self, condition: str, then: Value, otherwise: Value) -> Value:
        if then is otherwise or condition in ("true", "false"):
            return otherwise if condition == "false" else then
        text = self.named(f"(ite {condition} {then.text} {otherwise.text})", then.shape).text
        return Either(text, condition, then, otherwise)

    def tag(self, value: Value) -> Value:
        if isinstance(value, Built):
            return self.constant(value.index, TAG)
        if isinstance(value, Either):
            return self.either(value.condition, self.tag(value.then), self.tag(value.otherwise))
        return Value(self.script.apply("tag", self.sort(TAG), [(value.text, "Value")]), TAG)

    def has_constructor(self, value: Value, index: int) -> str:
        shape = value.shape
        if shape is BOOL:
            return value.text if index else negation(value.text)
        if isinstance(value, Built):
            return "true" if value.index == index else "false"
        if isinstance(shape, ChoiceShape) and len(shape.constructors) == 1:
            return "true"
        return f"(= {self.tag(value).text} {self.integers.constant(index, TAG)})"

    def field(self, value: Value, index: int, position: int) -> Value:
        if isinstance(value, Built) and value.index == index:
            return value.items[position]
        if (index, position) not in value.parts:
            if isinstance(value, Either):
                then = self.field(value.then, index, position)
                otherwise = self.field(value.otherwise, index, position)
                part = self.either(value.condition, then, otherwise)
            else:
                assert isinstance(value.shape, ChoiceShape)
                shape = value.shape.constructors[index].fields()[position]
                part = self.apply(("field", index, position), shape, [value])
            value.parts[index, position] = part
        return value.parts[index, position]

    def length(self, value: Value) -> Value:
        """An array's length is a `usize`, and a string's is an `i64`."""
        shape = value.shape
        if isinstance(value, Built):
            return self.constant(len(value.items), USIZE)
        if isinstance(value, Either):
            return self.either(
                value.condition, self.length(value.then), self.length(value.otherwise)
            )
        if isinstance(value, Rest):
            return self._offset(self.length(value.whole), "-", value.count)
        if isinstance(shape, ArrayShape) and shape.length is not None:
            return self.constant(shape.length, USIZE)
        if not isinstance(shape, StringShape):
            length = self.script.apply("length", self.sort(USIZE), [(value.text, "Value")])
            return self.confine(Value(length, USIZE), USIZE)
        size = self.apply("size", I64, [value])
        is_empty = f"(= {value.text} {self._string('').text})"
        self.script.state(any_of([is_empty, self.integers.between(size.text, 1, I64.high, I64)]))
        return size

    def element(self, value: Value, index: Value) -> Value:
        if index.text not in value.parts:
            assert isinstance(value.shape, ArrayShape)
            if isinstance(value, Either):
                then, otherwise = (
                    self.element(value.then, index),
                    self.element(value.otherwise, index),
                )
                part = self.either(value.condition, then, otherwise)
            elif isinstance(value, Rest):
                part = self.element(value.whole, self._offset(index, "+", value.before))
            else:
                part = self.apply("element", value.shape.element, [value, index])
            if isinstance(value, Built):
                for position, item in enumerate(value.items):
                    is_there = self.integers.between(index.text, position, position, USIZE)
                    part = self.either(is_there, item, part)
            value.parts[index.text] = part
        return value.parts[index.text]

    def element_at(self, value: Value, position: int) -> Value:
        """A negative position counts from the end."""
        assert isinstance(value.shape, ArrayShape)
        if position < 0 and value.shape.length is not None:
            position += value.shape.length
        if position < 0:
            return self.element(value, self._offset(self.length(value), "-", -position))
        return self.element(value, self.constant(position, USIZE))

    def _offset(self, size: Value, operator: str, distance: int) -> Value:
        known = self.integers.constant(distance, USIZE)
        computed = self.integers.compute(operator, size.text, known, USIZE, distance)
        assert computed is not None
        return Value(computed[0], USIZE)

    def _string(self, text: str) -> Value:
        if text not in self.strings:
            value = self.strings[text] = Value(self.script.declare("Value"), STRING)
            number, size = len(self.strings), len(text.encode(errors="surrogatepass"))
            is_distinct = self.integers.between(self.tag(value).text, number, number, TAG)
            has_size = self.integers.between(self.apply("size", I64, [value]).text, size, size, I64)
            self.script.state(all_of([is_distinct, has_size]))
        return self.strings[text]
