"""The debugged build: the ordinary lowering, with probes, and with every variable kept in sight.

    const total = price(order);    becomes    if armed[7]: reached(7)
                                              t1 = price(order)
                                              if armed[5]: returned(t1, i32)
                                              total = t1

No record is split into its fields, no result is worked out in its variable, each binding of a
pattern has a Python local, and a dead value is let go of only through a gate (see `retention.py`).
"""

import ast as python
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from typing import TypeVar

from ferrule.runtime.copy_on_write import SOLE, is_bulky, references
from ferrule.runtime.debug.frames import Scope, locals_in_sight, token_of
from ferrule.runtime.debug.probes import UNLISTED, Hooks
from ferrule.runtime.debug.retention import LONG_TEXT
from ferrule.runtime.debug.stop_points import StopPoint, StopPoints
from ferrule.runtime.host import Host
from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.lowering.declarations import Runnable, lower_declaration
from ferrule.runtime.lowering.liveness import release_dead_locals
from ferrule.runtime.lowering.lowerer import Linker, Lowerer, Rules, Sink
from ferrule.runtime.lowering.range_analysis import Bounds
from ferrule.runtime.lowering.storage import Storage
from ferrule.runtime.program import Program
from ferrule.runtime.traps import Locals
from ferrule.runtime.unwinding import run_deferred
from ferrule.runtime.values import Value
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.symbols import ConstantSymbol, Local, Module, TypeParameter
from ferrule.semantic.model.types import NEVER, STRING, FunctionType, Type
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants

_Located = TypeVar("_Located", py.Expression, py.Statement)


class DebugProgram(Program):
    def __init__(self, root: Module, host: Host, hooks: Hooks) -> None:
        super().__init__(root, host)
        self.root = root
        self.hooks = hooks

    def initialize_constants(self) -> None:
        super().initialize_constants()
        self.hooks.started()

    def constants(self) -> dict[ConstantSymbol, Value]:
        """Those that have their values by now."""
        return {
            key: self._namespace[identifier]
            for key, identifier in list(self._identifiers.items())
            if isinstance(key, ConstantSymbol) and identifier in self._namespace
        }

    def embed(self, value: object) -> str:
        return super().embed(self.hooks.run_deferred if value is run_deferred else value)

    def _lower(
        self, identifier: str, analysis: Analysis, node: Runnable, arguments: Sequence[Type]
    ) -> py.Statement:
        lowerer = partial(DebugLowerer, self.hooks)
        return lower_declaration(self, identifier, analysis, node, arguments, _Storage, lowerer)


class _Storage(Storage):
    """A closure or a `defer` is also given the outer variables that it doesn't name.

    Collections are left out, since holding one would make the program copy it. They are looked up
    in the call that has them: see `Call.variables`.
    """

    def __init__(
        self, analysis: Analysis, root: ast.Node, arguments: Mapping[TypeParameter, Type]
    ) -> None:
        super().__init__(analysis, root, arguments)
        self._shown: dict[ast.Node, list[Local]] = {
            node: [each for each in locals_in_sight(analysis, node.start) if self._is_light(each)]
            for node in descendants(root)
            if isinstance(node, ast.Closure | ast.Defer)
        }
        self._captured |= {each for all in self._shown.values() for each in all if each.is_mutable}

    def captured_by(self, node: ast.Node) -> list[Local]:
        return list(dict.fromkeys([*super().captured_by(node), *self._shown.get(node, [])]))

    def _is_light(self, local: Local) -> bool:
        type = self.concrete(local.type)
        return not is_bulky(type) or (type is STRING and not local.is_mutable)


