"""Facts as pointers into the tree, and the index that finds those about one variable.

A *fact* holds over a stretch of a function. A *spot* is a chain of all the facts that hold at some
point. A *root* is a variable, whichever its version, by which a fact is found. In

    if n > 9 { return 0; }   const half = n / 2;   f(half);

the spot of `f(half)` has "`n > 9` is false", with the root `n`, and "`half` is `n / 2`".
"""

from bisect import bisect_right
from collections.abc import Collection, Sequence
from operator import itemgetter

from ferrule.semantic.model.analysis import MatchSite
from ferrule.semantic.model.symbols import Local
from ferrule.syntax import ast

Roots = Collection[object]


class Fact:
    """A message points at `node`. `time` orders the facts, and `size` counts their names."""

    __slots__ = ("node", "roots", "size", "time")

    def __init__(self, node: ast.Node, roots: Roots, size: int) -> None:
        self.node = node
        self.roots = roots
        self.size = size
        self.time = 0

    def defines(self, root: object) -> bool:
        return False


class Outcome(Fact):
    """A condition was true, or it was false."""

    __slots__ = ("condition", "is_true")

    def __init__(self, condition: ast.Expression, is_true: bool, roots: Roots, size: int) -> None:
        self.node = self.condition = condition
        self.roots = roots
        self.size = size
        self.time = 0
        self.is_true = is_true


class Definition(Fact):
    """A `const` equals its initialiser, or a `for` counts through a range."""

    __slots__ = ("local", "value")

    def __init__(self, local: Local, value: ast.Expression, roots: Roots, size: int) -> None:
        super().__init__(value, roots, size)
        self.local = local
        self.value = value

    def defines(self, root: object) -> bool:
        return root is self.local


class Counter(Definition):
    __slots__ = ()


class Matched(Fact):
    """An arm's pattern matched, and bound `locals`."""

    __slots__ = ("site", "arm", "locals")

    def __init__(self, site: MatchSite, arm: int, locals: list[Local], roots: Roots) -> None:
        super().__init__(site.patterns[arm], [*roots, *locals], len(roots))
        self.site = site
        self.arm = arm
        self.locals = locals

    def defines(self, root: object) -> bool:
        return root in self.locals


class Passed(Fact):
    """An arm wasn't taken: its pattern didn't match, or its guard was false."""

    __slots__ = ("site", "arm")

    def __init__(self, site: MatchSite, arm: int, roots: Roots) -> None:
        super().__init__(site.patterns[arm], roots, len(roots))
        self.site = site
        self.arm = arm


class Either(Fact):
    """One of two paths was taken, and so all the facts along it hold."""

    __slots__ = ("paths",)

    def __init__(self, node: ast.Node, paths: tuple[Sequence[Fact], Sequence[Fact]]) -> None:
        facts = [*paths[0], *paths[1]]
        roots = dict.fromkeys([root for fact in facts for root in fact.roots])
        super().__init__(node, roots, sum([fact.size + 1 for fact in facts]))
        self.paths = paths


class Spot:
    """The newest fact that holds at some point, on top of the spot that has all the others."""

    __slots__ = ("fact", "below", "time")

    def __init__(self, fact: Fact | None, below: "Spot | None", time: int) -> None:
        self.fact = fact
        self.below = below
        self.time = time


Layer = tuple[Fact, "Layer | None", int]
"""A fact about one root, the layer below it, and how many there are."""

_TIME = itemgetter(0)


class FactStack:
    """The facts at the point that a walk has got to. It remembers how it stood at each spot."""

    def __init__(self) -> None:
        self.spot = Spot(None, None, 0)
        self.layers: dict[object, Layer | None] = {}
        self._time = 0
        self._history: dict[object, list[tuple[int, Layer | None]]] = {}

    def push(self, fact: Fact) -> None:
        time = self._time = self._time + 1
        fact.time = fact.time or time
        self.spot = Spot(fact, self.spot, time)
        layers, history = self.layers, self._history
        for root in fact.roots:
            below = layers.get(root)
            layer = layers[root] = fact, below, below[2] + 1 if below else 1
            history.setdefault(root, []).append((time, layer))

    def unwind(self, to: Spot) -> list[Fact]:
        """Takes off the facts that came after this spot, and returns them, oldest first."""
        spot, removed = self.spot, []
        time = self._time = self._time + 1
        while spot is not to and spot.fact is not None and spot.below is not None:
            removed.append(spot.fact)
            for root in spot.fact.roots:
                layer = self.layers[root]
                below = self.layers[root] = layer and layer[1]
                self._history[root].append((time, below))
            spot = spot.below
        self.spot = to
        return removed[::-1]

    def layer_at(self, spot: Spot, root: object) -> Layer | None:
        history = self._history.get(root, ())
        count = bisect_right(history, spot.time, key=_TIME)
        return history[count - 1][1] if count else None
