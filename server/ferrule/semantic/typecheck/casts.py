"""Casts, which are written as calls of a type: `u32(small)`."""

from ferrule.semantic.model.members import is_record
from ferrule.semantic.model.symbols import TypeSymbol
from ferrule.semantic.model.types import (
    BOOL,
    CHAR,
    I32,
    INTEGERS,
    NEVER,
    STRING,
    UNKNOWN,
    FloatType,
    IntegerType,
    Type,
)
from ferrule.semantic.names.signatures import type_of_symbol
from ferrule.semantic.typecheck.checker import Checker
from ferrule.syntax import ast


def cast(checker: Checker, node: ast.Call, symbol: TypeSymbol) -> Type | None:
    """Returns the cast's type. If `node` is no valid cast, reports that and returns None."""
    target = type_of_symbol(symbol)
    if not isinstance(target, IntegerType | FloatType) and target is not CHAR:
        help = 'write `format("{}", …)`' if target is STRING else ""
        help = f"write `{symbol.name} {{ … }}`" if is_record(target) else help
        if target is not UNKNOWN:
            checker.error("not-callable", node.callee, f"nothing casts to `{symbol.name}`", help)
        return None
    if len(node.arguments) != 1 or node.type_arguments:
        checker.error("wrong-argument-count", node, "a cast takes one value")
        return None
    value = node.arguments[0]
    source = checker.infer(value, _literal_type(value, target))
    if not _can_cast(source, target):
        help = "`std.text` parses numbers from text" if source is STRING else ""
        checker.error("type-mismatch", value, f"a `{source}` can't be cast to `{target}`", help)
    elif isinstance(value, ast.InoutArgument):
        checker.error("inout-mismatch", value, "a cast doesn't change its value")
    return target


def _literal_type(value: ast.Expression, target: Type) -> Type | None:
    """The first type that holds an integer literal: `u64(…)` takes any, and `u8(300)` wraps."""
    if isinstance(value, ast.IntegerLiteral):
        for type in (target, I32, INTEGERS["i128"], INTEGERS["u128"]):
            if isinstance(type, IntegerType) and type.minimum <= value.value <= type.maximum:
                return type
    return None


def _can_cast(source: Type, target: Type) -> bool:
    if source is target or source is UNKNOWN or source is NEVER or isinstance(source, IntegerType):
        return True
    if isinstance(source, FloatType):
        return target is not CHAR
    return (source is CHAR or source is BOOL) and isinstance(target, IntegerType)
