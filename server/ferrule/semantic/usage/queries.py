"""The questions that guards, the interpreter and the editor ask about what code does to memory.

A variable is *exposed* to a way of writing (see `model/aliasing.py`) if a closure writes it, if it
is lent as a `View<mut T>`, or if it holds such a view. An event *may change* a place if it writes a
place that overlaps it, or has a reach to which the place is exposed.

A *version* numbers the values that a place has, as in SSA form: two reads with one version, of
which one leads to the other, see the same value. In

    if x > 0 { f(inout x); }   g(x);   h(x);

the first `x` has one version, and the last two share another, made where the branches meet.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable

from ferrule.semantic.model.aliasing import ANY_WAY, CLOSURES, VIEWS, state_in
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.places import Place
from ferrule.semantic.model.symbols import ConstantSymbol, Local
from ferrule.semantic.usage.events import Block, Event, Kind
from ferrule.semantic.usage.walker import CallReach, graph_of
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants

Root = Local | ConstantSymbol
Stretch = tuple[int, int]
"""The positions at which a run of events starts and ends."""
Version = int | Block | None
"""The position of an event that may have changed a place, or a block where such paths meet.

None is the value that a variable was declared with.
"""

WRITE, LEND = Kind.WRITE, Kind.LEND
_HARMLESS = (Kind.READ, Kind.MOVE, Kind.BORROW, Kind.DECLARE)
_JUMPS = (ast.Return, ast.Break, ast.Continue, ast.Check, ast.Ensure, ast.MapError, ast.While)


def usage_of(analysis: Analysis) -> "Usage":
    """The usage of a typed item. Most items are never asked, so it is worked out on demand."""
    usage = analysis.cache.get(Usage)
    if not isinstance(usage, Usage):
        usage = analysis.cache[Usage] = Usage(analysis, analysis.parsed.declarations, True)
    return usage


def may_ever_change(local: Local) -> bool:
    """False for most variables, whose one version is then known without any usage."""
    return local.is_mutable or bool(state_in(local.type) & VIEWS)


class Usage:
    """Unless `roots` are the whole item, any `var` may be exposed by code that isn't seen.

    The interpreter passes `reach_of`, as it knows the type arguments of a generic function.
    """

    def __init__(
        self,
        analysis: Analysis,
        roots: Iterable[ast.Node],
        is_whole: bool,
        reach_of: CallReach | None = None,
    ) -> None:
        self.graph = graph_of(analysis, roots, reach_of)
        self.lent: set[Root] = set()
        # For each closure and each `defer`, the variables from outside it that it names.
        self.captures: defaultdict[ast.Node, list[Local]] = defaultdict(list)
        self._is_whole = is_whole
        self._written_by_closures: set[Root] = set()
        # These hold positions in the list of events, in ascending order.
        self._declared: dict[Root, int] = {}
        self._writes: defaultdict[Root, list[tuple[int, Place]]] = defaultdict(list)
        self._written_places: defaultdict[Root, set[Place]] = defaultdict(set)
        self._named_writes: defaultdict[Root, list[int]] = defaultdict(list)
        self._reaching: dict[int, list[int]] = {CLOSURES: [], VIEWS: []}
        self._changes: dict[Place, list[list[int]]] = {}
        self._versions: defaultdict[Place, dict[Block, Version]] = defaultdict(dict)
        self._index()

    def events_in(self, node: ast.Node) -> list[Event]:
        """Those of an expression, a statement or a declaration, with the closures in it."""
        span = self.graph.spans.get(node)
        return self.graph.events[span.start : span.end] if span else []

    def during(self, first: ast.Node, last: ast.Node | None = None) -> Stretch:
        """From the start of `first` to the end of `last`. For a node that isn't run, everything."""
        spans = self.graph.spans
        if first in spans and (last or first) in spans:
            return spans[first].start, spans[last or first].end
        return 0, len(self.graph.events)

    def after(self, first: ast.Node, last: ast.Node) -> Stretch:
        """From the end of `first` to the end of `last`."""
        span = self.graph.spans.get(first)
        return span.end if span else 0, self.during(last)[1]

    def is_written(self, root: Root, stretch: Stretch | None = None) -> bool:
        """Whether the variable, or a part that it holds itself, is written or lent by name."""
        positions = self._named_writes.get(root, [])
        return _last_of(positions, *stretch) >= 0 if stretch else bool(positions)

    def is_written_within(self, place: Place) -> bool:
        """Whether some smaller part of the place is written."""
        written = self._written_places.get(place.root, ())
        return any(each != place and place.contains(each) for each in written)

    def only_reads(self, node: ast.Expression) -> bool:
        """Whether the expression changes nothing, calls nothing and doesn't jump."""
        has_jump = any(isinstance(part, _JUMPS) for part in descendants(node))
        return not has_jump and all(event.kind in _HARMLESS for event in self.events_in(node))

    def exposure(self, root: Root) -> int:
        """The ways in which code that doesn't name a variable may change what is seen in it."""
        if isinstance(root, Local) and root.is_mutable and not self._is_whole:
            return ANY_WAY
        is_viewed = root in self.lent or (root.type and state_in(root.type) & VIEWS)
        return (CLOSURES if root in self._written_by_closures else 0) | (VIEWS if is_viewed else 0)

    def reach_in(self, stretch: Stretch) -> int:
        """The ways in which the code may write what it doesn't name."""
        return sum([way for way, at in self._reaching.items() if _last_of(at, *stretch) >= 0])

    def may_change(self, place: Place, stretch: Stretch) -> bool:
        return self._last_change(place, *stretch) >= 0

    def version(self, place: Place, node: ast.Node) -> Version:
        """The version that the place has when `node` is about to run."""
        span = self.graph.spans.get(node)
        # A closure may run after its function has returned, and a view be written in between.
        may_change_outside = self._is_whole and self.exposure(place.root) & VIEWS
        if span is None or not (
            may_change_outside or self.may_change(place, (0, len(self.graph.events)))
        ):
            return None
        change = self._last_change(place, span.block.start, span.start)
        return change if change >= 0 else self._version_on_entry(place, span.block)

    def _version_on_entry(self, place: Place, block: Block) -> Version:
        """Looks back along each path, to the last change on it or to the declaration."""
        known, pending = self._versions[place], [block]
        while block not in known:
            top = pending[-1]
            versions, waiting = set[Version](), []
            if top.start <= self._declared.get(place.root, -1):
                versions.add(None)
            elif top.loop_end is None or self._last_change(place, top.start, top.loop_end) < 0:
                for before in [each for each in top.predecessors if each.number < top.number]:
                    if (change := self._last_change(place, before.start, before.end)) >= 0:
                        versions.add(change)
                    elif before in known:
                        versions.add(known[before])
                    else:
                        waiting.append(before)
            if waiting:
                pending += waiting
            else:
                known[pending.pop()] = versions.pop() if len(versions) == 1 else top
        return known[block]

    def _last_change(self, place: Place, start: int, end: int) -> int:
        """The position of the last event in this stretch that may change the place, or -1."""
        changes = self._changes.get(place)
        if changes is None:
            ways = self.exposure(place.root)
            changes = self._changes[place] = [
                [at for at, written in self._writes.get(place.root, ()) if written.overlaps(place)],
                *[positions for way, positions in self._reaching.items() if way & ways],
            ]
        start = max(start, self._declared.get(place.root, 0))
        return max([_last_of(positions, start, end) for positions in changes])

    def _index(self) -> None:
        events = self.graph.events
        self.lent.update([each.place.root for each in events if each.kind is LEND and each.place])
        for position, event in enumerate(events):
            kind, place, node, _ = event
            if kind is WRITE or kind is LEND or kind is Kind.CALL:
                self._note_change(position, event)
            elif kind is Kind.RUN_DEFERRED:
                for deferred in self.events_in(node):
                    self._note_change(position, deferred)
            elif kind is Kind.DECLARE and place:
                self._declared[place.root] = position
            elif kind is Kind.CAPTURE and place and isinstance(place.root, Local):
                self.captures[node].append(place.root)
        for owner, captured in self.captures.items():
            if isinstance(owner, ast.Closure):
                writes = [each.place for each in self.events_in(owner) if each.kind is WRITE]
                self._written_by_closures |= {each.root for each in writes if each} & {*captured}

    def _note_change(self, position: int, event: Event) -> None:
        kind, place, _, reach = event
        if place is not None and kind is WRITE:
            self._writes[place.root].append((position, place))
            self._written_places[place.root].add(place)
            reach |= VIEWS if place.root in self.lent or not self._is_whole else 0
        if place is not None and (kind is WRITE or kind is LEND) and not place.is_behind_view:
            self._named_writes[place.root].append(position)
        for way, positions in self._reaching.items():
            if reach & way:
                positions.append(position)


def _last_of(positions: list[int], start: int, end: int) -> int:
    count = bisect_left(positions, end)
    return positions[count - 1] if count and positions[count - 1] >= start else -1
