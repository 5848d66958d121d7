"""An item's tree with its text, as the rewrites read and copy it."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cached_property

from tree_sitter import Node

from ferrule.syntax.foreign.queries import CLOSURES, exposes_record, precedence_of, root_name, walk
from ferrule.syntax.foreign.writer import NEWLINE, Change, Writer, joined
from ferrule.syntax.source_map import Piece, StandIn

_WRITES = ("assignment_expression", "foreign_compound_assignment")
_STEPS = ("foreign_step", "foreign_step_statement")


class Source(Writer):
    def __init__(self, text: str, code: str, root: Node) -> None:
        super().__init__(text, code)
        self.root = root

    def text_of(self, node: Node) -> str:
        return self.text[node.start_byte : node.end_byte]

    def of(self, node: Node, changes: Iterable[Change] = ()) -> list[Piece]:
        return self.copy(*node.byte_range, changes)

    def operand(self, node: Node, above: int) -> list[Piece]:
        """A copy of `node`, in parentheses unless its precedence is higher than `above`."""
        return self.of(node) if precedence_of(node) > above else ["(", *self.of(node), ")"]

    def head(self, node: Node, above: int = -1) -> list[Piece]:
        """A copy of `node` that can stand between `if`, `while` or `match` and a body."""
        if needs_parentheses_as_head(node):
            return ["(", *self.of(node), ")"]
        return self.operand(node, above)

    def names_in(self, node: Node) -> set[str]:
        return {self.text_of(each) for each in walk(node) if each.type == "identifier"}

    def may_change(self, name: str, start: int, end: int, through_views: bool = False) -> bool:
        """Whether a variable of this name may be changed in a span. In doubt, it may."""
        changes, loans = self._changes
        places = [changes.get(name, []), loans.get(name, []) if through_views else []]
        return any(bisect_left(each, start) < bisect_left(each, end) for each in places)

    def is_assigned(self, name: str, start: int, end: int) -> bool:
        """Whether a span assigns to this name or a part of it, which a method's call may not do."""
        return any(start <= offset < end for offset in self._assignments.get(name, []))

    def after_setup(
        self, node: Node, setup: list[list[Piece]], names: set[str], rest: list[Piece]
    ) -> Change:
        """Replaces `node` with `setup` and `rest`, in a block if the new `names` could clash."""
        pieces = joined([*setup, rest], NEWLINE)
        if any(setup) and not self._may_declare_before(node, names):
            pieces = self.block(pieces)
        return replace(node, *pieces)

    @cached_property
    def closures(self) -> list[Node]:
        return [node for node in walk(self.root, CLOSURES) if node.type in CLOSURES]

    def _may_declare_before(self, node: Node, names: set[str]) -> bool:
        block = node.parent
        if block is not None and block.type == "expression_statement":
            block = block.parent
        if block is None or block.type != "block" or not self.starts_line(node.start_byte):
            return False
        places = [self._mentions.get(name, []) for name in names]
        return all(
            bisect_left(each, node.end_byte) == bisect_left(each, block.end_byte) for each in places
        )

    @cached_property
    def _mentions(self) -> dict[str, list[int]]:
        """The offsets of each word. Those in strings count too, as `say` may interpolate them."""
        places: dict[str, list[int]] = {}
        for word in re.finditer(r"\w+", self.text):
            places.setdefault(word.group(), []).append(word.start())
        return places

    @cached_property
    def _assignments(self) -> dict[str, list[int]]:
        places: dict[str, list[int]] = {}
        for node in walk(self.root):
            if node.type in (*_WRITES, *_STEPS) and (name := root_name(node.named_children[0])):
                places.setdefault(self.text_of(name), []).append(name.start_byte)
        return places

    @cached_property
    def _changes(self) -> tuple[dict[str, list[int]], dict[str, list[int]]]:
        """For each name, where it may be written to, and where it may become a `View<mut T>`.

        This errs toward a change: rewriting comes before types, so the usage pass can't be asked.
        """
        changes: dict[str, list[int]] = {}
        loans: dict[str, list[int]] = {}
        for node in walk(self.root):
            kind, table = node.type, changes
            places: list[Node] = []
            if kind in _WRITES or kind in _STEPS or kind == "inout_argument":
                places = node.named_children[:1]
            elif kind == "call_expression" and node.children[0].type == "field_expression":
                places = node.children[:1]
            elif kind in ("arguments", "field_initializer") or node.child_by_field_name("type"):
                places, table = node.named_children, loans
            for place in places:
                if name := root_name(place):
                    table.setdefault(self.text_of(name), []).append(name.start_byte)
        for offsets in (*changes.values(), *loans.values()):
            offsets.sort()
        return changes, loans


def replace(node: Node, *pieces: Piece) -> Change:
    return Change(*node.byte_range, pieces)


def respell(node: Node, text: str) -> Change:
    return replace(node, standing_for(node, text))


def standing_for(node: Node, text: str) -> StandIn:
    """New text whose diagnostics and hover belong at `node`."""
    return StandIn(text, *node.byte_range)


def insert(offset: int, *pieces: Piece) -> Change:
    return Change(offset, offset, pieces)


def around(node: Node, before: str, after: str) -> Sequence[Change]:
    return insert(node.start_byte, before), insert(node.end_byte, after)


def needs_parentheses_as_head(node: Node) -> bool:
    """A `{` there would open the body, and a leading `match` would make an `if match`."""
    first = node
    while first.child_count:
        first = first.children[0]
    return first.type in ("match", "{") or exposes_record(node)
