"""Lays events out in blocks, and joins the blocks along branches, loops and jumps.

The *ends* are the blocks that control may have just left. Starting a block joins them.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from ferrule.semantic.model.places import Place
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.usage.events import Block, Body, Event, Graph, Kind, Source
from ferrule.syntax import ast

Ends = list[Block]


class _Loop:
    def __init__(self, head: Block, deferred_count: int) -> None:
        self.head = head
        self.breaks: Ends = []
        self.deferred_count = deferred_count


class GraphBuilder:
    def __init__(self) -> None:
        self.graph = Graph()
        self.block = Block(-1, 0, [])
        # The `defer`s that are waiting, oldest first.
        self.deferred: list[ast.Defer] = []
        self._loops: list[_Loop] = []
        self._exits: Ends = []
        self._blocks: list[Block] = []

    def emit(self, kind: Kind, place: Place | None, node: ast.Node, reach: int = 0) -> None:
        self.graph.events.append(Event(kind, place, node, reach))
        self.block.end += 1

    def note_source(self, source: Source | None) -> None:
        """Says where the value of the next event comes from."""
        if source is not None:
            self.graph.sources[len(self.graph.events)] = source

    def start_block(self, ends: Ends) -> None:
        """With no ends, the new block is dead code."""
        graph = self.graph
        live = [end for end in ends if end.is_reachable] or ends
        self.block = Block(len(graph.blocks), len(graph.events), list(dict.fromkeys(live)))
        graph.blocks.append(self.block)
        self._blocks.append(self.block)

    @contextmanager
    def body(self, owner: ast.Node) -> Iterator[None]:
        outer = self.block, self.deferred, self._loops, self._exits, self._blocks
        self.deferred, self._loops, self._exits, self._blocks = [], [], [], []
        self.start_block([])
        entry = self.block
        entry.is_reachable = True
        yield
        self.graph.bodies[owner] = Body(entry, [*self._exits, self.block], self._blocks)
        self.block, self.deferred, self._loops, self._exits, self._blocks = outer

    @contextmanager
    def captured_body(self, owner: ast.Closure | ast.Defer) -> Iterator[None]:
        events = self.graph.events
        start = len(events)
        with self.body(owner):
            yield
        self.start_block([self.block])
        for root in dict.fromkeys([each.place.root for each in events[start:] if each.place]):
            if isinstance(root, Local) and root.start < owner.start:
                self.emit(Kind.CAPTURE, Place(root), owner)

    @contextmanager
    def loop(self) -> Iterator[Ends]:
        """Yields the list of ends that leave the loop. The end of its body goes round again."""
        self.start_block([self.block])
        loop = _Loop(self.block, len(self.deferred))
        self._loops.append(loop)
        yield loop.breaks
        self.jump_in_loop(is_break=False)
        self._loops.pop()
        loop.head.loop_end = len(self.graph.events)
        self.start_block(loop.breaks)

    def jump_in_loop(self, is_break: bool) -> None:
        if self._loops:
            loop = self._loops[-1]
            self.run_deferred(loop.deferred_count)
            if self.block.is_reachable:
                (loop.breaks if is_break else loop.head.predecessors).append(self.block)
        self.start_block([])

    def leave_body(self) -> None:
        self.run_deferred(0)
        self._exits.append(self.block)
        self.start_block([])

    def run_deferred(self, kept_count: int) -> None:
        for statement in reversed(self.deferred[kept_count:]):
            self.emit(Kind.RUN_DEFERRED, None, statement)
