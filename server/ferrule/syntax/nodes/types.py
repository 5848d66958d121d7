"""Types and signatures as they are written."""

from ferrule.syntax.nodes.base import Name, Node, TypeExpression


class NamedType(TypeExpression):
    """`i32`, `Pair<A, B>` or `geometry.Shape`."""

    __slots__ = ("path", "arguments")

    def __init__(
        self, start: int, end: int, path: list[Name], arguments: list[TypeExpression]
    ) -> None:
        self.start = start
        self.end = end
        self.path = path
        self.arguments = arguments


class FieldDeclaration(Node):
    __slots__ = ("name", "type")

    def __init__(self, start: int, end: int, name: Name, type: TypeExpression) -> None:
        self.start = start
        self.end = end
        self.name = name
        self.type = type


class RecordType(TypeExpression):
    __slots__ = ("fields",)

    def __init__(self, start: int, end: int, fields: list[FieldDeclaration]) -> None:
        self.start = start
        self.end = end
        self.fields = fields


class OptionalType(TypeExpression):
    __slots__ = ("inner",)

    def __init__(self, start: int, end: int, inner: TypeExpression) -> None:
        self.start = start
        self.end = end
        self.inner = inner


class MutableType(TypeExpression):
    """The `mut T` of `View<mut T>`."""

    __slots__ = ("inner",)

    def __init__(self, start: int, end: int, inner: TypeExpression) -> None:
        self.start = start
        self.end = end
        self.inner = inner


class LengthType(TypeExpression):
    """The `3` of `Array<u8, 3>`."""

    __slots__ = ("value",)

    def __init__(self, start: int, end: int, value: int) -> None:
        self.start = start
        self.end = end
        self.value = value


class ErrorUnion(TypeExpression):
    __slots__ = ("members",)

    def __init__(self, start: int, end: int, members: list[TypeExpression]) -> None:
        self.start = start
        self.end = end
        self.members = members


class Effects(Node):
    """An effects clause. A variable is named `...F`, and the bare spread `...`."""

    __slots__ = ("names",)

    def __init__(self, start: int, end: int, names: list[Name]) -> None:
        self.start = start
        self.end = end
        self.names = names


class FunctionType(TypeExpression):
    __slots__ = ("parameters", "inout", "result", "error", "effects")

    def __init__(
        self,
        start: int,
        end: int,
        parameters: list[TypeExpression],
        inout: list[bool],
        result: TypeExpression,
        error: TypeExpression | None,
        effects: Effects | None,
    ) -> None:
        self.start = start
        self.end = end
        self.parameters = parameters
        self.inout = inout
        self.result = result
        self.error = error
        self.effects = effects


class InvalidType(TypeExpression):
    """An unsupported or malformed type, already reported."""

    __slots__ = ()


class Parameter(Node):
    __slots__ = ("name", "type", "is_inout", "is_capability")

    def __init__(
        self,
        start: int,
        end: int,
        name: Name,
        type: TypeExpression,
        is_inout: bool,
        is_capability: bool,
    ) -> None:
        self.start = start
        self.end = end
        self.name = name
        self.type = type
        self.is_inout = is_inout
        self.is_capability = is_capability


class Constraint(Node):
    """`T is Copy`."""

    __slots__ = ("name", "bound")

    def __init__(self, start: int, end: int, name: Name, bound: Name) -> None:
        self.start = start
        self.end = end
        self.name = name
        self.bound = bound


class Signature(Node):
    """From the `(` to the last clause. `capabilities` are those after `with`."""

    __slots__ = (
        "parameters",
        "parameters_end",
        "result",
        "error",
        "effects",
        "constraints",
        "capabilities",
    )

    def __init__(
        self,
        start: int,
        end: int,
        parameters: list[Parameter],
        parameters_end: int,
        result: TypeExpression | None,
    ) -> None:
        self.start = start
        self.end = end
        self.parameters = parameters
        self.parameters_end = parameters_end
        self.result = result
        self.error: TypeExpression | None = None
        self.effects: Effects | None = None
        self.constraints: list[Constraint] = []
        self.capabilities: list[Parameter] = []
