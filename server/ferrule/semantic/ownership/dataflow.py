"""Carries a set of facts forward along every path through the usage events.

A fact holds at an event if it holds on some path to it. The sets only grow from one round of a loop
to the next, so whatever a subclass notes on the way is true of some path.
"""

from collections.abc import Hashable
from typing import Generic, TypeVar

from ferrule.semantic.usage.events import Block, Event, Graph, Kind
from ferrule.syntax import ast

Fact = TypeVar("Fact", bound=Hashable)


class ForwardFlow(Generic[Fact]):
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        # The functions, closures and `defer`s that are running, innermost last.
        self.running: list[ast.Node] = []
        self._outcomes: dict[ast.Node, dict[frozenset[Fact], frozenset[Fact]]] = {}

    def step(self, position: int, event: Event, facts: frozenset[Fact]) -> frozenset[Fact]:
        """The facts after an event."""
        raise NotImplementedError

    def give_back(self, value: ast.Expression, facts: frozenset[Fact]) -> None:
        """The innermost function returns this value."""

    def next_turn(self, facts: frozenset[Fact]) -> frozenset[Fact]:
        """The facts that go from the end of a loop's body back to its head."""
        return facts

    def run_all(self) -> None:
        """Runs each live body, outermost first, unless it has run inside another by then."""
        dead: list[ast.Node] = []
        for owner in reversed(self.graph.bodies):
            span = self.graph.spans.get(owner)
            if span and not span.block.is_reachable:
                dead.append(owner)
            is_dead = dead and dead[-1].start <= owner.start < dead[-1].end
            if owner not in self._outcomes and not is_dead:
                self.run(owner, frozenset())

    def run(self, owner: ast.Node, facts: frozenset[Fact]) -> frozenset[Fact]:
        """The facts after a body that starts with these."""
        outcomes = self._outcomes.setdefault(owner, {})
        if facts not in outcomes and owner not in self.running:
            self.running.append(owner)
            outcomes[facts] = self._settle(owner, facts)
            self.running.pop()
        return outcomes.get(facts, facts)

    def run_apart(self, function: ast.Node, facts: frozenset[Fact]) -> frozenset[Fact]:
        """As `run`, for a closure, in a flow where no fact's fate depends on another.

        One run for each fact is less than one for each set of them, once closures nest.
        """
        if not isinstance(function, ast.Closure):
            return facts
        is_nested = len(self.running) > 1
        starts = [frozenset(), *[frozenset([each]) for each in facts]] if is_nested else [facts]
        after = frozenset[Fact]().union(*[self.run(function, each) for each in starts])
        return frozenset([each for each in after if not self.ends_with(function, each)])

    def ends_with(self, closure: ast.Closure, fact: Fact) -> bool:
        """Whether the fact is about one of the closure's own variables."""
        return False

    def _settle(self, owner: ast.Node, facts: frozenset[Fact]) -> frozenset[Fact]:
        entry, exits, blocks = self.graph.bodies[owner]
        blocks = [block for block in blocks if block.is_reachable]
        before: dict[Block, frozenset[Fact]] = {}
        after: dict[Block, frozenset[Fact]] = {}
        has_changed = True
        while has_changed:
            has_changed = False
            for block in blocks:
                joined = facts if block is entry else before.get(block, frozenset())
                for other in block.predecessors:
                    given = after.get(other, frozenset())
                    joined |= given if other.number < block.number else self.next_turn(given)
                if before.get(block) != joined:
                    before[block], after[block] = joined, self._through(block, joined)
                    has_changed = True
        return frozenset[Fact]().union(*[after.get(block, ()) for block in exits])

    def _through(self, block: Block, facts: frozenset[Fact]) -> frozenset[Fact]:
        for position in range(block.start, block.end):
            event = self.graph.events[position]
            if event.kind is Kind.RUN_DEFERRED:
                facts = self.run(event.node, facts)
            else:
                facts = self.step(position, event, facts)
        if (value := self.graph.results.get(block)) is not None:
            self.give_back(value, facts)
        return facts
