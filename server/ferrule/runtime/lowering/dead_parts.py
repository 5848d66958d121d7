"""Finds the fields and elements that will not be read again, though their variable will.

A *part* is a place with the index or key of each element on the way to it. It is *dead* where every
path overwrites it, or leaves the function, before anything can read it. A *point* is a spot at
which a value may be changed: a call, an assignment to a part, or a `++` after its first piece. In

    var row = rows.at(i);  row.push(1);  rows.set(i, row);

`rows[i]` is dead at the `push`. It is *vacated* there, so `row` isn't shared and needs no copy.
A search that grows long is given up, which costs at most that copy.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ferrule.runtime.lowering.part_uses import Part, PartUses, Use
from ferrule.runtime.lowering.storage import Storage
from ferrule.semantic.model.places import Place
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.usage.events import Block, Kind
from ferrule.syntax import ast

_MOST_PARTS = 32
_MOST_POINTS = 24
_MOST_BLOCKS = 200


class _Point(NamedTuple):
    position: int
    """It comes just before the event at this position."""
    node: ast.Expression


class _Fate(NamedTuple):
    """The events that decide whether a part is dead."""

    positions: list[int]
    overwrites: dict[int, Use]
    """Any other of them may need the part."""
    outlives_function: bool


def dead_parts(storage: Storage) -> dict[ast.Expression, list[Part]]:
    """What to vacate at each point, in order."""
    uses = PartUses(storage)
    if not uses.sources:
        return {}
    search = _Search(storage, uses)
    for source in uses.sources:
        search.follow(source)
    return {node: list(parts.values()) for node, parts in search.found.items()}


class _Search:
    def __init__(self, storage: Storage, uses: PartUses) -> None:
        self.found: defaultdict[ast.Expression, dict[object, Part]] = defaultdict(dict)
        self._storage = storage
        self._uses = uses
        self._graph = graph = storage.usage.graph
        self._blocks = [block for block in graph.blocks if block.start < block.end]
        self._exits = {block for body in graph.bodies.values() for block in body.exits}
        self._successors: defaultdict[Block, list[Block]] = defaultdict(list)
        for block in graph.blocks:
            for before in block.predecessors:
                self._successors[before].append(block)
        self._points: defaultdict[Block, list[_Point]] = defaultdict(list)
        for block, point in sorted(self._all_points(), key=lambda pair: pair[1].position):
            self._points[block].append(point)
        self._fates: dict[object, _Fate] = {}
        self._verdicts: dict[tuple[object, ast.Expression], bool] = {}

    def follow(self, source: Use) -> None:
        """Goes on from a read of something bulky, to the first point where its part is dead."""
        parts = self._uses.parts_around(source)[:_MOST_PARTS]
        pending = [(self._block_at(source.position), source.position + 1, parts)]
        seen: set[Block] = set()
        budget = _MOST_POINTS
        while pending and budget > 0 and len(seen) < _MOST_BLOCKS:
            block, start, parts = pending.pop(0)
            points = self._points[block]
            first = bisect_left(points, start, key=lambda point: point.position)
            for point in points[first : first + budget]:
                budget -= 1
                parts = self._vacate_dead(source, parts, block, point)
            following = [each for each in self._successors[block] if parts and each not in seen]
            seen.update(following)
            pending += [(each, each.start, parts) for each in following]

    def _vacate_dead(
        self, source: Use, parts: list[Part], block: Block, point: _Point
    ) -> list[Part]:
        """Gives those that are left. Each part comes before those inside it."""
        left = []
        covered: list[Place] = []
        for part in parts:
            if any(place.contains(part.place) for place in covered):
                continue
            key = part.identity, point.node
            if key not in self._verdicts:
                self._verdicts[key] = self._is_dead(part, block, point)
            # While what was read is still held, the parts inside it are shared, and stay.
            if not (self._verdicts[key] and part.place.contains(source.part.place)):
                left.append(part)
            if not self._verdicts[key]:
                continue
            covered += [] if part.keys else [part.place]
            root = part.root
            if part.place.path or self._storage.is_boxed(root) or self._storage.is_borrowed(root):
                self.found[point.node].setdefault(part.identity, part)
        return left

    def _is_dead(self, part: Part, block: Block, point: _Point) -> bool:
        needed = [part.root, *[place.root for place in self._uses.places_in_keys(part)]]
        locals = [each for each in needed if isinstance(each, Local)]
        if not all(each.visible_from <= point.node.start <= each.visible_until for each in locals):
            return False
        positions, overwrites, outlives_function = self._fate_of(part)
        pending, seen = [(block, point.position)], set[Block]()
        while pending:
            block, start = pending.pop()
            index = bisect_left(positions, start)
            if index < len(positions) and positions[index] < block.end:
                overwrite = overwrites.get(positions[index])
                # Where the point is that very write, there is nothing to gain.
                if overwrite is None or overwrite.owner is point.node:
                    return False
            elif (outlives_function and block in self._exits) or len(seen) > _MOST_BLOCKS:
                return False
            else:
                following = [each for each in self._successors[block] if each not in seen]
                seen.update(following)
                pending += [(each, each.start) for each in following]
        return True

    def _fate_of(self, part: Part) -> _Fate:
        if part.identity not in self._fates:
            root, is_boxed = part.root, self._storage.is_boxed(part.root)
            positions, overwrites = self._uses.changes_to_keys(part), {}
            for use in self._uses.of(root):
                if use.part.place.overlaps(part.place):
                    is_around = use.is_write and use.part.place.contains(part.place)
                    if is_around and self._uses.overwrites(use, part):
                        overwrites[use.position] = use
                    # A write to another element, or a late one, neither needs the part nor ends it.
                    if not is_around or use.position in overwrites:
                        positions.append(use.position)
            positions += self._unseen_uses(root) if is_boxed else []
            outlives_function = is_boxed or root.kind == "inout"
            self._fates[part.identity] = _Fate(sorted(positions), overwrites, outlives_function)
        return self._fates[part.identity]

    def _unseen_uses(self, root: Local) -> Iterator[int]:
        for position, (kind, _, node, reach) in enumerate(self._graph.events):
            if kind is Kind.CALL and isinstance(node, ast.Call):
                if self._storage.may_see(node, root):
                    yield position
            elif kind is Kind.RUN_DEFERRED or reach:
                yield position

    def _all_points(self) -> Iterator[tuple[Block, _Point]]:
        storage = self._storage
        for position, (kind, place, node, _) in enumerate(self._graph.events):
            if kind is Kind.CALL and isinstance(node, ast.Call):
                if storage.may_change_values(node):
                    yield self._block_at(position), _Point(position, node)
            elif kind is Kind.WRITE and place and place.path and node in self._uses.assignments:
                yield self._block_at(position), _Point(position, self._uses.assignments[node])
        for node in self._graph.spans:
            start = storage.start_of_text(node)
            span = self._graph.spans.get(start) if start else None
            if span and span.end <= span.block.end and isinstance(node, ast.Expression):
                yield span.block, _Point(span.end, node)

    def _block_at(self, position: int) -> Block:
        return self._blocks[bisect_right(self._blocks, position, key=lambda each: each.start) - 1]
