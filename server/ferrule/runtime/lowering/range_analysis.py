"""Range analysis: the interval of each integer expression, so that most need no overflow check.

A *fact* is the interval of a variable at the point being lowered. A condition or an assignment
gives a fact, and code that may write the variable takes it away. In

    var i = 0;  while i < n { total = total + xs[i];  i = i + 1; }

the condition keeps `i` below its type's maximum, so `i + 1` needs no check.

Where a function loops, each *slot* (a `var`, or a field of one) is also *assumed* never to be
negative, so `xs[i]`, `/` and `%` can be Python's own. An assignment that may be negative *refutes*
this, and the function is lowered again without the assumption for that slot.
"""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from ferrule.language.comparisons import MIRRORED, NEGATED
from ferrule.runtime.lowering.storage import Storage
from ferrule.semantic.model.members import fields_of, is_record
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.model.types import IntegerType, Type
from ferrule.syntax import ast
from ferrule.syntax.walk import unparenthesized

Interval = tuple[int, int]
Slot = tuple[Local, str]
"""A variable with the name of a field, or with "" for itself."""

_DEEPEST_CONDITION = 4
_MOST_FACTS = 32


class Bounds:
    def __init__(self, storage: Storage, maybe_negative: Collection[Slot] | None) -> None:
        """Slots in `maybe_negative` are refuted already. If it is None, every slot is."""
        self._storage = storage
        self._usage = storage.usage
        self._maybe_negative = maybe_negative if storage.has_loop else None
        self._assumed: set[Slot] = set()
        self._negative: set[Slot] = set()
        self._of_nodes: dict[ast.Node, Interval] = {}
        self._of_constants: dict[Local, Interval] = {}
        # This is replaced and never changed, so a branch can go back to an earlier one.
        self._facts: dict[Local, Interval] = {}

    def of(self, node: ast.Expression) -> Interval:
        """The interval of an expression that has been lowered."""
        return self._of_nodes.get(unparenthesized(node)) or limits(self._storage.type_of(node))

    def record(self, node: ast.Expression, interval: Interval) -> None:
        self._of_nodes[node] = interval

    def read(self, node: ast.Expression, local: Local) -> None:
        if self._is_tracked(local):
            self._of_nodes[node] = self._current(local)

    def read_field(self, node: ast.FieldAccess) -> None:
        local, type = self._storage.analysis.symbol_of(node.value), self._storage.type_of(node)
        is_integer = isinstance(type, IntegerType) and node not in self._storage.analysis.unwrapped
        if is_integer and isinstance(local, Local) and is_record(local.type):
            self._of_nodes[node] = self._without_facts((local, node.field.text), type)

    def refuted(self) -> set[Slot]:
        return self._assumed & self._negative

    def assign(self, local: Local, value: ast.Expression) -> None:
        self.restrict(local, self.of(value))
        if local.kind == "var" and is_record(local.type):
            given = value.fields if isinstance(value, ast.RecordLiteral) else []
            natural = {field.name.text for field in given if self.of(field.value)[0] >= 0}
            self._negative.update((local, name) for name in fields_of(local.type).keys() - natural)

    def assign_field(self, target: ast.FieldAccess, value: ast.Expression) -> None:
        local = self._storage.analysis.symbol_of(unparenthesized(target.value))
        if isinstance(local, Local) and self.of(value)[0] < 0:
            self._negative.add((local, target.field.text))

    def restrict(self, local: Local, interval: Interval) -> None:
        if not self._is_tracked(local):
            return
        if not self._usage.is_written(local):
            self._of_constants[local] = interval
            return
        if interval[0] < 0:
            self._negative.add((local, ""))
        self._learn(local, interval)

    def assume(self, condition: ast.Expression, holds: bool) -> None:
        """Learns from the outcome of a condition that has just been evaluated."""
        self._assume(condition, holds, condition, _DEEPEST_CONDITION)

    @contextmanager
    def branch(self, first: ast.Node, last: ast.Node | None = None) -> Iterator[None]:
        """Surrounds code in this stretch that may not run, so nothing learnt in it is kept."""
        before = self._facts
        yield
        self._facts = before
        self.forget_written_in(first, last)

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Surrounds the lowering of an expression away from where it stands."""
        before = self._of_nodes, self._facts
        self._of_nodes = {}
        yield
        self._of_nodes, self._facts = before

    def forget_written_in(self, first: ast.Node, last: ast.Node | None = None) -> None:
        stretch = self._usage.during(first, last)
        kept = [local for local in self._facts if not self._usage.is_written(local, stretch)]
        self._facts = {local: self._facts[local] for local in kept}

    def _is_tracked(self, local: Local) -> bool:
        is_integer = isinstance(self._storage.concrete(local.type), IntegerType)
        return is_integer and self._changes_only_by_assignment(local)

    def _changes_only_by_assignment(self, local: Local) -> bool:
        return not self._storage.is_boxed(local) and local not in self._storage.passed_inout

    def _current(self, local: Local) -> Interval:
        known = self._facts.get(local) or self._of_constants.get(local)
        return known or self._without_facts((local, ""), self._storage.concrete(local.type))

    def _without_facts(self, slot: Slot, type: Type) -> Interval:
        local, (low, high) = slot[0], limits(type)
        if self._maybe_negative is None or slot in self._maybe_negative or slot in self._negative:
            return low, high
        if local.kind != "var" or not self._changes_only_by_assignment(local):
            return low, high
        self._assumed.add(slot)
        return 0, high

    def _learn(self, local: Local, interval: Interval) -> None:
        recent = list(self._facts.items())[-_MOST_FACTS:]
        self._facts = dict([*recent, (local, interval)])

    def _assume(self, node: ast.Expression, holds: bool, whole: ast.Node, depth: int) -> None:
        node = unparenthesized(node)
        if isinstance(node, ast.Unary) and depth:
            self._assume(node.operand, not holds, whole, depth - 1)
        elif isinstance(node, ast.Binary) and node.operator in NEGATED:
            operator = node.operator if holds else NEGATED[node.operator]
            self._compare(node.left, operator, node.right, whole)
            self._compare(node.right, MIRRORED[operator], node.left, whole)
        elif isinstance(node, ast.Binary) and node.operator == ("&&" if holds else "||") and depth:
            self._assume(node.left, holds, whole, depth - 1)
            self._assume(node.right, holds, whole, depth - 1)

    def _compare(
        self, name: ast.Expression, operator: str, other: ast.Expression, whole: ast.Node
    ) -> None:
        local = self._storage.analysis.symbol_of(name)
        if not isinstance(local, Local) or not self._is_tracked(local):
            return
        if self._usage.is_written(local, self._usage.during(whole)):
            return
        (low, high), (least, most) = self._current(local), self.of(other)
        if operator in ("<", "<=", "=="):
            high = min(high, most - (operator == "<"))
        if operator in (">", ">=", "=="):
            low = max(low, least + (operator == ">"))
        if operator == "!=" and least == most:
            low, high = low + (low == least), high - (high == least)
        if low <= high:
            self._learn(local, (low, high))


def limits(type: Type) -> Interval:
    """Any other type that is asked about is `Never`, for which every answer is right."""
    return (type.minimum, type.maximum) if isinstance(type, IntegerType) else (0, 0)


def is_within(inner: Interval, outer: Interval) -> bool:
    return outer[0] <= inner[0] and inner[1] <= outer[1]


def outcome(left: Interval, operator: str, right: Interval, type: IntegerType) -> Interval:
    """The interval of an operation's exact result, before that is checked or wrapped."""
    (a, b), (c, d) = left, right
    if operator == "+":
        return a + c, b + d
    if operator == "-":
        return a - d, b - c
    if operator == "*":
        return _hull(a * c, a * d, b * c, b * d)
    if operator == "/":
        if c < 0:
            return -max(-a, b), max(-a, b)
        return -(max(-a, 0) // max(c, 1)), max(b, 0) // max(c, 1)
    if operator == "%":
        largest = max(-c, d, 1) - 1
        return max(min(a, 0), -largest), min(max(b, 0), largest)
    if operator in ("<<", ">>"):
        c, d = (min(max(amount, 0), type.bits - 1) for amount in right)
        if operator == "<<":
            return _hull(a << c, a << d, b << c, b << d)
        return _hull(a >> c, a >> d, b >> c, b >> d)
    if operator == "&" and (a >= 0 or c >= 0):
        return 0, min(high for low, high in (left, right) if low >= 0)
    return (0, (1 << max(b, d).bit_length()) - 1) if a >= 0 and c >= 0 else limits(type)


def _hull(*values: int) -> Interval:
    return min(values), max(values)
