"""What must be known of a function's variables before any of it is lowered."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Mapping

from ferrule.runtime.copy_elision import (
    EACH,
    Shape,
    is_mutable_view,
    merged,
    whole_shape,
)
from ferrule.runtime.escape_analysis import has_reach
from ferrule.runtime.values import field_order
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.members import substitute
from ferrule.semantic.model.symbols import FunctionSymbol, Local, TypeParameter, TypeSymbol
from ferrule.semantic.model.types import NEVER, UNKNOWN, ErrorSet, FunctionType, Type
from ferrule.syntax import ast
from ferrule.syntax.walk import children, unparenthesized


class Survey:
    """Of one declaration, with its type arguments filled in."""

    def __init__(
        self,
        analysis: Analysis,
        root: ast.Node,
        arguments: Mapping[TypeParameter, Type],
        constants_have_reach: bool,
    ) -> None:
        self.analysis = analysis
        self._arguments = arguments
        self._constants_have_reach = constants_have_reach
        self.shapes: dict[Local, Shape] = {}
        # Of each closure and each `defer`.
        self.captures: defaultdict[ast.Node, dict[Local, None]] = defaultdict(dict)
        self.captured: set[Local] = set()
        # Arrays that a `View<mut T>` may point into.
        self.lent: set[Local] = set()
        self.passed_inout: set[Local] = set()
        self.mentions: Counter[Local] = Counter()
        self.has_loop = False
        # Where each variable is written, and where one may be without being named.
        self._writes: defaultdict[Local, list[int]] = defaultdict(list)
        self._hidden_writes: list[int] = []
        self._walk(root, ())
        for offsets in (self._hidden_writes, *self._writes.values()):
            offsets.sort()
        for local in analysis.locals:
            if local.kind == "inout":
                self._own(local, whole_shape(self.filled(local.type)))

    def filled(self, type: Type) -> Type:
        return substitute(type, self._arguments)

    def type_of(self, node: ast.Node) -> Type:
        return self.filled(self.analysis.type_of(node))

    def is_boxed(self, local: Local) -> bool:
        """A closure takes a copy of what it captures, so a variable goes in a list of one."""
        return local in self.captured and local.is_mutable

    def is_reachable(self, local: Local) -> bool:
        """Whether code that doesn't name it may read or change it."""
        return local in self.captured or local in self.lent

    def is_written(self, local: Local, start: int, end: int) -> bool:
        return local in self._writes and _has_between(self._writes[local], start, end)

    def may_change(self, place: ast.Expression, start: int, end: int) -> bool:
        """Whether the code in this stretch may change what is at `place`."""
        local = self.root_of(place)
        if local is not None and self.is_written(local, start, end):
            return True
        return (local is None or self.is_reachable(local)) and self.writes_unseen(start, end)

    def writes_unseen(self, start: int, end: int) -> bool:
        """Whether the code in this stretch may change what a view or a closure leads to."""
        return _has_between(self._hidden_writes, start, end)

    def root_of(self, place: ast.Expression) -> Local | None:
        """The variable that holds `place`. None if it is reached through a view."""
        node = unparenthesized(place)
        while isinstance(node, ast.FieldAccess | ast.Index):
            if is_mutable_view(self.type_of(node)) or is_mutable_view(self.type_of(node.value)):
                return None
            node = unparenthesized(node.value)
        symbol = self.analysis.symbol_of(node)
        is_held = isinstance(symbol, Local) and not is_mutable_view(self.type_of(node))
        return symbol if is_held and isinstance(symbol, Local) else None

    def receiver_of(self, call: ast.Call) -> ast.Expression | None:
        """The `xs` of `xs.push(1)`."""
        type, callee = self.analysis.types.get(call.callee), call.callee
        if isinstance(type, FunctionType) and len(type.parameters) > len(call.arguments):
            return callee.value if isinstance(callee, ast.FieldAccess) else None
        return None

    def call_has_reach(self, call: ast.Call) -> bool:
        """Whether the callee may get at variables that it isn't given."""
        callee = self.analysis.symbol_of(call.callee)
        if isinstance(callee, TypeSymbol) or call.callee not in self.analysis.types:
            return False
        if not isinstance(callee, FunctionSymbol):
            return True
        if self._constants_have_reach and callee.declaration.body is not None:
            return True
        return any(has_reach(type) for type in self.type_of(call.callee).parts[:-1])

    def _walk(self, node: ast.Node, capturers: tuple[ast.Node, ...]) -> None:
        if isinstance(node, ast.Name):
            if isinstance(local := self.analysis.definitions.get(node), Local):
                self.mentions[local] += 1
                self._capture(local, capturers)
        elif isinstance(node, ast.Closure | ast.Defer):
            capturers = (*capturers, node)
        elif isinstance(node, ast.For | ast.While):
            self.has_loop = True
        elif isinstance(node, ast.Assignment):
            self._write(node.target, None, node.start)
        elif isinstance(node, ast.Call):
            self._call(node)
        elif isinstance(node, ast.MapError) and not isinstance(node.mapper, ast.Lambda):
            self._hidden_writes.append(node.end - 1)
        if node in self.analysis.borrowed and isinstance(node, ast.Expression):
            array = lent_array(node)
            if local := self._write(array, whole_shape(self.type_of(array)), node.end - 1):
                self.lent.add(local)
        for child in children(node):
            self._walk(child, capturers)

    def _capture(self, local: Local, capturers: tuple[ast.Node, ...]) -> None:
        for capturer in capturers:
            if local.start < capturer.start:
                self.captures[capturer][local] = None
                self.captured.add(local)

    def _call(self, node: ast.Call) -> None:
        places = [each.place for each in node.arguments if isinstance(each, ast.InoutArgument)]
        receiver, type = self.receiver_of(node), self.analysis.types.get(node.callee)
        if receiver is not None and isinstance(type, FunctionType) and type.inout[0]:
            places.append(receiver)
        for place in places:
            if local := self._write(place, whole_shape(self.type_of(place)), node.end - 1):
                self.passed_inout.add(local)
        if self.call_has_reach(node):
            self._hidden_writes.append(node.end - 1)

    def _write(self, place: ast.Expression, shape: Shape | None, offset: int) -> Local | None:
        """Notes that `place` is assigned, and that `shape` of it is changed in place."""
        node = unparenthesized(place)
        while True:
            if node in self.analysis.unwrapped:
                shape = None  # A variant is rebuilt, not changed.
            if not isinstance(node, ast.FieldAccess | ast.Index):
                break
            owner = self.type_of(node.value)
            if is_mutable_view(owner):
                self._hidden_writes.append(offset)
                return None
            position = EACH if isinstance(node, ast.Index) else position_of(node, owner)
            shape = {} if shape is None else {position: shape}
            shape = None if isinstance(owner, ErrorSet) else shape
            node = unparenthesized(node.value)
        local = self.analysis.symbol_of(node)
        if not isinstance(local, Local):
            return None
        self._writes[local].append(offset)
        self._hidden_writes += [offset] if local.is_shared else []
        self._own(local, shape)
        return local

    def _own(self, local: Local, shape: Shape | None) -> None:
        if shape is not None:
            self.shapes[local] = merged(self.shapes.get(local), shape)


def lent_array(view: ast.Expression) -> ast.Expression:
    """The array that one of `Analysis.borrowed` is a view of."""
    is_slice = isinstance(view, ast.Index) and isinstance(view.index, ast.Range)
    return view.value if is_slice and isinstance(view, ast.Index) else view


def has_no_value(type: Type) -> bool:
    """Code that uses such a value never runs, and may be nonsense: `panic("…")[0].x`."""
    return type is NEVER or type is UNKNOWN


def position_of(node: ast.FieldAccess, owner: Type) -> int:
    """Where a record, or the one error of its type, keeps this field."""
    if has_no_value(owner):
        return 0
    return field_order(owner).index(node.field.text) + isinstance(owner, ErrorSet)


def _has_between(offsets: list[int], start: int, end: int) -> bool:
    return bisect_left(offsets, start) < bisect_left(offsets, end)
