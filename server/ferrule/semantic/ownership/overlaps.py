"""Finds two views that are in use at once, are proved to overlap, and of which one is mutable.

A *window* is the run of elements that a view shows, between two *bounds*. A bound is a sum of
unknowns and a number, so `data[..mid + 1]` and `data[mid..n]` can be compared: `mid + 1` is greater
than `mid`, whatever that is. What can't be compared so is left alone.

A view in a variable is *in use* up to its last use, and an argument during its call. One that is
never used counts as in use to the end of its block. A view that is made of another borrows from it,
and so clashes only with a later use of that one: a write, a loop or a call that meets its elements.
"""

from collections import Counter
from itertools import combinations
from typing import NamedTuple

from ferrule.diagnostics.model import Diagnostic, Related
from ferrule.semantic.model.aliasing import is_mutable_view, receiver_of
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.places import Place, place_of, route_to
from ferrule.semantic.model.symbols import ConstantSymbol, FunctionSymbol, Local, Symbol, TypeSymbol
from ferrule.semantic.model.types import USIZE, ArrayType, FunctionType, IntegerType, ViewType
from ferrule.semantic.names.lengths import length_of
from ferrule.semantic.names.lookup import Names
from ferrule.semantic.ownership.dataflow import ForwardFlow
from ferrule.semantic.ownership.handovers import Handovers
from ferrule.semantic.ownership.traits import is_collection
from ferrule.semantic.usage.events import Event, Kind
from ferrule.semantic.usage.queries import usage_of
from ferrule.syntax import ast
from ferrule.syntax.walk import unparenthesized

_MOST_COMPARED = 64
"""Views are compared in pairs, so the later ones of a huge literal are left alone."""


class Bound(NamedTuple):
    number: int = 0
    unknowns: frozenset[tuple[object, int]] = frozenset()
    """Each with how many times it counts."""

    def plus(self, other: "Bound", times: int = 1) -> "Bound":
        counts = Counter(dict(self.unknowns))
        counts.update({unknown: count * times for unknown, count in other.unknowns})
        unknowns = frozenset([each for each in counts.items() if each[1]])
        return Bound(self.number + other.number * times, unknowns)

    def is_below(self, other: "Bound | None") -> bool:
        return other is None or (self.unknowns == other.unknowns and self.number < other.number)


class Window(NamedTuple):
    sequence: object
    low: Bound
    high: Bound | None
    """None where it runs to the sequence's end."""
    end: Bound | None
    """The length of the sequence, if that is an array."""
    is_mutable: bool
    node: ast.Node
    parents: tuple[Local, ...] = ()
    """The variables that hold the views of which this one is made."""

    def clashes_with(self, other: "Window") -> bool:
        if self.sequence != other.sequence or not (self.is_mutable or other.is_mutable):
            return False
        if (self.low, self.high) == (other.low, other.high):
            high = self.high or self.end
            return high is None or (high != self.low and not high.is_below(self.low))
        # No index is negative, so a window that starts at 0 starts no later than the other.
        lows = [each.low for each in (self, other) if each.low != Bound()] or [Bound()]
        if any(low == self.end for low in lows):
            return False
        return all(low.is_below(high) for low in lows for high in (self.high, other.high))


