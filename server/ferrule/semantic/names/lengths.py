"""Works out an array's length, which is arithmetic on integers and top-level constants.

Signatures need lengths before any constant is typed, so this reads the initialisers themselves:

    const W = 3;    const CELLS = W * (W + 1);    Array<u8, CELLS / 2>    has the length 6
"""

import operator
from collections.abc import Callable

from ferrule.language.arithmetic import quotient, remainder
from ferrule.semantic.model.symbols import ConstantSymbol, Module, ModuleSymbol, Symbol
from ferrule.semantic.model.types import I32, INTEGERS, PRIMITIVES, USIZE, IntegerType
from ferrule.semantic.names.lookup import Names
from ferrule.syntax import ast

_DEEPEST = 200
"""This also ends a constant that is defined by itself."""
_HELP = "write an integer, or arithmetic on top-level constants that doesn't trap"
_OPERATORS: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": quotient,
    "%": remainder,
    "<<": operator.lshift,
    ">>": operator.rshift,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
}


class NoLength(Exception):
    """The expression is no constant integer, or it would trap or lose bits."""

    def __init__(self, reason: str, missing: ast.Name | None = None) -> None:
        self.reason = reason
        self.missing = missing
        """The name, written in the length itself, that stands for nothing."""
        self.constant = ""
        """The innermost constant whose initialiser is to blame."""

    def report(self, names: Names, node: ast.Node) -> None:
        if self.missing:
            values = names.module.scope.values
            known = [
                name
                for name in names.all_names(values)
                if isinstance(values.entries[name], ConstantSymbol)
            ]
            message = f"there is no constant `{self.missing.text}`"
            names.unknown("unknown-name", self.missing, message, known, _HELP)
        else:
            blamed = f"`{self.constant}`" if self.constant else "it"
            message = f"expected an array's length, but {blamed} {self.reason}"
            names.error("type-mismatch", node, message, _HELP)


def length_of(names: Names, node: ast.Expression) -> int | NoLength:
    """Also notes what each name in `node` refers to."""
    try:
        return _Evaluator(names).value(node, None, USIZE, 0)
    except NoLength as failure:
        return failure


class _Evaluator:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._known: dict[ConstantSymbol, int] = {}

    def value(
        self, node: ast.Expression, home: Module | None, type: IntegerType, depth: int
    ) -> int:
        """`home` is the module of the constant that `node` is part of, if it is part of one."""
        if depth > _DEEPEST:
            raise NoLength("is defined by itself, or nested too deeply")
        depth += 1
        if isinstance(node, ast.IntegerLiteral):
            return node.value
        if isinstance(node, ast.Parenthesized):
            return self.value(node.inner, home, type, depth)
        if isinstance(node, ast.Unary) and node.operator == "-":
            return -self.value(node.operand, home, type, depth)
        if isinstance(node, ast.Binary) and node.operator in _OPERATORS:
            left, right = (self.value(each, home, type, depth) for each in (node.left, node.right))
            return _applied(node.operator, left, right, type)
        if isinstance(node, ast.Call) and len(node.arguments) == 1:
            name = node.callee.text if isinstance(node.callee, ast.Name) else ""
            if name in INTEGERS and self._symbol(node.callee, home) is None:
                return _within(INTEGERS[name], self.value(node.arguments[0], home, I32, depth))
        symbol = self._symbol(node, home)
        if not isinstance(symbol, ConstantSymbol):
            raise _no_constant(node, symbol, is_in_length=home is None)
        if symbol not in self._known:
            try:
                self._known[symbol] = self._constant(symbol, depth)
            except NoLength as failure:
                failure.constant = failure.constant or symbol.name
                raise
        return self._known[symbol]

    def _constant(self, symbol: ConstantSymbol, depth: int) -> int:
        written, value = symbol.declaration.type, symbol.declaration.value
        if isinstance(value, ast.IntegerLiteral):
            return value.value
        name = written.path[-1].text if isinstance(written, ast.NamedType) else ""
        type = PRIMITIVES.get(name, I32)
        if not isinstance(type, IntegerType):
            raise NoLength("is no constant integer")
        return self.value(value, symbol.item.module, type, depth)

    def _symbol(self, node: ast.Expression, home: Module | None) -> Symbol | None:
        """What `NAME`, `Type.NAME` or `module.NAME` stands for."""
        names = self._names
        module = home or names.module
        if isinstance(node, ast.Name):
            name, symbol = node, names.look_up(module.scope.values, node.text)
        elif isinstance(node, ast.FieldAccess) and isinstance(node.value, ast.Name):
            name, key = node.field, f"{node.value.text}.{node.field.text}"
            owner = self._symbol(node.value, home)
            symbol = names.look_up(module.scope.values, key)
            if isinstance(owner, ModuleSymbol):
                symbol = symbol or names.look_up(owner.module.exports.values, name.text)
            elif owner is None:
                symbol = symbol or module.prelude.exports.values.entries.get(key)
        else:
            return None
        if symbol is not None and home is None:
            names.analysis.definitions[name] = symbol
        return symbol


def _no_constant(node: ast.Expression, symbol: Symbol | None, is_in_length: bool) -> NoLength:
    name = node.field if isinstance(node, ast.FieldAccess) else node
    if not isinstance(name, ast.Name):
        return NoLength("is no constant integer")
    missing = name if symbol is None and is_in_length else None
    return NoLength(f"uses `{name.text}`, which is no constant integer", missing)


def _applied(sign: str, left: int, right: int, type: IntegerType) -> int:
    is_shift = sign in ("<<", ">>")
    if sign in "/%" and right == 0:
        raise NoLength("divides by zero")
    if is_shift and not 0 <= right < type.bits:
        raise NoLength(f"shifts `{type}` by {right} bits")
    return _within(type if is_shift else INTEGERS["i128"], _OPERATORS[sign](left, right))


def _within(type: IntegerType, value: int) -> int:
    if not type.minimum <= value <= type.maximum:
        raise NoLength("overflows")
    return value
