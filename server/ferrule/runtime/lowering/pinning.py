"""Pinning: a loop looks up the arrays of its mutable views once, rather than at each use.

A `View<mut T>` names a place (see `views.py`), so each use must find the array there, and each
write must test whether that is shared. Neither can change in a loop that only indexes and measures
its views, and has no other way to a lent array. So

    for i in 0..n { v[i] = 0; }    becomes    v.unshare();  pinned = v.pin()
                                              for i in range(n): pinned[i] = 0

The box of a lent array is a view of it, so that variable is pinned in the same way.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from ferrule.runtime.copy_on_write import is_bulky
from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.lowering.lowerer import Lowerer
from ferrule.runtime.lowering.storage import Storage
from ferrule.semantic.model.aliasing import VIEWS, is_mutable_view, state_in
from ferrule.semantic.model.members import owned_element
from ferrule.semantic.model.places import ELEMENT, POINTEE
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.passes import constant_type
from ferrule.semantic.usage.events import Kind
from ferrule.syntax import ast


def views_to_pin(lowerer: Lowerer, loop: ast.While | ast.For) -> dict[Local, bool]:
    """Each view that the loop uses, and whether it writes to it. Either all are pinned or none."""
    if lowerer.frame.pinned:
        return {}
    storage, views = lowerer.storage, dict[Local, bool]()
    repeated = loop.body if isinstance(loop, ast.For) else loop
    for kind, place, node, reach in storage.usage.events_in(repeated):
        if place is None:
            if reach:
                return {}
        elif not isinstance(root := place.root, Local):
            if state_in(constant_type(root)) & VIEWS:
                return {}
        elif root in storage.usage.lent or state_in(storage.concrete(root.type)) & VIEWS:
            is_indexed = place.path[:1] in [(ELEMENT,), (POINTEE,)] and kind is not Kind.LEND
            is_fixed = root.start < loop.start and _is_view(storage, root)
            if not (is_fixed and (is_indexed or node in storage.measured)):
                return {}
            if kind is not Kind.WRITE and _needs_old_array(storage, root, node):
                return {}
            views[root] = views.get(root, False) or kind is Kind.WRITE
    return views if _are_apart(storage, list(views)) else {}


@contextmanager
def pinning(lowerer: Lowerer, views: dict[Local, bool]) -> Iterator[None]:
    """Emits the look-ups, and surrounds the lowering of the loop."""
    frame, outer = lowerer.frame, lowerer.frame.pinned
    pins = {view: py.name(lowerer.new_name("pinned")) for view in views}
    lowerer.emit(py.Release())
    # A pin shares its array, so all are unshared before any is pinned.
    for view in [view for view, is_written in views.items() if is_written]:
        lowerer.evaluate(py.method(lowerer.holder(view), "unshare"))
    for view, pin in pins.items():
        lowerer.emit(py.assign(pin, py.method(lowerer.holder(view), "pin")))
    frame.pinned = outer | pins
    yield
    frame.pinned = outer


def _is_view(storage: Storage, local: Local) -> bool:
    """Whether its holder is a `View<mut T>`. Bulky elements of a variable may need vacating."""
    type = storage.concrete(local.type)
    if is_mutable_view(type):
        return not storage.is_boxed(local)
    element = owned_element(type)
    return storage.is_boxed(local) and element is not None and not is_bulky(element)


def _needs_old_array(storage: Storage, local: Local, read: ast.Node) -> bool:
    """An array, unlike a view, is read as it was before its index ran, which may write to it."""
    usage = storage.usage
    is_array = storage.is_boxed(local) and read in usage.graph.spans
    return is_array and bool(usage.reach_in(usage.during(read)))


def _are_apart(storage: Storage, views: list[Local]) -> bool:
    """Whether no element of one can hold a view, or the array of another."""
    elements = [storage.concrete(view.type).parts[0] for view in views]
    if len(views) > 1 and any(map(is_bulky, elements)):
        return False
    return not any(state_in(element) & VIEWS for element in elements)
