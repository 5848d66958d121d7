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


class _NoLength(Exception):
    """The expression is no constant integer, or it would trap or lose bits."""


def length_of(names: Names, node: ast.Expression) -> int | None:
    """Also notes what each name in `node` refers to."""
    try:
        return _Evaluator(names).value(node, None, USIZE, 0)
    except _NoLength:
        return None


class _Evaluator:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._known: dict[ConstantSymbol, int] = {}

    def value(
        self, node: ast.Expression, home: Module | None, type: IntegerType, depth: int
    ) -> int:
        """`home` is the module of the constant that `node` is part of, if it is part of one."""
        if depth > _DEEPEST:
            raise _NoLength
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
            raise _NoLength
        if symbol not in self._known:
            self._known[symbol] = self._constant(symbol, depth)
        return self._known[symbol]

    def _constant(self, symbol: ConstantSymbol, depth: int) -> int:
        written, value = symbol.declaration.type, symbol.declaration.value
        if isinstance(value, ast.IntegerLiteral):
            return value.value
        name = written.path[-1].text if isinstance(written, ast.NamedType) else ""
        type = PRIMITIVES.get(name, I32)
        if not isinstance(type, IntegerType):
            raise _NoLength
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


def _applied(sign: str, left: int, right: int, type: IntegerType) -> int:
    is_shift = sign in ("<<", ">>")
    if (sign in "/%" and right == 0) or (is_shift and not 0 <= right < type.bits):
        raise _NoLength
    return _within(type if is_shift else INTEGERS["i128"], _OPERATORS[sign](left, right))


def _within(type: IntegerType, value: int) -> int:
    if not type.minimum <= value <= type.maximum:
        raise _NoLength
    return value
