"""Names, fields, elements and slices."""

from collections.abc import Callable

from ferrule.runtime.copy_on_write import SOLE, references
from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.lowering.literals import Scalar, scalar_value
from ferrule.runtime.lowering.lowerer import Lowerer, ValueRule
from ferrule.runtime.traps import Locals
from ferrule.runtime.unwinding import error_code, no_value
from ferrule.runtime.values import PRESENT, has_no_value, position_of, tag_of
from ferrule.runtime.views import sliced
from ferrule.semantic.model.aliasing import is_mutable_view
from ferrule.semantic.model.members import fields_of
from ferrule.semantic.model.refinements import base_of
from ferrule.semantic.model.symbols import (
    ConstantSymbol,
    Field,
    FunctionSymbol,
    Local,
    Symbol,
    Variant,
)
from ferrule.semantic.model.types import BOOL, CHAR, UNIT, ArrayType, FloatType, IntegerType, Type
from ferrule.semantic.passes import constant_type
from ferrule.syntax import ast

_LONGEST = 2**48
"""No length comes near this. It replaces a negative index, which Python would accept."""


def function_value(lowerer: Lowerer, node: ast.Expression, symbol: FunctionSymbol) -> py.Expression:
    """`node` is the call, or the name where there is no call."""
    given = lowerer.analysis.instantiations.get(node, {})
    arguments = [lowerer.storage.refined(type) for type in given.values()]
    return py.name(lowerer.linker.function(symbol, arguments))


def element(
    lowerer: Lowerer,
    node: ast.Index,
    sequence: py.Expression,
    index: py.Expression,
    is_written: bool = False,
) -> py.Expression:
    """The element, to read or to assign. Python checks the upper bound."""
    type = lowerer.type_of(node.value)
    if not (isinstance(type, ArrayType) and py.is_atom(index)):
        sequence = sequence if py.identifier_of(sequence) else lowerer.stored(sequence)
        index = lowerer.atom(index)
    low, _ = lowerer.bounds.of(node.index)
    explain = _explanation(py.identifier_of(index) or low, py.identifier_of(sequence), type)
    if low < 0:
        index = py.choice(py.binary(index, ">=", 0), index, py.constant(_LONGEST))
    if lowerer.is_unpinned_view(node.value):
        sequence = _array_to_write(lowerer, sequence) if is_written else _array_to_read(sequence)
    return lowerer.at(node, py.item(sequence, index), explain)


def is_shared(lowerer: Lowerer, value: py.Expression) -> py.Expression:
    return py.binary(lowerer.call(references, value), ">", SOLE)


def slice_operands(node: ast.Range) -> list[ast.Expression]:
    return [end for end in (node.low, node.high) if end is not None]


def slice_of(
    lowerer: Lowerer, node: ast.Index, sequence: py.Expression, ends: list[py.Expression]
) -> py.Expression:
    span = node.index
    assert isinstance(span, ast.Range)
    low = ends[0] if span.low else py.constant(0)
    high = ends[-1] if span.high else py.constant(None)
    high = py.binary(high, "+", 1) if span.is_inclusive and span.high else high
    if is_mutable_view(lowerer.type_of(node)):
        return lowerer.at(node, py.method(sequence, "slice", low, high))
    return lowerer.at(node, lowerer.call(sliced, sequence, low, high))


def _array_to_read(view: py.Expression) -> py.Expression:
    """A box's list is much faster than the box. A lens has None there, and is used itself."""
    return py.any_of([py.attribute(view, "value"), view])


def _array_to_write(lowerer: Lowerer, view: py.Expression) -> py.Expression:
    """The view itself unshares its array. The None of a lens always looks shared."""
    items = py.attribute(view, "value")
    return py.choice(is_shared(lowerer, items), view, items)


def _explanation(index: str | int, sequence: str | None, type: Type) -> Callable[[Locals], str]:
    def explain(values: Locals) -> str:
        number = values[index] if isinstance(index, str) else index
        length = type.length if isinstance(type, ArrayType) else len(values[sequence or ""])
        return f"the index is {number}, but the length is {length}"

    return explain


