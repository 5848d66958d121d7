"""Casts, which are written as calls of a type: `u32(small)`."""

from ferrule.semantic.model.members import is_record
from ferrule.semantic.model.numbers import is_integer, is_number
from ferrule.semantic.model.refinements import RefinementType, base_of
from ferrule.semantic.model.subtyping import fits
from ferrule.semantic.model.symbols import TypeParameter, TypeSymbol
from ferrule.semantic.model.types import (
    BOOL,
    CHAR,
    I32,
    INTEGERS,
    STRING,
    UNKNOWN,
    IntegerType,
    Type,
)
from ferrule.semantic.names.signatures import type_of_symbol
from ferrule.semantic.typecheck.checker import Checker
from ferrule.syntax import ast


def cast(checker: Checker, node: ast.Call, symbol: TypeSymbol | TypeParameter) -> Type | None:
    """Returns the cast's type. If `node` is no valid cast, reports that and returns None."""
    target = symbol.type if isinstance(symbol, TypeParameter) else type_of_symbol(symbol)
    if not (is_number(target) or target is CHAR or isinstance(target, RefinementType)):
        help = 'write `format("{}", …)`' if target is STRING else ""
        help = f"write `{symbol.name} {{ … }}`" if is_record(target) else help
        if target is not UNKNOWN:
            checker.error("not-callable", node.callee, f"nothing casts to `{symbol.name}`", help)
        return None
    if len(node.arguments) != 1 or node.type_arguments:
        checker.error("wrong-argument-count", node, "a cast takes one value")
        return None
    value = node.arguments[0]
    base = base_of(target)
    source = checker.infer(value, _literal_type(value, target) if base is target else base)
    if not _can_cast(source, base):
        help = "`std.text` parses numbers from text" if source is STRING and is_number(base) else ""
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
    if fits(source, target):
        return True
    if is_number(source):
        return is_number(target) or (target is CHAR and is_integer(source))
    return (source is CHAR or source is BOOL) and is_integer(target)
