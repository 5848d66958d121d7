"""Short ways to build Python's syntax tree. Nothing is ever parsed, so text stays data."""

import ast
from typing import TypeAlias, TypeVar

Expression: TypeAlias = ast.expr
Statement: TypeAlias = ast.stmt
Literal = int | float | str | bytes | None

_Located = TypeVar("_Located", ast.expr, ast.stmt)

_PLACED = (ast.expr, ast.stmt, ast.arguments, ast.arg, ast.excepthandler)
_LOAD, _STORE = ast.Load(), ast.Store()
_OPERATORS: dict[str, ast.operator] = {
    "+": ast.Add(),
    "-": ast.Sub(),
    "*": ast.Mult(),
    "/": ast.Div(),
    "//": ast.FloorDiv(),
    "%": ast.Mod(),
    "&": ast.BitAnd(),
    "|": ast.BitOr(),
    "^": ast.BitXor(),
    "<<": ast.LShift(),
    ">>": ast.RShift(),
}
_COMPARISONS: dict[str, ast.cmpop] = {
    "==": ast.Eq(),
    "!=": ast.NotEq(),
    "<": ast.Lt(),
    "<=": ast.LtE(),
    ">": ast.Gt(),
    ">=": ast.GtE(),
    "in": ast.In(),
}
_UNARY: dict[str, ast.unaryop] = {"!": ast.Not(), "-": ast.USub(), "~": ast.Invert()}


class Release(ast.Pass):
    """A spot at which dead locals let go of their values. See `liveness.py` for all these marks."""


class ReleasingCall(ast.Call):
    """A call with such a spot between its last argument and the callee."""

    def clear_before_calling(self, identifiers: list[str]) -> None:
        cleared = [ast.NamedExpr(ast.Name(each, _STORE), constant(None)) for each in identifiers]
        if self.args:
            self.args[-1] = item(tuple_of(self.args[-1], *cleared), 0)
        else:
            self.func = item(tuple_of(self.func, *cleared), 0)


class FreshCall(ast.Call):
    """A call whose result nothing else refers to."""


class Borrowed(ast.Name):
    """A use of a local that leaves no new reference to its value."""


class Unshare(ast.If):
    """Copies a value if it is shared. `local` is its holder, if that is a local."""

    local: str | None


def constant(value: Literal) -> Expression:
    return ast.Constant(value)


def name(identifier: str) -> Expression:
    return ast.Name(identifier, _LOAD)


def identifier_of(expression: Expression) -> str | None:
    return expression.id if isinstance(expression, ast.Name) else None


def is_atom(expression: Expression) -> bool:
    """Whether it costs nothing to evaluate, and does nothing."""
    return isinstance(expression, ast.Name | ast.Constant)


def is_scalar(expression: Expression) -> bool:
    """Whether its form shows that it is no list and no new string."""
    return isinstance(expression, ast.Constant | ast.BinOp | ast.UnaryOp | ast.Compare | ast.BoolOp)


def is_same(first: Expression, second: Expression) -> bool:
    """Whether both are the same chain of subscripts, such as `s[1][0]`, on one expression."""
    while isinstance(first, ast.Subscript) and isinstance(second, ast.Subscript):
        if ast.dump(first.slice) != ast.dump(second.slice):
            return False
        first, second = first.value, second.value
    return first is second


def unary(operator: str, operand: Expression) -> Expression:
    return ast.UnaryOp(_UNARY[operator], operand)


def binary(left: Expression | Literal, operator: str, right: Expression | Literal) -> Expression:
    if operator in _COMPARISONS:
        return ast.Compare(_lifted(left), [_COMPARISONS[operator]], [_lifted(right)])
    return ast.BinOp(_lifted(left), _OPERATORS[operator], _lifted(right))


def all_of(tests: list[Expression]) -> Expression:
    return _joined(ast.And(), tests) if tests else constant(True)


def any_of(tests: list[Expression]) -> Expression:
    return _joined(ast.Or(), tests) if tests else constant(False)


def choice(test: Expression, if_true: Expression, if_false: Expression) -> Expression:
    return ast.IfExp(test, if_true, if_false)


def call(function: Expression, *arguments: Expression | Literal) -> Expression:
    return ast.Call(function, [_lifted(each) for each in arguments], [])


def releasing_call(function: Expression, *arguments: Expression | Literal) -> Expression:
    return ReleasingCall(function, [_lifted(each) for each in arguments], [])


def fresh_call(function: Expression, *arguments: Expression | Literal) -> Expression:
    return FreshCall(function, [_lifted(each) for each in arguments], [])