def _named(lowerer: Lowerer, node: ast.Expression, symbol: Symbol | None) -> py.Expression:
    if isinstance(symbol, Local):
        lowerer.bounds.read(node, symbol)
        value = lowerer.variable(symbol)
        # A borrowed record is changed with no test, so nothing may share it.
        return py.method(value, "copy") if lowerer.storage.is_borrowed(symbol) else value
    if isinstance(symbol, Variant):
        return py.tuple_of(tag_of(symbol))
    if isinstance(symbol, FunctionSymbol):
        return function_value(lowerer, node, symbol)
    if not isinstance(symbol, ConstantSymbol):
        return py.constant(None)  # The name is `Unit`.
    initializer = symbol.declaration.value
    if not isinstance(initializer, Scalar):
        return py.name(lowerer.linker.constant(symbol))
    if isinstance(initializer, ast.IntegerLiteral):
        lowerer.bounds.record(node, (initializer.value, initializer.value))
    return py.constant(scalar_value(initializer, base_of(constant_type(symbol))))


def _name(lowerer: Lowerer, node: ast.Name) -> py.Expression:
    return _named(lowerer, node, lowerer.analysis.symbol_of(node))


def _field_access(lowerer: Lowerer, node: ast.FieldAccess) -> py.Expression:
    symbol = lowerer.analysis.symbol_of(node)
    if symbol is not None and not isinstance(symbol, Field):
        return _named(lowerer, node, symbol)
    type = lowerer.type_of(node.value)
    local = lowerer.analysis.symbol_of(node.value)
    is_borrowed = isinstance(local, Local) and lowerer.storage.is_borrowed(local)
    owner = (
        lowerer.variable(local)
        if is_borrowed and isinstance(local, Local)
        else lowerer.value(node.value)
    )
    if node.field.text in fields_of(type):
        lowerer.bounds.read_field(node)
        position = position_of(node.field.text, type)
        return py.item(owner, position)
    return owner if has_no_value(type) else _builtin_field(lowerer, node, owner, type)


def _builtin_field(
    lowerer: Lowerer, node: ast.FieldAccess, owner: py.Expression, type: Type
) -> py.Expression:
    name = node.field.text
    if name == "len" and isinstance(type, ArrayType):
        lowerer.evaluate(owner)
        lowerer.bounds.record(node, (type.length, type.length))
        return py.constant(type.length)
    if name == "len":
        lowerer.bounds.record(node, (0, _LONGEST))
        is_view = lowerer.is_unpinned_view(node.value) and py.is_atom(owner)
        return lowerer.call(len, _array_to_read(owner) if is_view else py.borrowed(owner))
    if name == "tag":
        return py.item(owner, 0)
    if name == "has_value":
        return py.binary(py.item(owner, 0), "==", PRESENT)
    if name == "error_code":
        return lowerer.call(error_code, owner, lowerer.embedded(type.parts[1]))
    # A refinement has no zero, as its predicate may not hold of one.
    payload = lowerer.storage.refined(lowerer.analysis.type_of(node.value)).parts[0]
    owner = lowerer.atom(owner)
    zeros: dict[Type, py.Literal] = {BOOL: False, CHAR: "\0", UNIT: None}
    if isinstance(payload, IntegerType | FloatType):
        absent = py.constant(0 if isinstance(payload, IntegerType) else 0.0)
    elif payload in zeros:
        absent = py.constant(zeros[payload])
    else:
        absent = lowerer.at(node, lowerer.call(no_value, owner, lowerer.embedded(type)))
    return py.choice(py.item(owner, 0), absent, py.item(owner, 1))


def _index(lowerer: Lowerer, node: ast.Index) -> py.Expression:
    span = node.index if isinstance(node.index, ast.Range) else None
    operands = slice_operands(span) if span else [node.index]
    sequence, *rest = lowerer.in_order([node.value, *operands])
    if span:
        return slice_of(lowerer, node, sequence, rest)
    return element(lowerer, node, sequence, rest[0])


RULES: dict[type, ValueRule] = {
    ast.Name: _name,
    ast.FieldAccess: _field_access,
    ast.Index: _index,
    ast.Parenthesized: lambda lowerer, node: lowerer.value(node.inner, lowerer.type_of(node)),
}
