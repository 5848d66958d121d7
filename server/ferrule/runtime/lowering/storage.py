"""Decides from a function's usage how each of its variables is stored, before any is lowered.

A `var` is *boxed* if a closure or a `defer` captures it, or a `View<mut T>` is made of it. An
`inout` record is *borrowed*: it is the caller's own list, which is never shared. In

    function f(inout grid: Grid) { var n = 0;  defer { n = 1; }; }

`n` is boxed (see `views.py`), and `grid` is borrowed (see `calls.py`).
"""

from collections import Counter
from collections.abc import Mapping
from functools import cached_property

from ferrule.runtime.copy_on_write import is_bulky
from ferrule.runtime.lowering.remnants import LENGTH, Path
from ferrule.semantic.model.aliasing import call_reach, reach_of, receiver_of
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.members import builtin_fields, is_record, substitute
from ferrule.semantic.model.refinements import erased
from ferrule.semantic.model.symbols import FunctionSymbol, Local, TypeParameter
from ferrule.semantic.model.types import STRING, UNIT, FunctionType, Type
from ferrule.semantic.typecheck.generics import is_format
from ferrule.semantic.usage.events import Kind
from ferrule.semantic.usage.queries import Usage
from ferrule.syntax import ast
from ferrule.syntax.walk import unparenthesized


