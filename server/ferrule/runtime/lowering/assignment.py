"""Assignment, and the other ways to change a variable.

A place is lowered in two steps. Its *operands* are evaluated in source order. It is *located*
later, after the assigned value or the other arguments, which may have changed the variable.
Locating unshares each container on the way (see `copy_on_write.py`). A variant is a tuple, so to
store in it is to replace it. Where nothing is shared and `r` is narrowed, `r.xs[f()] = 1` comes to

    t1 = f();  t2 = r[1];  t3 = t2[0];  t3[t1] = 1
"""

from math import prod
from typing import NamedTuple

from ferrule.runtime import copy_on_write
from ferrule.runtime.copy_on_write import replaced
from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.lowering.access import element, is_shared, slice_of, slice_operands
from ferrule.runtime.lowering.lowerer import Lowerer, ValueRule
from ferrule.runtime.lowering.releasing import release
from ferrule.runtime.lowering.text import concatenation, is_concatenation
from ferrule.runtime.values import MAX_ELEMENTS, has_no_value, position_of, require_room
from ferrule.runtime.views import Box
from ferrule.semantic.model.aliasing import is_mutable_view
from ferrule.semantic.model.declared_types import ErrorSet
from ferrule.semantic.model.members import vec_element
from ferrule.semantic.model.places import route_to
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.model.types import ArrayType
from ferrule.syntax import ast
from ferrule.syntax.walk import unparenthesized

Operands = dict[ast.Expression, py.Expression]
"""The values of a place's indexes, and of the view that it starts from."""


class Location(NamedTuple):
    """The Python expression that a place is read and assigned through."""

    target: py.Expression
    is_borrowed: bool = False
    variant: "tuple[Location, int] | None" = None
    """The variant that the place is a field of, and its position there."""
    view: py.Expression | None = None
    """The `View<mut T>` that the place is an element of."""


def operands_of(lowerer: Lowerer, place: ast.Expression) -> list[ast.Expression]:
    node = unparenthesized(place)
    if not isinstance(node, ast.FieldAccess | ast.Index):
        return [] if isinstance(lowerer.analysis.symbol_of(node), Local) else [node]
    owner = lowerer.type_of(node.value)
    is_start = is_mutable_view(owner) or has_no_value(owner)
    operands = [node.value] if is_start else operands_of(lowerer, node.value)
    return [*operands, node.index] if isinstance(node, ast.Index) else operands


def stable_operand(lowerer: Lowerer, operand: ast.Expression, whole: ast.Node) -> py.Expression:
    """An operand of a place, which keeps its value until all of `whole` has run."""
    return lowerer.atom(lowerer.value(operand), lowerer.usage.after(operand, whole))


def locate(lowerer: Lowerer, place: ast.Expression, operands: Operands) -> Location:
    """Gets a place ready to be stored in."""
    owners = [lowerer.type_of(at.value) for at in route_to(place) if isinstance(at, ast.Index)]
    size = prod([owner.length for owner in owners if isinstance(owner, ArrayType)])
    if size > MAX_ELEMENTS:
        # Equal rows are shared, and would fill the memory one by one as they are written.
        lowerer.evaluate(lowerer.at(place, lowerer.call(require_room, size)))
    lowerer.emit(py.Release())
    return _location(lowerer, place, operands, True)


def current_value(lowerer: Lowerer, place: ast.Expression, operands: Operands) -> py.Expression:
    return _location(lowerer, place, operands, False).target


def unshare(lowerer: Lowerer, location: Location) -> None:
    """Gets the value at a location ready to be changed in place."""
    if location.is_borrowed:
        return
    if location.view is not None:
        may_be_shared = is_shared(lowerer, py.attribute(location.view, "value"))
        lowerer.emit(py.when(may_be_shared, [py.evaluate(py.method(location.view, "unshare"))]))
    target = location.target
    with lowerer.nested() as copying:
        store(lowerer, location, lowerer.call(copy_on_write.duplicate, target))
    lowerer.emit(py.unshare(target, is_shared(lowerer, target), copying))


def store(lowerer: Lowerer, location: Location, value: py.Expression) -> None:
    if location.variant is not None:
        owner, position = location.variant
        store(lowerer, owner, lowerer.call(replaced, owner.target, position, value))
    else:
        target = location.target
        lowerer.emit(py.assign(py.contents(target) if location.is_borrowed else target, value))


def lend(lowerer: Lowerer, view: ast.Expression) -> py.Expression:
    """Makes a `View<mut T>`. An array that is in no variable gets a box of its own."""
    array, ends = view, []
    if isinstance(view, ast.Index) and isinstance(view.index, ast.Range):
        array, ends = view.value, slice_operands(view.index)
    is_fresh = not isinstance(unparenthesized(array), ast.Name | ast.FieldAccess | ast.Index)
    if is_fresh:
        whole = lowerer.stored(lowerer.call(Box, lowerer.value_without_lending(array)))
    nodes = [*([] if is_fresh else operands_of(lowerer, array)), *ends]
    operands = {unparenthesized(each): stable_operand(lowerer, each, view) for each in nodes}
    if not is_fresh:
        whole = _view_of(lowerer, array, operands)
    if array is view or not isinstance(view, ast.Index):
        return whole
    return slice_of(lowerer, view, whole, [operands[unparenthesized(end)] for end in ends])


