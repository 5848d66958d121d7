"""Assignment, and the other ways to change a variable.

The indexes of a place are evaluated in source order. The way to it is walked later, after the
assigned value or the other arguments, which may have changed the variable.
"""

from typing import NamedTuple

from ferrule.runtime.copy_elision import (
    EACH,
    Shape,
    is_mutable_view,
    overwrite,
    view_shape,
    whole_shape,
)
from ferrule.runtime.lowering import python as py
from ferrule.runtime.lowering.literals import owned_value
from ferrule.runtime.lowering.lowerer import Lowerer, ValueRule
from ferrule.runtime.lowering.reading import element, slice_of, slice_operands
from ferrule.runtime.lowering.survey import has_no_value, lent_array, position_of
from ferrule.runtime.values import PRESENT
from ferrule.semantic.model.members import declared_fields
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.model.types import ErrorSet
from ferrule.syntax import ast
from ferrule.syntax.walk import unparenthesized

Operands = dict[ast.Expression, py.Expression]
"""The values of a place's indexes, and of the view that it starts from."""


class Place(NamedTuple):
    target: py.Expression
    shape: Shape | None
    rebuild: tuple[py.Statement, ...] = ()
    """Puts back, after the change, each variant that the way to the place took apart."""


def operands_of(lowerer: Lowerer, place: ast.Expression) -> list[ast.Expression]:
    node = unparenthesized(place)
    if not isinstance(node, ast.FieldAccess | ast.Index):
        return [] if isinstance(lowerer.analysis.symbol_of(node), Local) else [node]
    owner = lowerer.type_of(node.value)
    is_start = is_mutable_view(owner) or has_no_value(owner)
    operands = [node.value] if is_start else operands_of(lowerer, node.value)
    return [*operands, node.index] if isinstance(node, ast.Index) else operands


def pinned(lowerer: Lowerer, operand: ast.Expression, whole: ast.Node) -> py.Expression:
    """An operand of a place, which keeps its value until all of `whole` has run."""
    return lowerer.atom(lowerer.value(operand), operand.end, whole.end)


def reach(lowerer: Lowerer, place: ast.Expression, operands: Operands) -> Place:
    node = unparenthesized(place)
    if node in operands:
        type = lowerer.type_of(node)
        if has_no_value(type):
            return Place(lowerer.stored(operands[node]), None)
        return Place(operands[node], view_shape(type))
    found = _reach_step(lowerer, node, operands)
    if node not in lowerer.analysis.unwrapped:
        return found
    shape = whole_shape(lowerer.type_of(node))
    payload = lowerer.stored(lowerer.copied(py.item(found.target, 1), shape))
    rebuild = py.assign(found.target, py.tuple_of(PRESENT, payload))
    return Place(payload, shape, (rebuild, *found.rebuild))


def store(lowerer: Lowerer, node: ast.Expression, place: Place, value: py.Expression) -> None:
    """`value` must not share the place's shape with anything."""
    local = lowerer.survey.root_of(node)
    is_whole = isinstance(unparenthesized(node), ast.Name)
    is_awaited = local and (local in lowerer.survey.lent or (is_whole and local.kind == "inout"))
    if is_awaited and place.shape is not None:
        shape = lowerer.embedded(place.shape)
        lowerer.evaluate(lowerer.call(overwrite, place.target, value, shape))
    else:
        lowerer.emit(py.assign(place.target, value))
    lowerer.emit(*place.rebuild)


def lend(lowerer: Lowerer, view: ast.Expression) -> py.Expression:
    """A `View<mut T>` of an array is the array's own list."""
    array = lent_array(view)
    span = view.index if isinstance(view, ast.Index) and array is not view else None
    ends = slice_operands(span) if isinstance(span, ast.Range) else []
    is_fresh = not isinstance(unparenthesized(array), ast.Name | ast.FieldAccess | ast.Index)
    if is_fresh:
        fresh = lowerer.unlent(array).value
        items = lowerer.stored(lowerer.copied(fresh, whole_shape(lowerer.type_of(array))))
    nodes = [*([] if is_fresh else operands_of(lowerer, array)), *ends]
    operands = {unparenthesized(each): pinned(lowerer, each, view) for each in nodes}
    if not is_fresh:
        items, _, rebuild = reach(lowerer, array, operands)
        lowerer.emit(*rebuild)
    if span is None or not isinstance(view, ast.Index):
        return items
    return slice_of(lowerer, view, items, [operands[unparenthesized(end)] for end in ends])


def _reach_step(lowerer: Lowerer, node: ast.Expression, operands: Operands) -> Place:
    if not isinstance(node, ast.FieldAccess | ast.Index):
        local = lowerer.analysis.symbol_of(node)
        assert isinstance(local, Local)
        return Place(lowerer.variable(local), lowerer.survey.shapes.get(local))
    owner, shape, rebuild = reach(lowerer, node.value, operands)
    if isinstance(node, ast.Index):
        target = element(lowerer, node, owner, operands[unparenthesized(node.index)])
        return Place(target, (shape or {}).get(EACH), rebuild)
    type = lowerer.type_of(node.value)
    position = position_of(node, type)
    if not isinstance(type, ErrorSet):
        return Place(py.item(owner, position), (shape or {}).get(position), rebuild)
    shape = whole_shape(lowerer.type_of(node))
    field = lowerer.stored(lowerer.copied(py.item(owner, position), shape))
    parts = range(len(declared_fields(type)) + 1)
    error = py.tuple_of(*[field if at == position else py.item(owner, at) for at in parts])
    return Place(field, shape, (py.assign(owner, error), *rebuild))


def _assignment(lowerer: Lowerer, node: ast.Assignment) -> py.Expression:
    target, survey = unparenthesized(node.target), lowerer.survey
    nodes = operands_of(lowerer, target)
    operands = {unparenthesized(each): pinned(lowerer, each, node) for each in nodes}
    local = survey.analysis.symbol_of(target)
    if isinstance(local, Local) and not survey.is_boxed(local):
        lowerer.destinations[node.value] = lowerer.variable(local)
    with lowerer.nested() as way:
        place = reach(lowerer, target, operands)
    value = owned_value(lowerer, node.value, lowerer.type_of(target), place.shape)
    if way or survey.root_of(target) in survey.lent:
        value = lowerer.atom(value)
    lowerer.emit(*way)
    if value is not lowerer.destinations.get(node.value):
        store(lowerer, target, place, value)
    if isinstance(local, Local):
        lowerer.bounds.assign(local, node.value)
    elif isinstance(target, ast.FieldAccess):
        lowerer.bounds.assign_field(target, node.value)
    return py.constant(None)


RULES: dict[type, ValueRule] = {ast.Assignment: _assignment}
