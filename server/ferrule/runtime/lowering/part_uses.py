"""The usage of a function, made finer for `dead_parts.py`: elements are told apart by their keys.

A *key* is an index of an array or a `Vec`, or the key of a `HashMap`. To usage, `rows.set(i, x)`
reads and writes all of `rows`. Here it is a write of the part `rows[i]`, as `rows[i] = x` is.
"""

from collections import defaultdict
from typing import NamedTuple

from ferrule.runtime.copy_on_write import is_bulky
from ferrule.runtime.lowering.remnants import LENGTH, Needs
from ferrule.runtime.lowering.storage import Storage
from ferrule.runtime.values import position_of
from ferrule.semantic.model.aliasing import is_repeatable, receiver_of, types_within
from ferrule.semantic.model.members import builtin_fields, fields_of, is_record, maybe_payload
from ferrule.semantic.model.places import ELEMENT, PAYLOAD, POINTEE, Place, route_to
from ferrule.semantic.model.symbols import FunctionSymbol, Local, TypeSymbol
from ferrule.semantic.model.types import STRING, Type
from ferrule.semantic.typecheck.generics import is_format
from ferrule.semantic.usage.events import Event, Kind
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants, unparenthesized

_KEYS = "#keys"
"""The step to the keys of a `HashMap`, without its values."""
_READS_ELEMENT = ("Vec.at", "Vec.get", "Vec.last", "HashMap.get", "HashMap.get_or")
_WRITES_ELEMENT = ("Vec.set", "HashMap.insert")
_LITERALS = (ast.IntegerLiteral, ast.StringLiteral, ast.CharacterLiteral, ast.BooleanLiteral)
_COMPOUNDS = (
    *(ast.FieldAccess, ast.Index, ast.Parenthesized),
    *(ast.RecordLiteral, ast.FieldInitializer, ast.ArrayLiteral),
)


class Part(NamedTuple):
    root: Local
    place: Place
    keys: tuple[ast.Expression, ...] = ()
    spellings: tuple[object, ...] = ()
    """For each key, something that is equal for keys that are worked out alike, or else None."""
    needs: Needs = frozenset()
    """What must be left of it when it is vacated: see `remnants.py`."""

    @property
    def identity(self) -> object:
        return self.place, self.spellings


class Use(NamedTuple):
    position: int
    part: Part
    is_write: bool
    """Whether it gives the part a value, and doesn't look at the old one."""
    owner: ast.Node | None = None
    """The assignment or the call that writes."""


def steps_to(storage: Storage, part: Part) -> tuple[list[int | ast.Expression], Type] | None:
    """The position or the key of each step to the part, and its type, if it can be vacated."""
    steps: list[int | ast.Expression] = []
    type, keys = storage.concrete(part.root.type), list(part.keys)
    for step in part.place.path:
        if step == ELEMENT and keys and type.parts:
            steps.append(keys.pop(0))
            type = type.parts[-1]
        elif step == PAYLOAD and maybe_payload(type):
            steps.append(1)
            type = type.parts[0]
        elif step in fields_of(type):
            steps.append(position_of(step, type))
            type = fields_of(type)[step]
        else:
            return None
    return steps, type


