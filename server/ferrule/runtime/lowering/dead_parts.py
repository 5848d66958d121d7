"""Finds the fields and elements that will not be read again, though their variable will.

A *part* is a place with the index or key of each element on the way to it. It is *dead* where every
path overwrites it, or leaves the function, before anything can read it. A *point* is a spot at
which a value may be changed: a call, an assignment to a part, or a `++` after its first piece. In

    var row = rows.at(i);  row.push(1);  rows.set(i, row);

`rows[i]` is dead at the `push`. It is *vacated* there, so `row` isn't shared and needs no copy.
A variable of which little will be read is cut down to a remnant (see `remnants.py`).
A search that grows long is given up, which costs at most that copy.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ferrule.runtime.lowering.part_uses import Part, PartUses, Use
from ferrule.runtime.lowering.remnants import ALL, Needs, Path, has_remnant, needs_within
from ferrule.runtime.lowering.storage import Storage
from ferrule.semantic.model.places import Place
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.usage.events import Block, Kind
from ferrule.syntax import ast

_MOST_PARTS = 32
_MOST_POINTS = 24
_MOST_BLOCKS = 200
_MOST_STEPS = 300


class _Point(NamedTuple):
    position: int
    """It comes just before the event at this position."""
    node: ast.Expression


class _Fate(NamedTuple):
    """The events that decide whether a part is dead."""

    positions: list[int]
    overwrites: dict[int, Use]
    inner_uses: dict[int, Path]
    """These need only what is at this path. Any other position may need all of the part."""
    ends: set[Block]
    """The exits after which the part may still be read."""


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
        defers = [body for owner, body in graph.bodies.items() if isinstance(owner, ast.Defer)]
        self._exits_of_defers = {block for body in defers for block in body.exits}
        self._successors: defaultdict[Block, list[Block]] = defaultdict(list)
        for block in graph.blocks:
            for before in block.predecessors:
                self._successors[before].append(block)
        self._points: defaultdict[Block, list[_Point]] = defaultdict(list)
        for block, point in sorted(self._all_points(), key=lambda pair: pair[1].position):
            self._points[block].append(point)
        self._fates: dict[object, _Fate] = {}
        self._verdicts: dict[tuple[object, ast.Expression], Needs] = {}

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
                self._verdicts[key] = self._needs(part, block, point)
            if needs := self._verdicts[key]:
                left.append(self._leave_remnant(source, part, needs, point))
                continue
            # While what was read is still held, the parts inside it are shared, and stay.
            if not part.place.contains(source.part.place):
                left.append(part)
            covered += [] if part.keys else [part.place]
            root = part.root
            if part.place.path or self._storage.is_boxed(root) or self._storage.is_borrowed(root):
                self.found[point.node].setdefault(part.identity, part._replace(needs=needs))
        return left

    def _leave_remnant(self, source: Use, part: Part, needs: Needs, point: _Point) -> Part:
        """Gives the part, with what is left of it. Only a whole variable has a remnant."""
        storage, root = self._storage, part.root
        if () in needs or part.place.path or storage.is_borrowed(root):
            return part
        # Where only a part was read, it is cheaper to vacate that, if no `defer` needs it.
        if source.part.place.path and root not in storage.deferred:
            return part
        if needs != part.needs and has_remnant(storage.concrete(root.type), needs):
            part = self.found[point.node][part.identity] = part._replace(needs=needs)
        return part

    def _needs(self, part: Part, block: Block, point: _Point) -> Needs:
        """What may yet be read of the part. If nothing may, it is dead."""
        named = [part.root, *[place.root for place in self._uses.places_in_keys(part)]]
        locals = [each for each in named if isinstance(each, Local)]
        if not all(each.visible_from <= point.node.start <= each.visible_until for each in locals):
            return ALL
        if self._uses.is_held_by_key(part.place, point.position):
            return ALL
        positions, overwrites, inner_uses, ends = self._fate_of(part)
        if part.root in self._storage.usage.lent and not self._is_assigned_at_once(
            point, overwrites
        ):
            return ALL
        needs = set(needs_within(self._storage.deferred.get(part.root, ()), part.place.path))
        pending, seen, steps = [(block, point.position)], set[Block](), 0
        # What its keys read is sure to be there only on the way to a write that has them all.
        are_keys_live = not part.keys
        while pending:
            block, start = pending.pop()
            index, steps = bisect_left(positions, start), steps + 1
            if steps > _MOST_STEPS:
                return ALL
            if index < len(positions) and (position := positions[index]) < block.end:
                if position in inner_uses:
                    needs.add(inner_uses[position])
                    pending.append((block, position + 1))
                # Where the point is that very write, there is nothing to gain.
                elif position not in overwrites or overwrites[position].owner is point.node:
                    return ALL
                elif len(overwrites[position].part.keys) == len(part.keys):
                    are_keys_live = True
            elif block in ends:
                return ALL
            else:
                following = [each for each in self._successors[block] if each not in seen]
                seen.update(following)
                pending += [(each, each.start) for each in following]
        return frozenset(needs) if are_keys_live else ALL

    def _fate_of(self, part: Part) -> _Fate:
        if part.identity not in self._fates:
            root, escapes = part.root, self._storage.escapes(part.root)
            positions, overwrites, inner_uses = self._uses.changes_to_keys(part), {}, {}
            for use in self._uses.of(root):
                if use.part.place.overlaps(part.place):
                    is_around = use.is_write and use.part.place.contains(part.place)
                    if is_around and self._uses.overwrites(use, part):
                        overwrites[use.position] = use
                    # A write to another element, or a late one, neither needs the part nor ends it.
                    if not is_around or use.position in overwrites:
                        positions.append(use.position)
                    if use.part.place.path and not part.place.path:
                        inner_uses[use.position] = use.part.place.path
            for position in self._unseen_uses(root) if escapes else ():
                positions.append(position)
                inner_uses.pop(position, None)
            ends = self._exits if escapes or root.kind == "inout" else self._exits_of_defers
            self._fates[part.identity] = _Fate(sorted(positions), overwrites, inner_uses, ends)
        return self._fates[part.identity]

    def _is_assigned_at_once(self, point: _Point, overwrites: dict[int, Use]) -> bool:
        """A view may be read with no event. But none is between a call and its assignment."""
        call, write = point.node, overwrites.get(point.position + 1)
        if not isinstance(call, ast.Call) or self._storage.builtin_of(call) or write is None:
            return False
        return isinstance(write.owner, ast.Assignment) and write.owner.value is call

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
