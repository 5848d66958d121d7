"""Literals, and the forms that build records, variants and arrays."""

from typing import get_args

from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.lowering.lowerer import Lowerer, ValueRule
from ferrule.runtime.numbers import integer_to_single, overflow, rounded
from ferrule.runtime.strings import encoded
from ferrule.runtime.values import ABSENT, PRESENT, field_order, has_no_value, repeated, tag_of
from ferrule.semantic.model.members import fields_of, result_parts
from ferrule.semantic.model.types import F32, ArrayType, FloatType, IntegerType, Type
from ferrule.syntax import ast

Scalar = (
    ast.IntegerLiteral
    | ast.FloatLiteral
    | ast.StringLiteral
    | ast.CharacterLiteral
    | ast.BooleanLiteral
    | ast.BytesLiteral
)


def scalar_value(node: Scalar, type: Type) -> py.Literal:
    if isinstance(node, ast.IntegerLiteral) and isinstance(type, FloatType):
        return integer_to_single(node.value) if type is F32 else float(node.value)
    if isinstance(node, ast.StringLiteral):
        return encoded(node.value)
    return rounded(node.value, type) if isinstance(node, ast.FloatLiteral) else node.value


def _scalar(lowerer: Lowerer, node: Scalar) -> py.Expression:
    type = lowerer.type_of(node)
    if isinstance(node, ast.IntegerLiteral):
        if isinstance(type, IntegerType) and not type.minimum <= node.value <= type.maximum:
            # It is a literal of some `T`, and this instance's `T` is too small.
            trap = lowerer.at(node, lowerer.call(overflow, node.value, type.name))
            return lowerer.stored(trap)
        lowerer.bounds.record(node, (node.value, node.value))
    return py.constant(scalar_value(node, type))


def _record(lowerer: Lowerer, node: ast.RecordLiteral) -> py.Expression:
    type, variant = lowerer.type_of(node), lowerer.analysis.variants.get(node)
    if has_no_value(type):
        return py.list_of(lowerer.in_order([field.value for field in node.fields]))
    order, declared = field_order(type, variant), fields_of(type, variant)
    names = {field.value: field.name.text for field in node.fields}
    values = lowerer.in_order(list(names), lambda each: lowerer.value(each, declared[names[each]]))
    if list(names.values()) != order:
        given = {name: lowerer.atom(v) for name, v in zip(names.values(), values, strict=True)}
        values = [given[name] for name in order]
    return py.tuple_of(tag_of(variant), *values) if variant else py.list_of(values)


def _array(lowerer: Lowerer, node: ast.ArrayLiteral) -> py.Expression:
    element = lowerer.type_of(node).parts[0]
    return py.list_of(lowerer.in_order(node.elements, lambda each: lowerer.value(each, element)))


def _repeat(lowerer: Lowerer, node: ast.RepeatLiteral) -> py.Expression:
    type = lowerer.type_of(node)
    if not isinstance(type, ArrayType):
        return lowerer.value(node.value)
    value = lowerer.value(node.value, type.element)
    return lowerer.at(node, py.fresh_call(lowerer.embedded(repeated), value, type.length))


def _range(lowerer: Lowerer, node: ast.Range) -> py.Expression:
    ends = lowerer.in_order([end for end in (node.low, node.high) if end is not None])
    return py.tuple_of(*ends, node.is_inclusive)


def _result(lowerer: Lowerer, node: ast.Ok | ast.Err) -> py.Expression:
    tag = PRESENT if isinstance(node, ast.Ok) else ABSENT
    parts = result_parts(lowerer.type_of(node))
    return py.tuple_of(tag, lowerer.value(node.value, parts[tag] if parts else None))


RULES: dict[type, ValueRule] = {
    **dict.fromkeys(get_args(Scalar), _scalar),
    ast.NullLiteral: lambda *_: py.tuple_of(ABSENT),
    ast.RecordLiteral: _record,
    ast.ArrayLiteral: _array,
    ast.RepeatLiteral: _repeat,
    ast.Range: _range,
    ast.Ok: _result,
    ast.Err: _result,
}