class Storage:
    """The variables of one declaration, for one list of type arguments."""

    def __init__(
        self, analysis: Analysis, root: ast.Node, arguments: Mapping[TypeParameter, Type]
    ) -> None:
        self.analysis = analysis
        self._arguments = arguments
        self.usage = Usage(analysis, [root], True, self.reach_of)
        self.has_loop = any(block.loop_end is not None for block in self.usage.graph.blocks)
        captures = self.usage.captures
        self._captured = {local for each in captures.values() for local in each}
        closures = [each for owner, each in captures.items() if isinstance(owner, ast.Closure)]
        self._in_closures = {local for each in closures for local in each}
        # The parts of each `var` that a `defer` names, and so may look at after a trap.
        self.deferred: dict[Local, set[Path]] = {}
        for owner, captured in captures.items():
            if isinstance(owner, ast.Defer):
                self._note_deferred(owner, [each for each in captured if each.is_mutable])
        self.passed_inout: set[Local] = set()
        self.read_counts: Counter[Local] = Counter()
        self._read_events()

    @cached_property
    def measured(self) -> set[ast.Node]:
        """The expressions of which only the length is asked."""
        found: set[ast.Node] = set()
        for node in self.usage.graph.spans:
            if isinstance(node, ast.FieldAccess) and node.field.text == "len":
                is_builtin = "len" in builtin_fields(self.type_of(node.value))
                found.update([node.value] if is_builtin else [])
            elif isinstance(node, ast.Call) and (receiver := receiver_of(self.analysis, node)):
                method = self.builtin_of(node)
                found.update([receiver] if method and method.name == "is_empty" else [])
        return found

    def concrete(self, type: Type) -> Type:
        return erased(self.refined(type))

    def refined(self, type: Type) -> Type:
        """The type in this instance, with its refinements, though values are held without them."""
        return substitute(type, self._arguments)

    def type_of(self, node: ast.Node) -> Type:
        return self.concrete(self.analysis.type_of(node))

    def captured_by(self, node: ast.Node) -> list[Local]:
        """The outer variables that a closure or a `defer` is given."""
        return self.usage.captures.get(node, [])

    def is_boxed(self, local: Local) -> bool:
        return local.is_mutable and (local in self._captured or local in self.usage.lent)

    def escapes(self, local: Local | None) -> bool:
        """Whether other functions may get to it. None is a variable behind a `View<mut T>`."""
        if local is None:
            return True
        return local.is_mutable and (local in self._in_closures or local in self.usage.lent)

    def is_borrowed(self, local: Local) -> bool:
        is_inout_record = local.kind == "inout" and is_record(self.concrete(local.type))
        return is_inout_record and not self.is_boxed(local)

    def may_vacate(self, local: Local) -> bool:
        """Whether it has bulky parts, which no closure or `defer` holds for itself."""
        is_kept_by_closure = local in self._captured and not local.is_mutable
        return not is_kept_by_closure and is_bulky(self.concrete(local.type))

    def reach_of(self, call: ast.Call) -> int:
        return call_reach(self.analysis, call, self.concrete)

    def builtin_of(self, call: ast.Call) -> FunctionSymbol | None:
        callee = self.analysis.symbol_of(call.callee)
        is_builtin = isinstance(callee, FunctionSymbol) and callee.declaration.body is None
        return callee if is_builtin and isinstance(callee, FunctionSymbol) else None

    def may_change_values(self, call: ast.Call) -> bool:
        """Whether the call may change something bulky, which had better not be shared by then."""
        type = self.type_of(call.callee)
        if not isinstance(type, FunctionType):
            return False
        if self.builtin_of(call) is None and any(map(is_bulky, type.parameters)):
            return True
        return (self.builtin_of(call) is not None and any(type.inout)) or bool(self.reach_of(call))

    def may_see(self, call: ast.Call, local: Local | None) -> bool:
        """Whether the call may look at a boxed variable. None is one behind a `View<mut T>`."""
        if not self.reach_of(call) or not self.escapes(local):
            return False
        is_declared = isinstance(self.analysis.symbol_of(call.callee), FunctionSymbol)
        if local is None or local in self.usage.lent or not is_declared:
            return True
        parameters = self.type_of(call.callee).parts[:-1]
        if self.builtin_of(call) is not None:
            # A built-in runs only the functions that it is given.
            given = [at for at in call.arguments if isinstance(self.type_of(at), FunctionType)]
        elif call_reach(self.analysis, call, lambda _: UNIT):
            return True  # It has a way that isn't through its arguments.
        else:
            given = [at for at, of in zip(call.arguments, parameters, strict=True) if reach_of(of)]
        return not all(self._is_blind_to(argument, local) for argument in given)

    def _is_blind_to(self, argument: ast.Expression, local: Local) -> bool:
        """Whether it is a closure that neither sees the variable nor hands on a way to it."""
        if not isinstance(argument, ast.Closure) or local in self.usage.captures.get(argument, []):
            return False
        hands_on = any(map(reach_of, self.type_of(argument).parts))
        return not hands_on and not self.usage.reach_in(self.usage.during(argument))

    def may_see_others(self, node: ast.Defer) -> bool:
        """Whether deferred code may look at variables that it doesn't name."""
        return bool(self.usage.reach_in(self.usage.during(node))) or any(
            place.root in self.usage.lent or reach_of(self.concrete(place.root.type or STRING))
            for _, place, _, _ in self.usage.events_in(node)
            if place is not None
        )

    def start_of_text(self, node: ast.Node) -> ast.Expression | None:
        """The string that `node` appends to: the `a` of `a ++ b`, or of `format("{}!", a)`."""
        if isinstance(node, ast.Binary) and node.operator == "++":
            left = unparenthesized(node.left)
            is_chain = isinstance(left, ast.Binary) and left.operator == "++"
            return None if is_chain or isinstance(left, ast.StringLiteral) else left
        builtin = self.builtin_of(node) if isinstance(node, ast.Call) else None
        if not isinstance(node, ast.Call) or builtin is None or not is_format(builtin):
            return None
        template, *arguments = node.arguments
        is_leading = isinstance(template, ast.StringLiteral) and template.value.startswith("{}")
        return arguments[0] if is_leading and self.type_of(arguments[0]) is STRING else None

    def _note_deferred(self, statement: ast.Defer, captured: list[Local]) -> None:
        for _, place, node, _ in self.usage.events_in(statement.value):
            if place and isinstance(root := place.root, Local) and root in captured:
                part = place.then(LENGTH) if node in self.measured else place
                self.deferred.setdefault(root, set()).add(part.path)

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
            elif kind is Kind.WRITE and node in passed:
                self.passed_inout.add(local)
