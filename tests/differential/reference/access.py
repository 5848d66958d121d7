"""Literals, names, fields and elements, and the places that they stand for."""

from functools import partial

from ferrule.semantic.model import types
from ferrule.semantic.model.members import fields_of
from ferrule.semantic.model.places import route_to
from ferrule.semantic.model.symbols import ConstantSymbol, FunctionSymbol, Local, Variant
from ferrule.semantic.passes import constant_analysis, constant_type
from ferrule.syntax import ast
from ferrule.syntax.walk import unparenthesized
from tests.differential.reference.frame import Frame
from tests.differential.reference.functions import declared_function
from tests.differential.reference.operators import rounded
from tests.differential.reference.values import (
    NONE,
    UNIT,
    Cell,
    Char,
    Data,
    HashMap,
    Place,
    Trap,
    Window,
    err,
    ok,
    part,
    sliced,
)


def reach(frame, node):
    """Runs the operands of a place. Returns a function that finds the place and checks bounds."""
    node = unparenthesized(node)
    find = _reach_before_narrowing(frame, node)
    return (lambda: find().at("value")) if node in frame.analysis.unwrapped else find


def _reach_before_narrowing(frame, node):
    if isinstance(node, ast.Name):
        return lambda: Place(frame.cells[frame.analysis.symbol_of(node)])
    if isinstance(node, ast.FieldAccess):
        owner = reach(frame, node.value)
        return lambda: owner().at(node.field.text)
    if isinstance(frame.type_of(node.value), types.ViewType):
        window, index = frame.evaluate(node.value), frame.evaluate(node.index)
        return lambda: window.at(index)
    owner, index = reach(frame, node.value), frame.evaluate(node.index)
    return lambda: owner().at(index)


def _borrow(frame, node):
    frame.run.exercised.add("mutable view")
    is_slice = isinstance(node, ast.Index) and isinstance(node.index, ast.Range)
    array = unparenthesized(node.value if is_slice else node)
    if isinstance(array, ast.Name | ast.FieldAccess | ast.Index):
        find = reach(frame, array)
    else:
        find = partial(Place, Cell(frame.run.rules[type(array)](frame, array)))
    low, high = _ends(frame, node.index) if is_slice else (0, None)
    place = find()
    whole = Window(place, 0, len(place.read()))
    return sliced(whole, low, len(whole) if high is None else high)


def _assignment(frame, node):
    find = reach(frame, node.target)
    value = frame.evaluate(node.value, frame.type_of(node.target))
    find().write(value)
    frame.note_completed(*route_to(node.target))
    return UNIT


def _name(frame, node):
    match symbol := frame.analysis.symbol_of(node):
        case Local():
            return frame.cells[symbol].value
        case Variant():
            return Data(symbol.name, {})
        case FunctionSymbol():
            return declared_function(frame, symbol, node)
        case ConstantSymbol():
            return _constant(frame.run, symbol)
    return UNIT


def _constant(run, symbol):
    """The first use is as good as before `main`, as no generated initialiser traps or writes."""
    run.exercised.add("constant")
    if symbol not in run.constants:
        frame = Frame(run, constant_analysis(symbol), {}, {})
        run.constants[symbol] = frame.evaluate(symbol.declaration.value, constant_type(symbol))
    return run.constants[symbol]


def _field(frame, node):
    if isinstance(frame.analysis.symbol_of(node), Variant | FunctionSymbol | ConstantSymbol):
        return _name(frame, node)
    owner, name = frame.evaluate(node.value), node.field.text
    match owner, name:
        case Data(), _ if name in owner.fields:
            return owner.fields[name]
        case str(), "len":
            return len(owner.encode())
        case HashMap(), "len":
            return len(owner.entries)
        case _, "len":
            return len(owner)
        case _, "has_value":
            return owner.tag == "Some"
        case _, "value":
            return _zero(frame.refined_type_of(node))
    raise NotImplementedError(name)


def _zero(type):
    zeros = {types.BOOL: False, types.CHAR: Char("\0"), types.UNIT: UNIT}
    if isinstance(type, types.IntegerType):
        return 0
    if isinstance(type, types.FloatType):
        return rounded(0, type)
    if type in zeros:
        return zeros[type]
    raise Trap("panic")


def _index(frame, node):
    sequence = frame.evaluate(node.value)
    if isinstance(node.index, ast.Range):
        return sliced(sequence, *_ends(frame, node.index, len(sequence)))
    return part(sequence, frame.evaluate(node.index))


def _ends(frame, span, length=None):
    low = frame.evaluate(span.low) if span.low else 0
    return low, frame.evaluate(span.high) + span.is_inclusive if span.high else length


def _array(frame, node):
    return tuple(frame.evaluate(each, frame.type_of(node).element) for each in node.elements)


def _repeat(frame, node):
    return (frame.evaluate(node.value, frame.type_of(node).element),) * node.count.value


def _record(frame, node):
    type, variant = frame.type_of(node), frame.analysis.variants.get(node)
    declared = fields_of(type, variant)
    fields = {
        each.name.text: frame.evaluate(each.value, declared.get(each.name.text))
        for each in node.fields
    }
    symbol = variant or getattr(type, "symbol", None)
    return Data(symbol.name if symbol else "", fields)


def _number(frame, node):
    type = frame.type_of(node)
    return rounded(node.value, type) if isinstance(type, types.FloatType) else node.value


RULES = {
    "borrowed": _borrow,
    ast.Assignment: _assignment,
    ast.Name: _name,
    ast.FieldAccess: _field,
    ast.Index: _index,
    ast.Range: lambda frame, node: range(*_ends(frame, node)),
    ast.Parenthesized: lambda frame, node: frame.evaluate(node.inner),
    ast.ArrayLiteral: _array,
    ast.RepeatLiteral: _repeat,
    ast.RecordLiteral: _record,
    ast.IntegerLiteral: _number,
    ast.FloatLiteral: _number,
    ast.StringLiteral: lambda frame, node: node.value,
    ast.BooleanLiteral: lambda frame, node: node.value,
    ast.BytesLiteral: lambda frame, node: tuple(node.value),
    ast.CharacterLiteral: lambda frame, node: Char(node.value),
    ast.NullLiteral: lambda frame, node: NONE,
    ast.Ok: lambda frame, node: ok(frame.evaluate(node.value)),
    ast.Err: lambda frame, node: err(frame.evaluate(node.value)),
}