class DebugLowerer(Lowerer):
    def __init__(
        self, hooks: Hooks, linker: Linker, storage: Storage, bounds: Bounds, rules: Rules
    ) -> None:
        super().__init__(linker, storage, bounds, rules)
        self._hooks = hooks
        self._item = self.analysis.item
        self._is_listed = (
            self.analysis.parsed is self._item.parsed and self._item in hooks.probes.of_items
        )
        # `send` may pass a node on to `value`, and it must get only one probe.
        self._sent: ast.Expression | None = None

    @cached_property
    def _points(self) -> StopPoints:
        return StopPoints(self.analysis.parsed)

    def send(self, node: ast.Expression, sink: Sink) -> None:
        self._probe_before(node)
        self._sent = node
        super().send(node, sink)
        if isinstance(node, ast.Block):
            self._probe_turn(node)

    def value(self, node: ast.Expression, target: Type | None = None) -> py.Expression:
        if node is not self._sent:
            self._probe_before(node)
        if isinstance(node, ast.Continue):
            self._probe_turn(node)
        return super().value(node, target)

    def value_without_lending(self, node: ast.Expression) -> py.Expression:
        self.destinations.clear()  # After an overflow, the variable must have its old value.
        value = super().value_without_lending(node)
        if not (self._is_listed and isinstance(node, ast.Call) and self._may_run_program(node)):
            return value
        value, type = self.atom(value), self.embedded(self.type_of(node))
        number = self._hooks.probes.of_items[self._item][0]
        self._probe(number, node, self.call(self._hooks.returned, py.borrowed(value), type))
        return value

    def at(
        self, node: ast.Node, code: _Located, explain: Callable[[Locals], str] | None = None
    ) -> _Located:
        located, sites = super().at(node, code, explain), self.linker.host.sites
        self._hooks.scopes[len(sites) - 1] = Scope(sites[-1], self.storage)
        return located

    def emit(self, *statements: py.Statement) -> None:
        for statement in statements:
            if isinstance(statement, python.AugAssign):
                self._count_text(py.borrowed(statement.target))
            elif isinstance(statement, python.FunctionDef):
                self._give_token(statement)
            super().emit(statement)

    def emit_emptying(self, *statements: py.Statement, owner: Local | None = None) -> None:
        names = [each.id for each in _own_nodes([*statements]) if isinstance(each, python.Name)]
        pins = self.frame.pinned.items()
        names += [self.identifier(view) for view, pin in pins if py.identifier_of(pin) in names]
        self.emit(py.when(self._gate([self.identifier(owner)] if owner else names), [*statements]))

    def optimize(self, definition: py.Statement) -> None:
        """Releases as an ordinary build does, and then puts a gate before each variable."""
        assert isinstance(definition, python.FunctionDef)
        written = set(_own_nodes(definition.body))
        release_dead_locals(definition, self.is_releasable)
        inner = [at for at in _own_nodes(definition.body) if not isinstance(at, python.FunctionDef)]
        for parent in [definition, *inner]:
            for _, field in python.iter_fields(parent):
                if isinstance(field, list):
                    field[:] = [each if each in written else self._gated(each) for each in field]

    def _gated(self, node: python.AST) -> python.AST:
        if isinstance(node, python.Assign) and py.identifier_of(node.targets[0]) in self._locals:
            return py.when(self._gate([py.identifier_of(node.targets[0]) or ""]), [node])
        if isinstance(node, python.NamedExpr) and node.target.id in self._locals:
            return py.all_of([self._gate([node.target.id]), node])
        return node

    def _gate(self, identifiers: list[str]) -> py.Expression:
        """Whether to let go of one of these variables, or of a part of it."""
        retention = self._hooks.retention
        locals = [self._locals[each] for each in dict.fromkeys(identifiers) if each in self._locals]
        gates = [retention.gate(self.storage, local) for local in locals]
        is_open = py.any_of([py.item(self.embedded(retention.is_open), gate) for gate in gates])
        spot, passed = next(retention.spots), self.embedded(retention.passed)
        was_passed = py.any_of([py.binary(spot, "in", passed), py.method(passed, "add", spot)])
        return py.all_of([is_open, was_passed])

    def _give_token(self, closure: python.FunctionDef) -> None:
        """A closure and the call that makes it share a token, by which it finds that call."""
        token = token_of(closure.name)
        if any(each.arg == token for each in closure.args.args):
            return  # Statements that were collected are emitted again.
        self.emit(py.assign(py.name(token), self.typed(self.call(object))))
        closure.args.args.append(python.arg(token))
        closure.args.defaults.append(py.name(token))

    def _count_text(self, text: py.Expression) -> None:
        is_long = py.binary(self.call(len, text), ">", LONG_TEXT)
        is_shared = py.binary(self.call(references, text), ">", SOLE)
        count = self.call(self._hooks.retention.count_text, text)
        self.emit(py.when(py.all_of([is_long, is_shared]), [py.evaluate(count)]))

    def _may_run_program(self, call: ast.Call) -> bool:
        """Whether the call can return from code of the program's own."""
        type = self.type_of(call.callee)
        if not isinstance(type, FunctionType) or type.result is NEVER:
            return False
        takes_function = any(isinstance(each, FunctionType) for each in type.parameters)
        return takes_function or self.storage.builtin_of(call) is None

    def _probe_before(self, node: ast.Expression) -> None:
        if (point := self._points.before.get(node)) is None:
            return
        for local, value in self.frame.aliases.items():
            if point.arm and local.visible_from == point.arm.pattern.end:
                self.emit(py.assign(py.name(self.identifier(local)), value))
        self._probe_at(point)

    def _probe_turn(self, node: ast.Expression) -> None:
        if loop := self._points.turns.get(node):
            self._probe_at(self._points.before[loop])

    def _probe_at(self, point: StopPoint) -> None:
        number = self._hooks.probes.number_of(self._item, point) if self._is_listed else UNLISTED
        self._probe(number, point.span, self.call(self._hooks.reached, number))

    def _probe(self, number: int, span: ast.Node, call: py.Expression) -> None:
        is_armed = py.item(self.embedded(self._hooks.probes.armed), number)
        self.emit(self.at(span, py.when(is_armed, [py.evaluate(call)])))


def _own_nodes(statements: list[py.Statement]) -> list[python.AST]:
    """The nodes of this code, without those of the functions that it defines."""
    nodes: list[python.AST] = [*statements]
    for node in nodes:
        if not isinstance(node, python.FunctionDef):
            nodes += python.iter_child_nodes(node)
    return nodes
