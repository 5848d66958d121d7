"""Finds the uses of values that may have been moved.

The facts are the moves that nothing has undone. A `defer` runs where its block is left, and a
closure at each call that is handed it. In

    defer close(file);  if done { close(file); }

the second `close` runs first, so the finding is in the `defer`.

Unlike a `Place`, a *part* tells elements apart: its path has an index that is a literal or an
unchanging variable, and None for any other, which is never known to be the same element again.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.members import capability_effect, fields_of, is_record
from ferrule.semantic.model.places import ELEMENT, POINTEE, Place, place_of, route_to
from ferrule.semantic.model.symbols import FunctionSymbol, Local
from ferrule.semantic.model.types import ArrayType, Type, ViewType
from ferrule.semantic.ownership.copying import moves
from ferrule.semantic.ownership.dataflow import ForwardFlow
from ferrule.semantic.ownership.handovers import Handovers
from ferrule.semantic.ownership.loans import arguments_of, outcomes_of
from ferrule.semantic.ownership.traits import DECLARED_MOVE, declared_ownership, traits_of
from ferrule.semantic.usage.binders import binders
from ferrule.semantic.usage.events import Event, Kind
from ferrule.semantic.usage.queries import usage_of
from ferrule.syntax import ast
from ferrule.syntax.walk import children, descendants, unparenthesized

Path = tuple[str | int | Local | None, ...]

_MOST_MOVES = 8
"""Further moves of one part change no verdict, and keeping them would take quadratic time."""


class Move(NamedTuple):
    node: ast.Node
    """The expression that is given away, or the name that a pattern binds."""
    value: ast.Expression
    """What to clone instead: that expression, or the pattern's subject."""
    type: Type
    is_strict: bool
    """Whether only the strict lints count it."""


class Moved(NamedTuple):
    variable: Local
    path: Path
    move: Move
    is_of_earlier_turn: bool = False