class _Windows:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._usage = usage_of(analysis)
        self.named: dict[Local, Window] = {}
        self._values: dict[Local, Bound] = {}
        targets = [node.target for node in analysis.types if isinstance(node, ast.Assignment)]
        calls = [node for node in analysis.types if isinstance(node, ast.Call)]
        arguments = [each for call in calls for each in call.arguments]
        targets += [each.place for each in arguments if isinstance(each, ast.InoutArgument)]
        targets += [each for call in calls if (each := _changed_receiver(analysis, call))]
        self._replaced = [(place, each) for each in targets if (place := place_of(analysis, each))]
        graph = self._usage.graph
        for position, (value, path) in graph.sources.items():
            kind, place, _, _ = graph.events[position]
            if kind is not Kind.DECLARE or path or not place or self._usage.is_written(place.root):
                continue
            if isinstance(local := place.root, Local) and local.kind != "pattern":
                if not isinstance(local.type, ViewType):
                    self._values[local] = self._bound(value)
                elif window := self.of(value):
                    self.named[local] = window._replace(is_mutable=local.type.is_mutable)

    def of(self, node: ast.Expression) -> Window | None:
        """The window of an expression that is, or becomes, a view."""
        analysis = self._analysis
        is_mutable = node not in analysis.viewed and (
            node in analysis.borrowed or is_mutable_view(analysis.types.get(node))
        )
        window = self._window(unparenthesized(node))
        return window and window._replace(is_mutable=is_mutable, node=node)

    def shown_by(self, node: ast.Expression) -> Window | None:
        """As `of`, for an expression that may be no view."""
        analysis = self._analysis
        is_view = isinstance(analysis.types.get(node), ViewType)
        is_made = node in analysis.viewed or node in analysis.borrowed
        return self.of(node) if is_view or is_made else None

    def _window(self, node: ast.Expression) -> Window | None:
        analysis = self._analysis
        if isinstance(node, ast.Index) and isinstance(bounds := node.index, ast.Range):
            whole = self._window(unparenthesized(node.value))
            if whole is None:
                return None
            low = whole.low.plus(self._bound(bounds.low)) if bounds.low else whole.low
            high = whole.low.plus(self._bound(bounds.high)) if bounds.high else whole.high
            high = high.plus(Bound(1)) if high and bounds.is_inclusive else high
            return whole._replace(low=low, high=high)
        place, type = place_of(analysis, node), analysis.types.get(node)
        if place is None or not isinstance(root := place.root, Local):
            return None
        if not place.path and root in self.named:
            window = self.named[root]
            return window._replace(parents=(*window.parents, root))
        route = route_to(node)
        # A view or a `Vec` that is assigned has other elements by now. An array stays put.
        owners = [analysis.types.get(step) for step in route]
        is_behind_view = any(isinstance(each, ViewType) for each in owners)
        version: object = None
        if is_behind_view and self._usage.is_written(root):
            version = self._usage.version(Place(root), node)
        elif is_behind_view or any(map(is_collection, owners)):
            version = self._generation(place, node)
        indexes = [self._bound(step.index) for step in route if isinstance(step, ast.Index)]
        end = Bound(type.length) if isinstance(type, ArrayType) else None
        return Window((place, version, *indexes), Bound(), None, end, False, node)

    def _generation(self, place: Place, node: ast.Node) -> object:
        """It changes where the sequence is replaced or rearranged, but not with an element."""
        ends = [target.end for each, target in self._replaced if each.contains(place)]
        closures = [each for each in self._analysis.signatures if isinstance(each, ast.Closure)]
        if any(each.start < end < each.end for each in closures for end in ends):
            return self._usage.version(place, node)
        return sum(end < node.start for end in ends)

    def of_element(self, node: ast.Index) -> Window | None:
        """The window of an element that is written, if that goes through a view."""
        is_shown = isinstance(self._analysis.types.get(node.value), ViewType)
        whole = self._window(unparenthesized(node.value)) if is_shown else None
        if whole is None:
            return None
        low = whole.low.plus(self._bound(node.index))
        return whole._replace(low=low, high=low.plus(Bound(1)), is_mutable=True, node=node)

    def _bound(self, node: ast.Expression) -> Bound:
        analysis, node = self._analysis, unparenthesized(node)
        unknown: object = node
        symbol = analysis.symbol_of(node)
        if isinstance(node, ast.IntegerLiteral):
            return Bound(node.value)
        if isinstance(node, ast.Binary):
            left, right = self._bound(node.left), self._bound(node.right)
            if node.operator in ("+", "-"):
                return left.plus(right, 1 if node.operator == "+" else -1)
            for factor, other in ((left, right), (right, left)):
                if node.operator == "*" and not factor.unknowns:
                    return Bound().plus(other, factor.number)
            is_known = not (left.unknowns or right.unknowns)
            if node.operator == "/" and is_known and left.number >= 0 and right.number > 0:
                return Bound(left.number // right.number)
            unknown = node.operator, left, right
        elif isinstance(node, ast.Call) and self._keeps_index(node):
            return self._bound(node.arguments[0])
        elif isinstance(symbol, ConstantSymbol):
            if isinstance(value := length_of(Names(analysis), node), int):
                return Bound(value)
            unknown = symbol
        elif isinstance(symbol, Local):
            if symbol in self._values:
                return self._values[symbol]
            unknown = symbol, self._usage.version(Place(symbol), node)
        elif isinstance(node, ast.FieldAccess) and node.field.text == "len":
            type, place = analysis.types.get(node.value), place_of(analysis, node.value)
            if isinstance(type, ArrayType):
                return Bound(type.length)
            if place and place.is_exact:
                is_written = self._usage.is_written(place.root)
                unknown = "len", place, self._usage.version(place, node) if is_written else None
        return Bound(0, frozenset([(unknown, 1)]))

    def _keeps_index(self, call: ast.Call) -> bool:
        """Whether it is a cast to `usize` that changes no valid index."""
        callee = self._analysis.symbol_of(call.callee)
        if not (isinstance(callee, TypeSymbol) and callee.type is USIZE and call.arguments):
            return False
        given = self._analysis.type_of(call.arguments[0])
        return isinstance(given, IntegerType) and given.bits <= USIZE.bits


class _Clash(NamedTuple):
    """The view in `variable` has been made, and since then `other`, if there is one."""

    variable: Local
    other: Window | None = None


class _OverlapFlow(ForwardFlow[_Clash]):
    def __init__(self, analysis: Analysis, handovers: Handovers) -> None:
        super().__init__(usage_of(analysis).graph)
        self._handovers = handovers
        self._analysis = analysis
        self._windows = _Windows(analysis)
        self._walked = {node.iterable for node in analysis.types if isinstance(node, ast.For)}
        self.findings: dict[ast.Node, Diagnostic] = {}

    def ends_with(self, closure: ast.Closure, fact: _Clash) -> bool:
        return closure.start <= fact.variable.start < closure.end

    def step(self, position: int, event: Event, facts: frozenset[_Clash]) -> frozenset[_Clash]:
        kind, place, node, _ = event
        variable = place.root if place else None
        if kind is Kind.CALL and isinstance(node, ast.Call):
            return self._after_closures(node, self._call(node, facts))
        source = self.graph.sources.get(position)
        if kind is Kind.DECLARE and source and source.value in self._walked:
            walked = self._windows.shown_by(source.value)
            return self._used(walked and walked._replace(is_mutable=False), facts)
        if kind is Kind.WRITE and isinstance(node, ast.Index) and facts:
            facts = self._used(self._windows.of_element(node), facts)
        if not isinstance(variable, Local) or variable not in self._windows.named:
            return facts
        if kind is Kind.DECLARE:
            others = frozenset([each for each in facts if each.variable is not variable])
            return self._made(self._windows.named[variable], others) | {_Clash(variable)}
        for each in facts:
            if each.variable is variable and each.other:
                self._report(self._windows.named[variable], each.other, f"`{variable.name}`", node)
        return facts

    def check_literals(self) -> None:
        """The views in one array or record are in use at once."""
        for node in self._analysis.types:
            if isinstance(node, ast.ArrayLiteral | ast.RecordLiteral):
                views = [each for each in self._views_in(node) if each.node not in self.findings]
                self._check_together(views, "another view in this value")

    def _views_in(self, node: ast.Expression) -> list[Window]:
        if window := self._windows.shown_by(node):
            return [window]
        parts = node.elements if isinstance(node, ast.ArrayLiteral) else []
        if isinstance(node, ast.RecordLiteral):
            parts = [field.value for field in node.fields]
        return [window for part in parts for window in self._views_in(part)]

    def _check_together(self, views: list[Window], other: str) -> None:
        named = self._windows.named
        for first, second in combinations(views[:_MOST_COMPARED], 2):
            # Where a variable's view clashes with one that is made later, that is reported.
            is_told = any(
                named[each].node in self.findings for each in first.parents + second.parents
            )
            if first.clashes_with(second) and not is_told:
                self._report(first, second, other, None)

    def _call(self, call: ast.Call, facts: frozenset[_Clash]) -> frozenset[_Clash]:
        views = [window for each in call.arguments for window in self._views_in(each)]
        if _only_reads(self._analysis.symbol_of(call.callee)):
            views = [window._replace(is_mutable=False) for window in views]
        self._check_together(views, "another argument")
        for window in views:
            facts = self._used(window, facts) if window.parents else self._made(window, facts)
        return facts

    def _after_closures(self, call: ast.Call, facts: frozenset[_Clash]) -> frozenset[_Clash]:
        """A clash that is noted already matters only to a closure that names its variable."""
        reached = self._handovers.variables_reached(call)
        seen = frozenset([each for each in facts if not each.other or each.variable in reached])
        return facts | self._handovers.run(call, seen, self.run_apart)

    def _used(self, window: Window | None, facts: frozenset[_Clash]) -> frozenset[_Clash]:
        """A use through a named view clashes only with the views that borrow from that one.

        Any other clash has been noted where the named view was made.
        """
        if window is None:
            return facts
        depth = len(window.parents)
        for variable in {each.variable for each in facts}:
            made = self._windows.named[variable]
            if made.parents[:depth] == window.parents and made.clashes_with(window):
                facts |= {_Clash(variable, window)}
        return facts

    def _made(self, window: Window, facts: frozenset[_Clash]) -> frozenset[_Clash]:
        for variable in {each.variable for each in facts}:
            earlier = self._windows.named[variable]
            if variable not in window.parents and earlier.clashes_with(window):
                facts |= {_Clash(variable, window)}
                is_in_scope = variable.start < window.node.start <= variable.visible_until
                if not variable.is_read and is_in_scope:
                    self._report(earlier, window, f"`{variable.name}`", None)
        return facts

    def _report(self, first: Window, second: Window, name: str, use: ast.Node | None) -> None:
        kind = "mutable view" if second.is_mutable else "view"
        if isinstance(second.node, ast.Index) and not self._windows.shown_by(second.node):
            kind = "write"
        other = "mutable" if first.is_mutable else "read-only"
        related = [Related(first.node.start, first.node.end, f"the {other} view is made here")]
        if use is not None:
            related.append(Related(use.start, use.end, f"{name} is still in use here"))
        node, shared = second.node, _shared_elements(first, second)
        found = Diagnostic(
            "overlapping-views",
            node.start,
            node.end,
            f"this {kind} overlaps {name}, which is {other} and in use at the same time",
            f"both show {shared}" if shared else "",
            help="give them ranges that don't meet, or finish with one before making the other",
            related=tuple(related),
        )
        self.findings[node] = min(found, self.findings.get(node, found), key=_order)


def overlapping_views(analysis: Analysis, handovers: Handovers) -> list[Diagnostic]:
    flow = _OverlapFlow(analysis, handovers)
    flow.run_all()
    flow.check_literals()
    return list(flow.findings.values())


def _changed_receiver(analysis: Analysis, call: ast.Call) -> ast.Expression | None:
    """The `all` of `all.push(1)`."""
    type = analysis.types.get(call.callee)
    is_inout = isinstance(type, FunctionType) and any(type.inout[:1])
    return receiver_of(analysis, call) if is_inout else None


def _only_reads(callee: Symbol | None) -> bool:
    """Whether it is a built-in, such as `format`, that writes through no view that it is given."""
    return (
        isinstance(callee, FunctionSymbol)
        and callee.signature is not None
        and bool(callee.item.module.standard_name)
        and not any(map(is_mutable_view, callee.signature.type.parameters))
    )


def _order(found: Diagnostic) -> list[int]:
    return [each.start for each in found.related]


def _shared_elements(first: Window, second: Window) -> str:
    highs = [each for each in (first.high, second.high, first.end) if each]
    if not highs or any(each.unknowns for each in (first.low, second.low, *highs)):
        return ""
    low, high = max(first.low.number, second.low.number), min([each.number for each in highs])
    return f"element {low}" if high == low + 1 else f"the elements {low}..{high}"
