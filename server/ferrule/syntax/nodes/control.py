"""Statements, and the expressions that steer control."""

from ferrule.syntax.nodes.base import Expression, Name, Node, Pattern, Statement, TypeExpression
from ferrule.syntax.nodes.expressions import FieldInitializer
from ferrule.syntax.nodes.types import Signature


class Block(Expression):
    """`value` is the last expression, where no `;` follows it."""

    __slots__ = ("statements", "value")

    def __init__(
        self, start: int, end: int, statements: list[Statement], value: Expression | None
    ) -> None:
        self.start = start
        self.end = end
        self.statements = statements
        self.value = value


class Binding(Statement):
    """`const` or `var`. `otherwise` is the block of `const P = e else { … }`."""

    __slots__ = ("is_mutable", "pattern", "type", "value", "otherwise")

    def __init__(
        self,
        start: int,
        end: int,
        is_mutable: bool,
        pattern: Pattern,
        type: TypeExpression | None,
        value: Expression,
        otherwise: Block | None,
    ) -> None:
        self.start = start
        self.end = end
        self.is_mutable = is_mutable
        self.pattern = pattern
        self.type = type
        self.value = value
        self.otherwise = otherwise


class Defer(Statement):
    __slots__ = ("value",)

    def __init__(self, start: int, end: int, value: Expression) -> None:
        self.start = start
        self.end = end
        self.value = value


class ExpressionStatement(Statement):
    __slots__ = ("value",)

    def __init__(self, start: int, end: int, value: Expression) -> None:
        self.start = start
        self.end = end
        self.value = value


class Arm(Node):
    """The span includes the closing `;`."""

    __slots__ = ("pattern", "guard", "body")

    def __init__(
        self, start: int, end: int, pattern: Pattern, guard: Expression | None, body: Expression
    ) -> None:
        self.start = start
        self.end = end
        self.pattern = pattern
        self.guard = guard
        self.body = body


class Match(Expression):
    """`match check e` has a `Check` as its subject. `arms_start` is at the `{`."""

    __slots__ = ("subject", "arms_start", "arms")

    def __init__(
        self, start: int, end: int, subject: Expression, arms_start: int, arms: list[Arm]
    ) -> None:
        self.start = start
        self.end = end
        self.subject = subject
        self.arms_start = arms_start
        self.arms = arms


class ConditionBranch(Node):
    """From the `if` or `while` to the end of its block."""

    __slots__ = ("condition", "body")

    def __init__(self, start: int, end: int, condition: Expression, body: Block) -> None:
        self.start = start
        self.end = end
        self.condition = condition
        self.body = body


class MatchBranch(Node):
    """From the `if` of `if match`, or the `while`, to the `}` after its one arm."""

    __slots__ = ("subject", "arm")

    def __init__(self, start: int, end: int, subject: Expression, arm: Arm) -> None:
        self.start = start
        self.end = end
        self.subject = subject
        self.arm = arm


Branch = ConditionBranch | MatchBranch


class If(Expression):
    """A whole chain: one branch for the `if`, and one for each `else if`."""

    __slots__ = ("branches", "otherwise")

    def __init__(
        self, start: int, end: int, branches: list[Branch], otherwise: Block | None
    ) -> None:
        self.start = start
        self.end = end
        self.branches = branches
        self.otherwise = otherwise


class While(Expression):
    __slots__ = ("branch",)

    def __init__(self, start: int, end: int, branch: Branch) -> None:
        self.start = start
        self.end = end
        self.branch = branch


class For(Expression):
    __slots__ = ("name", "iterable", "body")

    def __init__(self, start: int, end: int, name: Name, iterable: Expression, body: Block) -> None:
        self.start = start
        self.end = end
        self.name = name
        self.iterable = iterable
        self.body = body


class Return(Expression):
    __slots__ = ("value",)

    def __init__(self, start: int, end: int, value: Expression | None) -> None:
        self.start = start
        self.end = end
        self.value = value


class Break(Expression):
    __slots__ = ()


class Continue(Expression):
    __slots__ = ()


class Check(Expression):
    """`context` is what follows `with`."""

    __slots__ = ("value", "context")

    def __init__(
        self, start: int, end: int, value: Expression, context: list[FieldInitializer]
    ) -> None:
        self.start = start
        self.end = end
        self.value = value
        self.context = context


class Ensure(Expression):
    """`otherwise` is the `err …` to return."""

    __slots__ = ("condition", "otherwise")

    def __init__(self, start: int, end: int, condition: Expression, otherwise: Expression) -> None:
        self.start = start
        self.end = end
        self.condition = condition
        self.otherwise = otherwise


class Closure(Expression):
    __slots__ = ("signature", "body", "can_fail")

    def __init__(
        self, start: int, end: int, signature: Signature, body: Block, can_fail: bool
    ) -> None:
        self.start = start
        self.end = end
        self.signature = signature
        self.body = body
        self.can_fail = can_fail


class Lambda(Expression):
    """`e => body`, which only `map_error` takes."""

    __slots__ = ("parameter", "body")

    def __init__(self, start: int, end: int, parameter: Name, body: Expression) -> None:
        self.start = start
        self.end = end
        self.parameter = parameter
        self.body = body


class MapError(Expression):
    """`mapper` is a `Lambda`, or an expression of a function type."""

    __slots__ = ("value", "mapper")

    def __init__(self, start: int, end: int, value: Expression, mapper: Expression) -> None:
        self.start = start
        self.end = end
        self.value = value
        self.mapper = mapper
