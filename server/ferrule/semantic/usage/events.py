"""What code does to memory, as events in a control-flow graph.

An *event* is one thing done to one place. A *block* is a run of events with no branch in it, and a
*body* is the blocks of one function, closure or `defer`. Events are listed in the order in which
they run, so all those of one expression stand side by side. This is

    var n = start;  while n > 0 { step(inout n); }

    block 0          MOVE start, DECLARE n
    block 1 <- 0, 2  READ n
    block 2 <- 1     READ n, CALL step, WRITE n
    block 3 <- 1
"""

from enum import Enum
from typing import NamedTuple

from ferrule.semantic.model.places import Place
from ferrule.syntax import ast


class Kind(Enum):
    DECLARE = "A variable gets its first value. The node is its name."
    READ = "A place is looked at where it is: by an operator, a pattern or a built-in."
    MOVE = "A place's value is given away. Whether that copies it is up to its type."
    WRITE = "A place is assigned, or an `inout` argument or receiver is copied out to it."
    BORROW = "A read-only view, which is a snapshot, is made of an array."
    LEND = "A `View<mut T>` is made of an array, which may be written from then on."
    CAPTURE = "A closure, or a `defer`, that names this variable is made. The node is that."
    CALL = "A function runs. The node is the call, or the function that `map_error` is given."
    RUN_DEFERRED = "A block is left, and the body of this `defer` runs."


class Event(NamedTuple):
    kind: Kind
    place: Place | None
    """None for a call and for deferred code, and for a write through a view that has no name."""
    node: ast.Node
    reach: int = 0
    """The ways in which it may write what it doesn't name: see `model/aliasing.py`."""


class Block:
    """Holds the events from `start` up to `end`."""

    __slots__ = ("number", "start", "end", "predecessors", "is_reachable", "loop_end")

    def __init__(self, number: int, start: int, predecessors: list["Block"]) -> None:
        self.number = number
        self.start = self.end = start
        # Each has a lower number, except those that jump back to the head of a loop.
        self.predecessors = predecessors
        self.is_reachable: bool = any(each.is_reachable for each in predecessors)
        # For the head of a loop, where the loop's events end.
        self.loop_end: int | None = None


class Body(NamedTuple):
    entry: Block
    exits: list[Block]
    blocks: list[Block]
    """In order, without those of the closures and `defer`s in it."""


class Source(NamedTuple):
    """Where a value comes from: the part at `path` of what an expression gives."""

    value: ast.Expression
    path: tuple[str, ...] = ()


class Span(NamedTuple):
    """The events of one node, with those of the closures in it, and the block where it starts."""

    block: Block
    start: int
    end: int


class Graph:
    def __init__(self) -> None:
        self.events: list[Event] = []
        self.blocks: list[Block] = []
        self.bodies: dict[ast.Node, Body] = {}
        self.spans: dict[ast.Node, Span] = {}
        # By an event's position: what a variable is given, or what a pattern takes a part of.
        # For an `inout` argument, that is the call.
        self.sources: dict[int, Source] = {}
        # The value with which a block ends its function or closure.
        self.results: dict[Block, ast.Expression] = {}