class MoveFlow(ForwardFlow[Moved]):
    def __init__(self, analysis: Analysis, handovers: Handovers, is_strict: bool) -> None:
        super().__init__(usage_of(analysis).graph)
        self._analysis = analysis
        self._handovers = handovers
        self._is_strict = is_strict
        self._called = set[ast.Closure]().union(
            *handovers.reached.values(), *handovers.returned.values()
        )
        self._spent = spent_capabilities(analysis)
        # The sequences that are counted or emptied, which needs none of their elements.
        self._shallow = {
            node.value
            for node in analysis.types
            if isinstance(node, ast.FieldAccess)
            and node.field.text in ("len", "clear")
            and node.field.text not in fields_of(analysis.type_of(node.value))
        }
        self._repeated = {
            node.value
            for node, type in analysis.types.items()
            if isinstance(node, ast.RepeatLiteral)
            and isinstance(type, ArrayType)
            and type.length > 1
        }
        self._destructured = {
            site.subject
            for site in analysis.match_sites
            if site.kind == "const" and is_record(site.type) and _is_whole(site.patterns)
        }
        self._indexes = {
            name: indexes
            for site in analysis.match_sites
            for pattern in site.patterns
            for name, indexes in _indexes_bound(analysis, pattern, ())
        }
        # The array or `Vec` of which each loop's variable is an element.
        self._walked = {
            analysis.definitions.get(node.name): node.iterable
            for node in analysis.types
            if isinstance(node, ast.For)
        }
        self._twins = _twins(analysis)
        self.uses: defaultdict[ast.Node, set[Moved]] = defaultdict(set)
        # For a use in a closure, the first call or `return` that was seen to lead to it.
        self.callers: dict[ast.Node, ast.Node] = {}
        self._calls: list[ast.Node] = []
        # The moves out of `inout` parameters that still hold when their function ends.
        self.not_put_back: dict[Move, Local] = {}
        # The moves by patterns out of a record, each with a later use of what they left in it.
        self.incomplete: dict[Move, ast.Node] = {}
        self._given_away: set[Local] = set()

    def run(self, owner: ast.Node, facts: frozenset[Moved]) -> frozenset[Moved]:
        after = super().run(owner, facts)
        if isinstance(owner, ast.FunctionDeclaration | ast.Closure):
            for each in filter(self._is_taken, after):
                if each.variable.kind == "inout" and owner.start <= each.variable.start < owner.end:
                    self.not_put_back[each.move] = each.variable
        return after

    def ends_with(self, closure: ast.Closure, fact: Moved) -> bool:
        return closure.start <= fact.variable.start < closure.end

    def step(self, position: int, event: Event, facts: frozenset[Moved]) -> frozenset[Moved]:
        kind, place, node, _ = event
        if kind is Kind.CALL:
            if isinstance(node, ast.Call) and self._spent:
                self._use_lent_capabilities(node, facts)
            return self._call(node, facts)
        if place is None or not isinstance(variable := place.root, Local):
            return facts
        if kind is Kind.CAPTURE:
            if isinstance(node, ast.Closure) and node not in self._called:
                self.run_apart(node, facts)  # Nothing is seen to call it, so only its uses count.
            return facts
        if kind is Kind.DECLARE:
            return _without(variable, facts)
        is_bound = kind is not Kind.WRITE and position in self.graph.sources
        value = self.graph.sources[position].value if is_bound else node
        assert isinstance(value, ast.Expression)
        path = self._path(place, value, self._indexes.get(node, ()) if is_bound else ())
        own = [each for each in facts if each.variable is variable]
        if kind is Kind.WRITE:
            self._use(node, [m for m in own if len(m.path) < len(path) and _meet(m.path, path)])
            return facts.difference([each for each in own if _may_restore(path, each.path)])
        if not is_bound:  # The subject of a pattern has been read already.
            if node in self._shallow:
                own = [each for each in own if len(each.path) <= len(path)]
            self._use(node, [each for each in own if _meet(each.path, path)])
            self._note_incomplete(own, node, path)
        if kind is Kind.MOVE and (move := self._move(node, value)):
            if is_bound and value in self._destructured:
                path = path[: len(path) - len(self.graph.sources[position].path)]
            moved = Moved(variable, path, move)
            self._given_away.add(variable)
            if node in self._repeated:
                self._use(node, [moved])
            if sum(each.path == path for each in own) < _MOST_MOVES:
                return facts | {moved, *self._out_of_array(moved), *self._out_of_twins(moved)}
        return facts

    def give_back(self, value: ast.Expression, facts: frozenset[Moved]) -> None:
        self._calls.append(value)
        for closure in self._handovers.returned.get(value, ()):
            self.run_apart(closure, facts)
        self._calls.pop()

    def next_turn(self, facts: frozenset[Moved]) -> frozenset[Moved]:
        return frozenset([each._replace(is_of_earlier_turn=True) for each in facts])

    def _is_taken(self, moved: Moved) -> bool:
        """No pattern borrows, so one whose name is only looked at leaves the caller's value be."""
        node, value = moved.move.node, moved.move.value
        bound = self._analysis.definitions.get(node) if isinstance(node, ast.Name) else None
        return node is value or bound in self._given_away

    def _use(self, node: ast.Node, found: list[Moved]) -> None:
        if found:
            self.uses[node].update(found)
            if self._calls:
                self.callers.setdefault(node, self._calls[0])

    def _note_incomplete(self, own: list[Moved], node: ast.Node, path: Path) -> None:
        for _, taken, move, _ in own:
            if move.node is not move.value and _are_other_fields(taken, path):
                self.incomplete.setdefault(move, node)

    def _use_lent_capabilities(self, call: ast.Call, facts: frozenset[Moved]) -> None:
        """The callee uses those that it borrows, and a later argument may have spent one."""
        for argument in arguments_of(self._analysis, call):
            if capability_effect(self._analysis.type_of(argument)) and argument not in self._spent:
                variable = self._analysis.symbol_of(argument)
                self._use(argument, [each for each in facts if each.variable is variable])

    def _call(self, node: ast.Node, facts: frozenset[Moved]) -> frozenset[Moved]:
        if node not in self._handovers.reached:
            return facts
        reached = self._handovers.variables_reached(node)
        seen = frozenset([each for each in facts if each.variable in reached])
        self._calls.append(node)
        after = self._handovers.run(node, seen, self.run_apart)
        self._calls.pop()
        counts = Counter([(each.variable, each.path) for each in seen & after])
        new = [each for each in after if counts[each.variable, each.path] < _MOST_MOVES]
        return (facts - seen).union(seen & after, new)

    def _move(self, node: ast.Node, value: ast.Expression) -> Move | None:
        analysis = self._analysis
        bound = analysis.definitions.get(node) if isinstance(node, ast.Name) else None
        type = (
            bound.type if isinstance(bound, Local) and node is not value else analysis.type_of(node)
        )
        if capability_effect(type):
            return Move(node, value, type, False) if node in self._spent else None
        is_declared = bool(traits_of(type) & DECLARED_MOVE)
        if node in analysis.discarded or not (is_declared or (self._is_strict and moves(type))):
            return None
        route = [analysis.types.get(each) for each in route_to(value)]
        owners = route[:-1] if node is value else route
        if any(isinstance(each, ViewType) for each in owners):
            return None  # A view owns none of what it shows.
        if not is_declared and "copy" in map(declared_ownership, owners):
            return None
        return Move(node, value, type, not is_declared)

    def _out_of_array(self, moved: Moved) -> Iterator[Moved]:
        """A loop only borrows its array, until the body gives an element away."""
        array = self._walked.get(moved.variable)
        place = place_of(self._analysis, array) if array else None
        if array and place and isinstance(place.root, Local) and not self._is_in_view(array):
            path = (*self._path(place, array), None, *moved.path)
            yield Moved(place.root, path, moved.move)

    def _out_of_twins(self, moved: Moved) -> Iterator[Moved]:
        for twin, inward, outward in self._twins.get(moved.variable, ()):
            if _meet(moved.path, outward):
                yield Moved(twin, (*inward, *moved.path[len(outward) :]), moved.move)

    def _is_in_view(self, node: ast.Expression) -> bool:
        return any(isinstance(self._analysis.types.get(s), ViewType) for s in route_to(node))

    def _path(self, place: Place, node: ast.Expression, bound_at: Path = ()) -> Path:
        """`bound_at` has the further indexes that an array pattern leads to."""
        if place.is_exact:
            return place.path
        indexes = [each.index for each in route_to(node) if isinstance(each, ast.Index)]
        keys = iter([*map(self._key_of, indexes), *bound_at])
        return tuple([next(keys, None) if s in (ELEMENT, POINTEE) else s for s in place.path])

    def _key_of(self, index: ast.Expression) -> int | Local | None:
        index = unparenthesized(index)
        if isinstance(index, ast.IntegerLiteral):
            return index.value
        symbol = self._analysis.symbol_of(index)
        return symbol if isinstance(symbol, Local) and not symbol.is_mutable else None


