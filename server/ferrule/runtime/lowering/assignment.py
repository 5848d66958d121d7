"""Assignment, and the other ways to change a variable.

A place is lowered in two steps. Its *operands* are evaluated in source order. It is *located*
later, after the assigned value or the other arguments, which may have changed the variable. A
variant is a tuple and can't be changed, so it is *rebuilt*. For a narrowed `r`, `r.xs[f()] = 1` is

    t1 = f();  t2 = copy(r[1]);  t2[0][t1] = 1;  r = (PRESENT, t2)
"""

from typing import NamedTuple

from ferrule.runtime.copy_elision import EACH, Owned, mutable_parts, overwrite, viewed_parts
from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.lowering.access import element, slice_of, slice_operands
from ferrule.runtime.lowering.literals import owned_value
from ferrule.runtime.lowering.lowerer import Lowerer, ValueRule
from ferrule.runtime.values import PRESENT, has_no_value, position_of
from ferrule.semantic.model.aliasing import is_mutable_view
from ferrule.semantic.model.declared_types import ErrorSet
from ferrule.semantic.model.members import declared_fields
from ferrule.semantic.model.symbols import Local
from ferrule.syntax import ast
from ferrule.syntax.walk import unparenthesized

Operands = dict[ast.Expression, py.Expression]
"""The values of a place's indexes, and of the view that it starts from."""


class Location(NamedTuple):
    """The Python expression that a place is read and assigned through."""

    target: py.Expression
    owned: Owned | None
    rebuild: tuple[py.Statement, ...] = ()
    """These run after the change, and put back each variant that was taken apart."""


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
    node = unparenthesized(place)
    if node in operands:
        type = lowerer.type_of(node)
        if has_no_value(type):
            return Location(lowerer.stored(operands[node]), None)
        return Location(operands[node], viewed_parts(type))
    found = _locate_step(lowerer, node, operands)
    if node not in lowerer.analysis.unwrapped:
        return found
    owned = mutable_parts(lowerer.type_of(node))
    payload = lowerer.stored(lowerer.copied(py.item(found.target, 1), owned))
    rebuild = py.assign(found.target, py.tuple_of(PRESENT, payload))
    return Location(payload, owned, (rebuild, *found.rebuild))


def store(lowerer: Lowerer, node: ast.Expression, location: Location, value: py.Expression) -> None:
    """Nothing else may hold the parts of `value` that the location owns."""
    local = lowerer.storage.owner_of(node)
    is_whole = isinstance(unparenthesized(node), ast.Name)
    has_aliases = local and (local in lowerer.usage.lent or (is_whole and local.kind == "inout"))
    if has_aliases and location.owned is not None:
        owned = lowerer.embedded(location.owned)
        lowerer.evaluate(lowerer.call(overwrite, location.target, value, owned))
    else:
        lowerer.emit(py.assign(location.target, value))
    lowerer.emit(*location.rebuild)


def lend(lowerer: Lowerer, view: ast.Expression) -> py.Expression:
    """A `View<mut T>` of an array is the array's own list."""
    array, ends = view, []
    if isinstance(view, ast.Index) and isinstance(view.index, ast.Range):
        array, ends = view.value, slice_operands(view.index)
    is_fresh = not isinstance(unparenthesized(array), ast.Name | ast.FieldAccess | ast.Index)
    if is_fresh:
        fresh = lowerer.read_without_lending(array).value
        items = lowerer.stored(lowerer.copied(fresh, mutable_parts(lowerer.type_of(array))))
    nodes = [*([] if is_fresh else operands_of(lowerer, array)), *ends]
    operands = {unparenthesized(each): stable_operand(lowerer, each, view) for each in nodes}
    if not is_fresh:
        items, _, rebuild = locate(lowerer, array, operands)
        lowerer.emit(*rebuild)
    if array is view or not isinstance(view, ast.Index):
        return items
    return slice_of(lowerer, view, items, [operands[unparenthesized(end)] for end in ends])


def _locate_step(lowerer: Lowerer, node: ast.Expression, operands: Operands) -> Location:
    if not isinstance(node, ast.FieldAccess | ast.Index):
        local = lowerer.analysis.symbol_of(node)
        assert isinstance(local, Local)
        return Location(lowerer.variable(local), lowerer.storage.owned_parts.get(local))
    owner, owned, rebuild = locate(lowerer, node.value, operands)
    if isinstance(node, ast.Index):
        target = element(lowerer, node, owner, operands[unparenthesized(node.index)])
        return Location(target, (owned or {}).get(EACH), rebuild)
    type = lowerer.type_of(node.value)
    position = position_of(node.field.text, type)
    if not isinstance(type, ErrorSet):
        return Location(py.item(owner, position), (owned or {}).get(position), rebuild)
    owned = mutable_parts(lowerer.type_of(node))
    field = lowerer.stored(lowerer.copied(py.item(owner, position), owned))
    parts = range(len(declared_fields(type)) + 1)
    error = py.tuple_of(*[field if at == position else py.item(owner, at) for at in parts])
    return Location(field, owned, (py.assign(owner, error), *rebuild))


def _assignment(lowerer: Lowerer, node: ast.Assignment) -> py.Expression:
    target, storage = unparenthesized(node.target), lowerer.storage
    nodes = operands_of(lowerer, target)
    operands = {unparenthesized(each): stable_operand(lowerer, each, node) for each in nodes}
    local = storage.analysis.symbol_of(target)
    if isinstance(local, Local) and not storage.is_boxed(local):
        lowerer.destinations[node.value] = lowerer.variable(local)
    with lowerer.nested() as setup:
        location = locate(lowerer, target, operands)
    value = owned_value(lowerer, node.value, lowerer.type_of(target), location.owned)
    if setup or storage.owner_of(target) in storage.usage.lent:
        value = lowerer.atom(value)
    lowerer.emit(*setup)
    if value is not lowerer.destinations.get(node.value):
        store(lowerer, target, location, value)
    if isinstance(local, Local):
        lowerer.bounds.assign(local, node.value)
    elif isinstance(target, ast.FieldAccess):
        lowerer.bounds.assign_field(target, node.value)
    return py.constant(None)


RULES: dict[type, ValueRule] = {ast.Assignment: _assignment}