def _view_of(lowerer: Lowerer, array: ast.Expression, operands: Operands) -> py.Expression:
    path: list[py.Expression] = []
    for step in reversed(route_to(array)):
        if step in operands or not isinstance(step, ast.FieldAccess | ast.Index):
            break
        if isinstance(step, ast.Index):
            path.append(operands[unparenthesized(step.index)])
        else:
            path.append(py.constant(position_of(step.field.text, lowerer.type_of(step.value))))
    local = lowerer.analysis.symbol_of(step)
    is_variable = step not in operands and isinstance(local, Local)
    start = lowerer.holder(local) if is_variable and isinstance(local, Local) else operands[step]
    if not path:
        is_vec = vec_element(lowerer.type_of(array)) is not None
        return py.method(start, "part") if is_vec else start
    lowerer.evaluate(current_value(lowerer, array, operands))  # This checks the indexes.
    return py.method(start, "part", *reversed(path))


def _location(
    lowerer: Lowerer, place: ast.Expression, operands: Operands, is_written: bool
) -> Location:
    node = unparenthesized(place)
    if node in operands:
        is_view = not has_no_value(lowerer.type_of(node))
        return Location(operands[node] if is_view else lowerer.stored(operands[node]))
    if isinstance(node, ast.FieldAccess | ast.Index):
        found = _step(lowerer, node, operands, is_written)
    else:
        local = lowerer.analysis.symbol_of(node)
        assert isinstance(local, Local)
        is_borrowed = lowerer.storage.is_borrowed(local) or local in lowerer.frame.pinned
        found = Location(lowerer.variable(local), is_borrowed)
    if node not in lowerer.analysis.unwrapped:
        return found
    if is_written:
        unshare(lowerer, found)
    return Location(py.item(found.target, 1), variant=(found, 1))


def _step(
    lowerer: Lowerer, node: ast.FieldAccess | ast.Index, operands: Operands, is_written: bool
) -> Location:
    owner, type = _location(lowerer, node.value, operands, is_written), lowerer.type_of(node.value)
    if is_written and not is_mutable_view(type):
        unshare(lowerer, owner)
    if isinstance(node, ast.Index):
        index = operands[unparenthesized(node.index)]
        view = owner.target if lowerer.is_unpinned_view(node.value) else None
        return Location(element(lowerer, node, owner.target, index, is_written), view=view)
    position = position_of(node.field.text, type)
    if isinstance(type, ErrorSet):
        return Location(py.item(owner.target, position), variant=(owner, position))
    is_short = py.is_atom(owner.target) or not is_written
    return Location(py.item(owner.target if is_short else lowerer.stored(owner.target), position))


def _assignment(lowerer: Lowerer, node: ast.Assignment) -> py.Expression:
    target = unparenthesized(node.target)
    nodes = operands_of(lowerer, target)
    operands = {unparenthesized(each): stable_operand(lowerer, each, node) for each in nodes}
    local = lowerer.analysis.symbol_of(target)
    if is_concatenation(unparenthesized(node.value)):
        _assign_text(lowerer, node, operands)
    elif isinstance(local, Local):
        is_borrowed = lowerer.storage.is_borrowed(local)
        location = Location(lowerer.variable(local), is_borrowed)
        if not lowerer.storage.is_boxed(local):
            lowerer.destinations[node.value] = location.target
        value = lowerer.value(node.value, lowerer.type_of(target))
        if value is not location.target:
            store(lowerer, location, value)
        lowerer.bounds.assign(local, node.value)
    else:
        value = lowerer.value(node.value, lowerer.type_of(target))
        value = lowerer.atom(value, lowerer.usage.after(node.value, node))
        release(lowerer, node)
        store(lowerer, locate(lowerer, target, operands), value)
        if isinstance(target, ast.FieldAccess):
            lowerer.bounds.assign_field(target, node.value)
    return py.constant(None)


def _assign_text(lowerer: Lowerer, node: ast.Assignment, operands: Operands) -> None:
    """Nothing can look at the target while the pieces are joined, so it is emptied first."""
    located: list[Location] = []

    def empty_target() -> None:
        release(lowerer, node)
        located.append(locate(lowerer, node.target, operands))
        store(lowerer, located[0], py.constant(None))

    text = concatenation(lowerer, unparenthesized(node.value), empty_target)
    store(lowerer, located[0], text)


RULES: dict[type, ValueRule] = {ast.Assignment: _assignment}