def spent_capabilities(analysis: Analysis) -> set[ast.Node]:
    """The arguments of `cap move` parameters."""
    usage = usage_of(analysis)
    headers: dict[object, list[ast.Signature]] = {}
    for position, (value, path) in usage.graph.sources.items():
        kind, place, _, _ = usage.graph.events[position]
        if kind is Kind.DECLARE and place and not path and not usage.is_written(place.root):
            headers[place.root] = list({*_headers_of(analysis, value, headers)})
    spent: set[ast.Node] = set()
    for node in analysis.types:
        if isinstance(node, ast.Call):
            for header in _headers_of(analysis, node.callee, headers):
                pairs = zip(header.parameters, node.arguments, strict=False)
                spent.update(*[outcomes_of(given) for each, given in pairs if each.is_move])
    return spent


def _headers_of(
    analysis: Analysis, value: ast.Expression, variables: Mapping[object, list[ast.Signature]]
) -> Iterator[ast.Signature]:
    """Those of the functions that a value is seen to be. Its type doesn't say `cap move`."""
    for outcome in outcomes_of(value):
        symbol = analysis.symbol_of(outcome)
        if isinstance(outcome, ast.Closure):
            yield outcome.signature
        elif isinstance(symbol, FunctionSymbol):
            yield symbol.declaration.signature
        else:
            yield from variables.get(symbol, ())


def _twins(analysis: Analysis) -> dict[Local, list[tuple[Local, Path, Path]]]:
    """The names that share a value, as both do in `whole as Pair { left, .. }`.

    Each has the other, with the path to what they share: first in the other, then in itself.
    """
    twins = defaultdict[Local, list[tuple[Local, Path, Path]]](list)
    patterns = [pattern for site in analysis.match_sites for pattern in site.patterns]
    for node in [each for pattern in patterns for each in descendants(pattern)]:
        if isinstance(node, ast.AsPattern):
            whole = analysis.definitions.get(node.name)
            for name, steps, is_in_view in binders(analysis, node.pattern):
                part = analysis.definitions[name]
                path = tuple([None if step == ELEMENT else step for step in steps])
                if isinstance(whole, Local) and isinstance(part, Local) and not is_in_view:
                    twins[part].append((whole, path, ()))
                    twins[whole].append((part, (), path))
    return twins


def _indexes_bound(
    analysis: Analysis, node: ast.Node, indexes: Path
) -> Iterator[tuple[ast.Node, Path]]:
    """Each name in a pattern, with the index of each element on the way to it."""
    type = analysis.types.get(node)
    if isinstance(node, ast.ArrayPattern) and isinstance(type, ArrayType):
        after_rest = type.length - len(node.suffix)
        for index, part in [*enumerate(node.prefix), *enumerate(node.suffix, after_rest)]:
            yield from _indexes_bound(analysis, part, (*indexes, index))
    elif isinstance(node, ast.Name):
        yield node, indexes
    else:
        for child in children(node):
            yield from _indexes_bound(analysis, child, indexes)


def _is_whole(patterns: list[ast.Pattern]) -> bool:
    return all(isinstance(each, ast.ConstructorPattern) and not each.has_rest for each in patterns)


def _meet(first: Path, second: Path) -> bool:
    """Whether one of the parts is known to hold the other."""
    return all(a == b and a is not None for a, b in zip(first, second, strict=False))


def _are_other_fields(first: Path, second: Path) -> bool:
    """Whether the paths part at a record."""
    for a, b in zip(first, second, strict=False):
        if a != b or a is None:
            return isinstance(a, str)
    return False


def _may_restore(written: Path, moved: Path) -> bool:
    return len(written) <= len(moved) and all(
        a == b or not (isinstance(a, str) or (isinstance(a, int) and isinstance(b, int)))
        for a, b in zip(written, moved, strict=False)
    )


def _without(variable: Local, facts: frozenset[Moved]) -> frozenset[Moved]:
    """A variable that is declared anew is whole, and as an index it names another element."""
    return frozenset(
        each._replace(path=tuple([None if step is variable else step for step in each.path]))
        if variable in each.path
        else each
        for each in facts
        if each.variable is not variable
    )
