"""Compares values part by part, as far as is affordable."""

from ferrule.coverage.shapes import BOOL, ArrayShape, ChoiceShape, FloatShape, Shape, StringShape
from ferrule.coverage.solver import floats
from ferrule.coverage.solver.smtlib import all_of, any_of, negation
from ferrule.coverage.solver.symbolic_values import Built, Value, Values

_MOST_PARTS = 100
_DEEPEST = 4


class Unfolding:
    """Takes apart one comparison or argument. `is_exact` turns false if it is too large."""

    def __init__(self, values: Values) -> None:
        self._values = values
        self._parts_left = _MOST_PARTS
        self.is_exact = True

    def equal(self, left: Value, right: Value, depth: int = 0) -> str:
        """Ferrule's `==`."""
        values, shape = self._values, left.shape
        if isinstance(shape, FloatShape):
            return floats.compare("==", left.text, right.text, shape)
        if values.sort(shape) != "Value" or isinstance(shape, StringShape):
            return f"(= {left.text} {right.text})"
        if isinstance(right, Built) and not isinstance(left, Built):
            left, right, shape = right, left, right.shape
        conditions = []
        if isinstance(shape, ChoiceShape):
            if len(shape.constructors) > 1:
                conditions.append(f"(= {values.tag(left).text} {values.tag(right).text})")
            fields = [
                (index, position)
                for index in ((left.index,) if isinstance(left, Built) else shape.possible())
                for position in range(len(shape.constructors[index].field_names))
            ]
            if isinstance(left, Built) or self._can_afford(len(fields), depth):
                for index, position in fields:
                    these = values.field(left, index, position)
                    same = self.equal(these, values.field(right, index, position), depth + 1)
                    conditions.append(any_of([negation(values.has_constructor(left, index)), same]))
                return values.script.share(all_of(conditions))
        elif isinstance(shape, ArrayShape):
            conditions.append(f"(= {values.length(left).text} {values.length(right).text})")
            length = len(left.items) if isinstance(left, Built) else shape.length
            if length is not None and self._can_afford(length, depth):
                for position in range(length):
                    these = values.element_at(left, position)
                    conditions.append(
                        self.equal(these, values.element_at(right, position), depth + 1)
                    )
                return values.script.share(all_of(conditions))
        self.is_exact = False
        pair = sorted((left, right), key=lambda value: value.text)
        return all_of([*conditions, values.apply("equal", BOOL, pair).text])

    def flatten(self, value: Value, shape: Shape, depth: int = 0) -> list[Value]:
        """Terms that, if equal for two values, make them the same value."""
        values = self._values
        if isinstance(shape, ArrayShape) and shape.length and self._can_afford(shape.length, depth):
            elements = [values.element_at(value, position) for position in range(shape.length)]
            return [part for e in elements for part in self.flatten(e, shape.element, depth + 1)]
        if not isinstance(shape, ChoiceShape) or shape is BOOL:
            return [value]
        count = sum(len(constructor.field_names) for constructor in shape.constructors)
        if not self._can_afford(count, depth):
            return [value]
        parts = [values.tag(value)] if len(shape.constructors) > 1 else []
        for index, constructor in enumerate(shape.constructors):
            is_present = values.has_constructor(value, index)
            for position, field_shape in enumerate(constructor.fields()):
                field = values.field(value, index, position)
                for part in self.flatten(field, field_shape, depth + 1):
                    sort = values.sort(part.shape)
                    absent = Value(values.script.apply("absent", sort, []), part.shape)
                    parts.append(values.either(is_present, part, absent))
        return parts

    def _can_afford(self, parts: int, depth: int) -> bool:
        if parts and (parts > self._parts_left or depth >= _DEEPEST):
            return False
        self._parts_left -= parts
        return True
