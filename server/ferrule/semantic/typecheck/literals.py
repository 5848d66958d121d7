"""Literals, and expressions that take their type from where they stand."""

from ferrule.diagnostics.model import Diagnostic
from ferrule.semantic.model.declared_types import NamedType
from ferrule.semantic.model.members import maybe_payload
from ferrule.semantic.model.numbers import bound_of
from ferrule.semantic.model.types import (
    BOOL,
    CHAR,
    F32,
    F64,
    HOLDS_HOLE,
    I32,
    NEVER,
    STRING,
    U8,
    UNKNOWN,
    FloatType,
    IntegerType,
    Type,
    view_of,
)
from ferrule.semantic.typecheck.checker import Checker, Rule
from ferrule.source.printable import shortened
from ferrule.syntax import ast

ARITHMETIC = frozenset(["+", "-", "*", "/", "%"])
BITWISE = frozenset(["&", "|", "^", "<<", ">>"])

# How freely an expression takes its type from a hint.
FIXED = 0  # A variable or a call has one type.
ADAPTABLE = 1  # `1.5`, `None` and `[]` each suit several types of one kind.
ANY_NUMBER = 2  # An integer literal suits every number type.

# From these on, a number rounds to infinity.
_FLOAT_LIMITS = {F32: 2**128 - 2**103, F64: 2**1024 - 2**970}


def flexibility(checker: Checker, node: ast.Expression) -> int:
    """Of two operands or arguments that must agree, the less flexible is checked first."""
    if type(node) is ast.Name:
        return ADAPTABLE if node.text[:1].isupper() and _is_variant(checker, node.text) else FIXED
    if isinstance(node, ast.IntegerLiteral):
        return ANY_NUMBER
    if type(node) in _ADAPTABLE_NODES:
        return ADAPTABLE
    if type(node) in (ast.FieldAccess, ast.Call):
        return FIXED
    known = checker.flexibility.get(node)
    if known is None:
        known = ANY_NUMBER
        for part in _value_sources(node):
            known = min(known, flexibility(checker, part) if part else FIXED)
            if known == FIXED:
                break
        checker.flexibility[node] = known
    return known


def report_out_of_range(checker: Checker, node: ast.Node, type: Type) -> None:
    written = shortened(checker.analysis.parsed.source_of(node), 44)
    notes = []
    if isinstance(type, IntegerType):
        notes.append(f"`{type}` holds {type.minimum} to {type.maximum}")
    message = f"`{written}` doesn't fit in `{type}`"
    checker.report(
        Diagnostic("literal-out-of-range", node.start, node.end, message, notes=tuple(notes))
    )


_ADAPTABLE_NODES = (
    ast.FloatLiteral,
    ast.NullLiteral,
    ast.RecordLiteral,
    ast.ArrayLiteral,
    ast.RepeatLiteral,
    ast.Ok,
    ast.Err,
)


def _is_variant(checker: Checker, name: str) -> bool:
    return name not in checker.scope and checker.find_value(name) is None


def _value_sources(node: ast.Expression) -> list[ast.Expression | None]:
    if isinstance(node, ast.Binary) and (node.operator in ARITHMETIC or node.operator in BITWISE):
        return [node.right, node.left]
    if isinstance(node, ast.Parenthesized):
        return [node.inner]
    if isinstance(node, ast.Unary):
        return [node.operand]
    if isinstance(node, ast.Block):
        return [node.value]
    if isinstance(node, ast.Match):
        return [arm.body for arm in node.arms]
    if isinstance(node, ast.If):
        bodies = [
            b.body if isinstance(b, ast.ConditionBranch) else b.arm.body for b in node.branches
        ]
        return [*bodies, node.otherwise]
    return [] if isinstance(node, ast.Return | ast.Break | ast.Continue) else [None]


def _integer(checker: Checker, node: ast.IntegerLiteral, hint: Type | None) -> Type:
    if not isinstance(hint, IntegerType):
        if isinstance(hint, FloatType):
            return _float(checker, node, hint)
        if hint is UNKNOWN:
            return UNKNOWN
        if hint is not None and bound_of(hint):
            return _of_any_width(checker, node, hint)
        # Where a `u8?` or a `Result<u8, E>` is due, the mismatch's advice needs a `u8`.
        payload = hint.parts[0] if isinstance(hint, NamedType) and hint.parts else None
        hint = payload if isinstance(payload, IntegerType) else I32
    if not hint.minimum <= node.value <= hint.maximum:
        report_out_of_range(checker, node, hint)
        return UNKNOWN
    return hint


def _float(
    checker: Checker, node: ast.FloatLiteral | ast.IntegerLiteral, hint: Type | None
) -> Type:
    if hint is UNKNOWN:
        return UNKNOWN
    if hint is not None and bound_of(hint) == "Float":
        return _of_any_width(checker, node, hint)
    type = hint if isinstance(hint, FloatType) else F64
    if abs(node.value) >= _FLOAT_LIMITS[type]:
        report_out_of_range(checker, node, type)
        return UNKNOWN
    return type


def _of_any_width(
    checker: Checker, node: ast.FloatLiteral | ast.IntegerLiteral, type: Type
) -> Type:
    """A literal of a bounded `T`. In an instance whose integers don't hold it, it overflows."""
    limit = _FLOAT_LIMITS[F32] if bound_of(type) != "Integer" else 2**128
    if abs(node.value) >= limit:
        report_out_of_range(checker, node, type)
        return UNKNOWN
    return type


def _null(checker: Checker, node: ast.NullLiteral, hint: Type | None) -> Type:
    checker.analysis.variants[node] = checker.prelude_type("Maybe").variants["None"]
    if hint is not None and maybe_payload(hint) and not hint.contents & HOLDS_HOLE:
        return hint
    return checker.maybe_of(NEVER)


RULES: dict[type, Rule] = {
    ast.IntegerLiteral: _integer,
    ast.FloatLiteral: _float,
    ast.NullLiteral: _null,
    ast.StringLiteral: lambda *_: STRING,
    ast.BytesLiteral: lambda *_: view_of(U8),
    ast.CharacterLiteral: lambda *_: CHAR,
    ast.BooleanLiteral: lambda *_: BOOL,
}
