"""Decides from a function's usage how each of its variables is stored, before any is lowered.

A variable is *aliased* if a closure or a `defer` captures it, or a `View<mut T>` is made of it. In

    var n = 0;  var grid = start;  grid.cells[0] = 1;  defer { n = 1; };

`n` is aliased and needs a box (see `closures.py`), and `grid` owns its record and its `cells` (see
`copy_elision.py`).
"""

from collections import Counter
from collections.abc import Mapping

from ferrule.runtime.copy_elision import Owned, changed_parts, merged, mutable_parts
from ferrule.semantic.model.aliasing import ANY_WAY, VIEWS, call_reach, is_mutable_view, receiver_of
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.members import substitute
from ferrule.semantic.model.places import Place, route_to
from ferrule.semantic.model.symbols import FunctionSymbol, Local, TypeParameter
from ferrule.semantic.model.types import Type
from ferrule.semantic.usage.events import Kind
from ferrule.semantic.usage.queries import Stretch, Usage
from ferrule.syntax import ast


class Storage:
    """The variables of one declaration, for one list of type arguments."""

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
        self.usage = Usage(analysis, [root], True, self.reach_of)
        self._captured = {local for each in self.usage.captures.values() for local in each}
        self.owned_parts: dict[Local, Owned] = {}
        self.passed_inout: set[Local] = set()
        self.read_counts: Counter[Local] = Counter()
        self._read_events()

    def concrete(self, type: Type) -> Type:
        return substitute(type, self._arguments)

    def type_of(self, node: ast.Node) -> Type:
        return self.concrete(self.analysis.type_of(node))

    def is_boxed(self, local: Local) -> bool:
        return local in self._captured and local.is_mutable

    def is_aliased(self, local: Local) -> bool:
        return local in self._captured or local in self.usage.lent

    def reach_of(self, call: ast.Call) -> int:
        """Any function with a body may use a constant, and so call a closure that it holds."""
        callee = self.analysis.symbol_of(call.callee)
        has_body = isinstance(callee, FunctionSymbol) and callee.declaration.body is not None
        if has_body and self._constants_have_reach:
            return ANY_WAY
        return call_reach(self.analysis, call, self.concrete)

    def owner_of(self, node: ast.Expression) -> Local | None:
        """The variable whose lists `node` refers to. Behind a `View<mut T>`, that is unknown."""
        route = route_to(node)
        is_viewed = any(is_mutable_view(self.type_of(step)) for step in route)
        symbol = self.analysis.symbol_of(route[0])
        return symbol if isinstance(symbol, Local) and not is_viewed else None

    def may_change(self, node: ast.Expression, stretch: Stretch) -> bool:
        """Whether the lists that `node` refers to may change while this stretch runs."""
        owner = self.owner_of(node)
        if owner is None:
            return bool(self.usage.reach_in(stretch) & VIEWS)
        if self.is_aliased(owner):
            return self.usage.may_change(Place(owner), stretch)
        return self.usage.is_written(owner, stretch)

    def _read_events(self) -> None:
        passed: set[ast.Node | None] = set()
        for kind, place, node, _ in self.usage.graph.events:
            if kind is Kind.CALL and isinstance(node, ast.Call):
                passed.add(receiver_of(self.analysis, node))
                passed.update(a.place for a in node.arguments if isinstance(a, ast.InoutArgument))
            if place is None or not isinstance(local := place.root, Local):
                continue
            if kind in (Kind.READ, Kind.MOVE, Kind.BORROW) or place.is_behind_view:
                self.read_counts[local] += 1
            elif kind is Kind.DECLARE and local.kind == "inout":
                self._own(local, mutable_parts(self.concrete(local.type)))
            elif kind is Kind.WRITE or kind is Kind.LEND:
                is_in_place = kind is Kind.LEND or node in passed
                self._own(local, changed_parts(self.concrete(local.type), place.path, is_in_place))
                if node in passed:
                    self.passed_inout.add(local)

    def _own(self, local: Local, owned: Owned | None) -> None:
        if owned is not None:
            self.owned_parts[local] = merged(self.owned_parts.get(local), owned)