class PartUses:
    def __init__(self, storage: Storage) -> None:
        self._storage = storage
        self._analysis = storage.analysis
        self._usage = storage.usage
        # The reads that may leave a second reference to something bulky.
        self.sources: list[Use] = []
        self.assignments: dict[ast.Node, ast.Assignment] = {}
        self._receivers: dict[ast.Node, tuple[str, ast.Call]] = {}
        # The step to all that is asked of each of these collections.
        self._measured = dict.fromkeys(storage.measured, LENGTH)
        self._uses: defaultdict[Local, list[Use]] = defaultdict(list)
        self._written: defaultdict[Local, dict[object, Part]] = defaultdict(dict)
        # What keys read, each with the positions from its key to the write that this is for.
        self._in_keys: defaultdict[object, list[tuple[Place, range]]] = defaultdict(list)
        # A read is listed where it ends, yet it takes the value that was there at its start.
        self._long_reads: defaultdict[object, list[range]] = defaultdict(list)
        for node in self._usage.graph.spans:
            self._note_node(node)
        for position, event in enumerate(self._usage.graph.events):
            place = event.place
            if place and isinstance(root := place.root, Local) and storage.may_vacate(root):
                self._note_event(position, event, root, place)

    def of(self, root: Local) -> list[Use]:
        return self._uses[root]

    def parts_around(self, source: Use) -> list[Part]:
        """The parts that may hold what `source` reads, or a piece of it, outermost first."""
        root, place = source.part.root, source.part.place
        lengths = range(len(place.path) + 1)
        around = [Part(root, Place(root, place.path[:length])) for length in lengths]
        written = [part for part in self._written[root].values() if part.place.overlaps(place)]
        parts = {part.identity: part for part in around + written if self._is_worthwhile(part)}
        return sorted(parts.values(), key=lambda part: len(part.place.path))

    def overwrites(self, write: Use, part: Part) -> bool:
        """Whether a write to a place around the part is sure to replace it."""
        given = write.part
        if None in given.spellings or given.spellings != part.spellings[: len(given.keys)]:
            return False
        start = self._usage.during(given.keys[0])[0] if given.keys else write.position
        is_rekeyed = any(start <= at < write.position for at in self.changes_to_keys(given))
        return not is_rekeyed and not any(
            write.position in at for at in self._long_reads[part.root]
        )

    def places_in_keys(self, part: Part) -> list[Place]:
        return [
            each.place for key in part.keys for each in self._usage.events_in(key) if each.place
        ]

    def is_held_by_key(self, place: Place, position: int) -> bool:
        """To vacate an element, its key is worked out again, at any point up to its write."""
        return any(
            position in at and read.overlaps(place) for read, at in self._in_keys[place.root]
        )

    def changes_to_keys(self, part: Part) -> list[int]:
        places = self.places_in_keys(part)
        return [
            position
            for position, (kind, place, _, _) in enumerate(
                self._usage.graph.events if places else ()
            )
            if (kind is Kind.WRITE or kind is Kind.DECLARE) and place
            if any(map(place.overlaps, places))
        ]

    def _is_worthwhile(self, part: Part) -> bool:
        route = steps_to(self._storage, part)
        return route is not None and is_bulky(route[1]) and None not in part.spellings

    def _note_node(self, node: ast.Node) -> None:
        if isinstance(node, ast.Assignment):
            self.assignments[node.target] = node
        elif isinstance(node, ast.Call) and (receiver := receiver_of(self._analysis, node)):
            method = self._analysis.symbol_of(node.callee)
            assert isinstance(method, FunctionSymbol)
            self._receivers[receiver] = method.full_name, node
            if method.full_name == "HashMap.contains_key":
                self._measured[receiver] = _KEYS
        elif isinstance(node, ast.Check):
            # A trap shows the context as it was before the checked value ran.
            during = range(*self._usage.during(node))
            for field in node.context:
                for event in self._usage.events_in(field.value):
                    self._long_reads[event.place and event.place.root].append(during)

    def _note_event(self, position: int, event: Event, root: Local, place: Place) -> None:
        kind, _, node, _ = event
        method, call = self._receivers.get(node, ("", None))
        owner = call if method in _WRITES_ELEMENT else self.assignments.get(node)
        if place.is_behind_view:
            view = Place(root, place.path[: place.path.index(POINTEE)])
            self._note_read(position, node, Part(root, view))
        elif kind is Kind.DECLARE:
            is_new = not self._storage.is_boxed(root)
            self._uses[root].append(Use(position, Part(root, place), is_new))
            if self._is_copy_of_collections(position, root):
                self.sources.append(self._uses[root][-1])
        elif owner is None:
            place = place.then(ELEMENT) if method in _READS_ELEMENT else place
            part = Part(root, self._asked(place, node))
            self._note_read(position, node, part)
            is_kept = kind is not Kind.WRITE and kind is not Kind.CAPTURE
            if is_kept and node not in self._measured and self._may_be_bulky(node):
                self.sources.append(self._uses[root][-1])
        elif kind is Kind.WRITE:
            assert isinstance(node, ast.Expression)
            keys = [step.index for step in route_to(node) if isinstance(step, ast.Index)]
            if isinstance(owner, ast.Call):
                place, keys = place.then(ELEMENT), [*keys, owner.arguments[0]]
            part = Part(root, place, tuple(keys), tuple(map(self._spelling, keys)))
            self._uses[root].append(Use(position, part, True, owner))
            if self._is_worthwhile(part):
                self._written[root].setdefault(part.identity, part)
                for key in keys:
                    self._note_key(key, position)

    def _note_key(self, key: ast.Expression, write: int) -> None:
        held = range(self._usage.during(key)[0], write + 1)
        for _, read, node, _ in self._usage.events_in(key):
            if read is not None:
                self._in_keys[read.root].append((self._asked(read, node), held))

    def _asked(self, place: Place, node: ast.Node) -> Place:
        return place.then(self._measured[node]) if node in self._measured else place

    def _is_copy_of_collections(self, position: int, local: Local) -> bool:
        """Whether this declares a record that may share collections and can't change them."""
        type = self._storage.concrete(local.type)
        if local.is_mutable or position not in self._usage.graph.sources or not is_record(type):
            return False
        return any(
            part is not STRING and "len" in builtin_fields(part) for part, _ in types_within(type)
        )

    def _note_read(self, position: int, node: ast.Node, part: Part) -> None:
        self._uses[part.root].append(Use(position, part, False))
        span = self._usage.graph.spans.get(node)
        if (
            span is not None
            and span.start < position
            and isinstance(node, ast.Index | ast.FieldAccess)
        ):
            self._long_reads[part.root].append(range(span.start, position))

    def _may_be_bulky(self, node: ast.Node) -> bool:
        """`node` is an expression, or a name that a pattern binds."""
        bound = self._analysis.definitions.get(node) if isinstance(node, ast.Name) else None
        type = bound.type if isinstance(bound, Local) else self._analysis.type_of(node)
        return is_bulky(self._storage.concrete(type))

    def _spelling(self, key: ast.Expression) -> object:
        """None unless the key depends only on variables that change by name, and does nothing."""
        for _, place, _, _ in self._usage.events_in(key):
            if place and (self._usage.exposure(place.root) or place.root in self._storage.deferred):
                return None
        spelling: list[object] = []
        for node in descendants(unparenthesized(key)):
            if isinstance(node, ast.Name):
                detail: object = node.text, self._analysis.definitions.get(node)
            elif isinstance(node, _LITERALS):
                detail = node.value
            elif isinstance(node, ast.Binary | ast.Unary):
                detail = node.operator
            elif isinstance(node, _COMPOUNDS) or self._is_plain_call(node):
                detail = None
            else:
                return None
            spelling.append((type(node), self._analysis.types.get(node), detail))
        return tuple(spelling)

    def _is_plain_call(self, node: ast.Node) -> bool:
        """Whether it is a cast, or a built-in whose result depends only on its arguments."""
        if not isinstance(node, ast.Call):
            return False
        if builtin := self._storage.builtin_of(node):
            return is_format(builtin) or is_repeatable(self._analysis, node)
        return isinstance(self._analysis.symbol_of(node.callee), TypeSymbol)
