"""Expressions that compute a value."""

from ferrule.syntax.nodes.base import Expression, Name, Node, TypeExpression


class IntegerLiteral(Expression):
    """A `-` directly before the digits is part of the literal."""

    __slots__ = ("value",)

    def __init__(self, start: int, end: int, value: int) -> None:
        self.start = start
        self.end = end
        self.value = value


class FloatLiteral(Expression):
    __slots__ = ("value",)

    def __init__(self, start: int, end: int, value: float) -> None:
        self.start = start
        self.end = end
        self.value = value


class StringLiteral(Expression):
    __slots__ = ("value",)

    def __init__(self, start: int, end: int, value: str) -> None:
        self.start = start
        self.end = end
        self.value = value


class BytesLiteral(Expression):
    __slots__ = ("value",)

    def __init__(self, start: int, end: int, value: bytes) -> None:
        self.start = start
        self.end = end
        self.value = value


class CharacterLiteral(Expression):
    __slots__ = ("value",)

    def __init__(self, start: int, end: int, value: str) -> None:
        self.start = start
        self.end = end
        self.value = value


class BooleanLiteral(Expression):
    __slots__ = ("value",)

    def __init__(self, start: int, end: int, value: bool) -> None:
        self.start = start
        self.end = end
        self.value = value


class NullLiteral(Expression):
    __slots__ = ()


class InvalidExpression(Expression):
    """An unsupported or malformed expression, already reported. It may declare names."""

    __slots__ = ("declares",)

    def __init__(self, start: int, end: int, declares: list[Name]) -> None:
        self.start = start
        self.end = end
        self.declares = declares


class ArrayLiteral(Expression):
    __slots__ = ("elements",)

    def __init__(self, start: int, end: int, elements: list[Expression]) -> None:
        self.start = start
        self.end = end
        self.elements = elements


class RepeatLiteral(Expression):
    """`[value; count]`."""

    __slots__ = ("value", "count")

    def __init__(self, start: int, end: int, value: Expression, count: Expression) -> None:
        self.start = start
        self.end = end
        self.value = value
        self.count = count


class FieldInitializer(Node):
    """In the shorthand `{ url }`, `name` and `value` are two nodes with one span."""

    __slots__ = ("name", "value")

    def __init__(self, start: int, end: int, name: Name, value: Expression) -> None:
        self.start = start
        self.end = end
        self.name = name
        self.value = value


class RecordLiteral(Expression):
    """A record or a variant with its fields. `name` is a `Name` or a path of `FieldAccess`."""

    __slots__ = ("name", "fields")

    def __init__(
        self, start: int, end: int, name: Expression | None, fields: list[FieldInitializer]
    ) -> None:
        self.start = start
        self.end = end
        self.name = name
        self.fields = fields


class Parenthesized(Expression):
    __slots__ = ("inner",)

    def __init__(self, start: int, end: int, inner: Expression) -> None:
        self.start = start
        self.end = end
        self.inner = inner


class Unary(Expression):
    __slots__ = ("operator", "operand")

    def __init__(self, start: int, end: int, operator: str, operand: Expression) -> None:
        self.start = start
        self.end = end
        self.operator = operator
        self.operand = operand


class Binary(Expression):
    __slots__ = ("left", "operator", "right")

    def __init__(
        self, start: int, end: int, left: Expression, operator: str, right: Expression
    ) -> None:
        self.start = start
        self.end = end
        self.left = left
        self.operator = operator
        self.right = right


class Range(Expression):
    """A bound is absent only in a slice."""

    __slots__ = ("low", "high", "is_inclusive")

    def __init__(
        self,
        start: int,
        end: int,
        low: Expression | None,
        high: Expression | None,
        is_inclusive: bool,
    ) -> None:
        self.start = start
        self.end = end
        self.low = low
        self.high = high
        self.is_inclusive = is_inclusive


class Assignment(Expression):
    __slots__ = ("target", "value")

    def __init__(self, start: int, end: int, target: Expression, value: Expression) -> None:
        self.start = start
        self.end = end
        self.target = target
        self.value = value


class Call(Expression):
    """A call or a cast. `arguments_start` is at the `(`."""

    __slots__ = ("callee", "type_arguments", "arguments_start", "arguments")

    def __init__(
        self,
        start: int,
        end: int,
        callee: Expression,
        type_arguments: list[TypeExpression],
        arguments_start: int,
        arguments: list[Expression],
    ) -> None:
        self.start = start
        self.end = end
        self.callee = callee
        self.type_arguments = type_arguments
        self.arguments_start = arguments_start
        self.arguments = arguments


class InoutArgument(Expression):
    __slots__ = ("place",)

    def __init__(self, start: int, end: int, place: Expression) -> None:
        self.start = start
        self.end = end
        self.place = place


class FieldAccess(Expression):
    """A field, a method, or a step of a path such as `Shape.Circle` or `math.PI`."""

    __slots__ = ("value", "field")

    def __init__(self, start: int, end: int, value: Expression, field: Name) -> None:
        self.start = start
        self.end = end
        self.value = value
        self.field = field


class Index(Expression):
    """An element, or a slice where `index` is a `Range`."""

    __slots__ = ("value", "index")

    def __init__(self, start: int, end: int, value: Expression, index: Expression) -> None:
        self.start = start
        self.end = end
        self.value = value
        self.index = index


class Ok(Expression):
    __slots__ = ("value",)

    def __init__(self, start: int, end: int, value: Expression) -> None:
        self.start = start
        self.end = end
        self.value = value


class Err(Expression):
    __slots__ = ("value",)

    def __init__(self, start: int, end: int, value: Expression) -> None:
        self.start = start
        self.end = end
        self.value = value