def borrowed(value: Expression) -> Expression:
    """Only for an argument of a call: a local that was assigned this would refer to the value."""
    return Borrowed(value.id, _LOAD) if isinstance(value, ast.Name) else value


def attribute(owner: Expression, attribute_name: str) -> Expression:
    return ast.Attribute(owner, attribute_name, _LOAD)


def contents(items: Expression) -> Expression:
    return item(items, ast.Slice())


def method(owner: Expression, method_name: str, *arguments: Expression | Literal) -> Expression:
    return call(attribute(owner, method_name), *arguments)


def item(owner: Expression, index: Expression | int) -> Expression:
    return ast.Subscript(owner, _lifted(index), _LOAD)


def list_of(items: list[Expression]) -> Expression:
    return ast.List(items, _LOAD)


def tuple_of(*items: Expression | Literal) -> Expression:
    return ast.Tuple([_lifted(each) for each in items], _LOAD)


def joined_text(parts: list[str | Expression]) -> Expression:
    """Each expression is a string or an integer."""
    return ast.JoinedStr(
        [constant(p) if isinstance(p, str) else ast.FormattedValue(p, -1, None) for p in parts]
    )


def assign(target: Expression, value: Expression | Literal) -> Statement:
    """`target` is a name, an item or an attribute, as it would be read."""
    stored: Expression
    if isinstance(target, ast.Subscript):
        stored = ast.copy_location(ast.Subscript(target.value, target.slice, _STORE), target)
    elif isinstance(target, ast.Attribute):
        stored = ast.Attribute(target.value, target.attr, _STORE)
    else:
        stored = _stored_name(target)
    return ast.Assign([stored], _lifted(value))


def append(text: Expression, more: Expression) -> Statement:
    return ast.AugAssign(ast.Name(identifier_of(text) or "", _STORE), _OPERATORS["+"], more)


def unshare(target: Expression, is_shared: Expression, copying: list[Statement]) -> Statement:
    statement = Unshare(is_shared, copying, [])
    statement.local = identifier_of(target)
    return statement


def ignoring(errors: Expression, body: list[Statement]) -> Statement:
    return ast.Try(body, [ast.ExceptHandler(errors, None, [ast.Pass()])], [], [])


def evaluate(expression: Expression) -> Statement:
    return ast.Expr(expression)


def when(
    test: Expression, body: list[Statement], otherwise: list[Statement] | None = None
) -> Statement:
    return ast.If(test, _filled(body), otherwise or [])


def forever(body: list[Statement]) -> Statement:
    return ast.While(constant(True), _filled(body), [])


def for_each(target: Expression, items: Expression, body: list[Statement]) -> Statement:
    return ast.For(_stored_name(target), items, _filled(body), [])


def finally_(body: list[Statement], cleanup: list[Statement]) -> Statement:
    return ast.Try(_filled(body), [], [], cleanup)


def return_(value: Expression) -> Statement:
    return ast.Return(value)


def break_() -> Statement:
    return ast.Break()


def continue_() -> Statement:
    return ast.Continue()


def function(
    identifier: str, parameters: list[str], defaults: list[Expression], body: list[Statement]
) -> Statement:
    """The `defaults` are those of the last parameters."""
    arguments = ast.arguments(
        [], [ast.arg(each) for each in parameters], None, [], [], None, defaults
    )
    return ast.FunctionDef(name=identifier, args=arguments, body=_filled(body), decorator_list=[])


def on_line(node: _Located, line: int) -> _Located:
    node.lineno = line
    return node


def module_of(definition: Statement) -> ast.Module:
    """Puts each node on its parent's line, several times faster than `fix_missing_locations`."""
    pending: list[tuple[ast.AST, int]] = [(definition, definition.lineno)]
    while pending:
        node, line = pending.pop()
        fields = vars(node)
        line = fields.get("lineno", line)
        for value in fields.values():
            if isinstance(value, list):
                pending += [(each, line) for each in value if isinstance(each, _PLACED)]
            elif isinstance(value, _PLACED):
                pending.append((value, line))
        fields.update(lineno=line, end_lineno=line, col_offset=0, end_col_offset=0)
    return ast.Module([definition], [])


def _lifted(value: Expression | Literal) -> Expression:
    return value if isinstance(value, ast.expr) else ast.Constant(value)


def _stored_name(target: Expression) -> Expression:
    assert isinstance(target, ast.Name)
    return ast.Name(target.id, _STORE)


def _filled(body: list[Statement]) -> list[Statement]:
    return body or [ast.Pass()]


def _joined(operator: ast.boolop, tests: list[Expression]) -> Expression:
    return tests[0] if len(tests) == 1 else ast.BoolOp(operator, tests)
