"""Watches: Ferrule expressions that are checked and run in the scope of a call.

`total / count` is checked as a constant's value that has the call's variables in scope, and is
compiled as a function of the two that it names. It can't change the program: it may have no effect
and assign no variable of the call, and what it writes through a closure or a view is put back.
"""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from ferrule.diagnostics.catalogue import RULES as CATALOGUE
from ferrule.project.document import analyse
from ferrule.runtime.debug.build import DebugLowerer, DebugProgram
from ferrule.runtime.debug.display import shows_moved
from ferrule.runtime.debug.frames import Call, Scope
from ferrule.runtime.debug.retention import parts_of
from ferrule.runtime.lowering.closures import define
from ferrule.runtime.lowering.declarations import RULES
from ferrule.runtime.lowering.lowerer import Frame
from ferrule.runtime.lowering.range_analysis import Bounds
from ferrule.runtime.lowering.returns import return_value
from ferrule.runtime.lowering.storage import Storage
from ferrule.runtime.program import Program
from ferrule.runtime.traps import CATCHABLE, BudgetExceeded, stack_of, trap_of
from ferrule.runtime.values import PRESENT, Value
from ferrule.runtime.views import Box
from ferrule.semantic.model.aliasing import state_in
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.dependencies import Dependencies
from ferrule.semantic.model.members import maybe_payload
from ferrule.semantic.model.places import Place
from ferrule.semantic.model.symbols import ConstantSymbol, Item, Local
from ferrule.semantic.model.types import UNKNOWN, Type
from ferrule.semantic.passes import constant_type
from ferrule.semantic.reachability.check import check_matches
from ferrule.semantic.typecheck import checker as checking
from ferrule.semantic.typecheck.narrowing import exact_place
from ferrule.semantic.typecheck.rules import checker_for
from ferrule.semantic.usage.events import Kind
from ferrule.syntax import ast
from ferrule.syntax.parsing import parse_item

HARMLESS_EFFECTS = frozenset(["alloc", "simd", "cpu"])
_OPENING = "const watch = ("
_MOST_REMEMBERED = 500


class WatchError(Exception):
    """The expression has no value. The message says why."""


class Mistake(WatchError):
    """The expression is wrong, whatever values the variables have."""


class Checked(NamedTuple):
    analysis: Analysis
    node: ast.ConstDeclaration
    locals: list[Local]
    """The variables of the call that it names."""
    error: str | None
    optionals: list[str]
    """The names and paths in it that have a type `T?`, and aren't narrowed."""


class _WatchFrame(checking.Frame):
    def describe_owner(self) -> str:
        return "a watch"


def check_watch(
    text: str,
    item: Item,
    variables: Mapping[str, Type],
    expected: Type | None,
    is_present: Callable[[str], bool],
) -> Checked:
    """If the text is wrong as it stands, each `T?` that `is_present` is narrowed to its `T`."""
    return _narrowing(lambda known: _check(text, item, variables, expected, known), is_present)


def _narrowing(
    check: Callable[[frozenset[str]], Checked], is_present: Callable[[str], bool]
) -> Checked:
    known = frozenset[str]()
    while (checked := check(known)).error is not None:
        if not (more := set(filter(is_present, checked.optionals)) - known):
            raise Mistake(checked.error)
        known |= more
    return checked


def _check(
    text: str,
    item: Item,
    variables: Mapping[str, Type],
    expected: Type | None,
    narrowed: Collection[str],
) -> Checked:
    parsed = parse_item(f"{_OPENING}{text.strip().removesuffix(';')}\n);")
    node = parsed.declarations[0] if len(parsed.declarations) == 1 else None
    mistakes = [each for each in parsed.diagnostics if CATALOGUE[each.code].severity == "error"]
    if mistakes and mistakes[0].end < len(parsed.text) - len("\n);") + 1 and not parsed.is_repaired:
        raise Mistake(_worded(mistakes[0].code, mistakes[0].message))
    is_whole = isinstance(node, ast.ConstDeclaration) and isinstance(node.value, ast.Parenthesized)
    if mistakes or not is_whole or not isinstance(node, ast.ConstDeclaration):
        raise Mistake(_worded("syntax-error", "this isn't one whole expression"))
    # A made-up offset keeps each name apart from those that the expression declares.
    locals = [
        Local(ast.Name(-1, -1, name), item, "inout", type) for name, type in variables.items()
    ]

    def typed(not_none: frozenset[Place]) -> checking.Checker:
        analysis = Analysis(item, parsed, Dependencies())
        analysis.queries = analyse(item).queries
        checker = checker_for(analysis, node)
        checker.frame = _WatchFrame(node, UNKNOWN, HARMLESS_EFFECTS)
        checker.flow.not_none = not_none
        for local in locals:
            checker.declare(local, 0)
        if expected:
            checker.check(node.value, expected)
        else:
            checker.infer(node.value, None)
        return checker

    known = frozenset[Place]()
    while True:  # `a.b` is seen to be optional only once `a` is narrowed.
        checker = typed(known)
        optionals = {
            parsed.source_of(each): place
            for each, type in checker.types.items()
            if isinstance(each, ast.Name | ast.FieldAccess) and maybe_payload(type)
            if (place := exact_place(checker, each)) and place.root in locals
        }
        if not (more := {optionals[at] for at in optionals if at in narrowed} - known):
            break
        known |= more
    analysis = checker.analysis
    check_matches(analysis)
    errors = [each for each in analysis.diagnostics if CATALOGUE[each.code].severity == "error"]
    error = _worded(errors[0].code, errors[0].message) if errors else None
    named = set(analysis.definitions.values())
    return Checked(analysis, node, [at for at in locals if at in named], error, list(optionals))


def _worded(code: str, message: str) -> str:
    return f"error[{code}]: {message}"


class _WatchProgram(DebugProgram):
    """Each watch has a namespace of its own, so one that fails leaves nothing half made."""

    def __init__(self, live: DebugProgram, checked: Checked) -> None:
        super().__init__(live.root, live.host, live.hooks)
        self._known = live.constants()
        analysis, node, self._locals = checked[:3]
        self._storage = storage = Storage(analysis, node, {})
        events = storage.usage.graph.events
        written = {place.root for kind, place, _, _ in events if place and kind is Kind.WRITE}
        for local in self._locals:
            if local in written or storage.usage.is_written(local):
                raise Mistake(f"a watch can't change `{local.name}`")
        lowerer = DebugLowerer(live.hooks, self, storage, Bounds(storage, None), RULES)
        self.type = analysis.refined_type_of(node.value)
        frame = Frame("watch", storage.concrete(self.type))
        body = partial(return_value, lowerer, node.value)
        self._load(define(lowerer, "watch", node, frame, self._locals, body))
        self._function = self._compiled("watch")

    def constant(self, symbol: ConstantSymbol) -> str:
        if symbol not in self._known:
            return super().constant(symbol)
        identifier = self._identifiers.get(symbol) or self._identify(symbol, symbol.name)
        self._namespace[identifier] = self._known[symbol]
        return identifier

    def run(self, values: Mapping[str, Value]) -> Value:
        Program.initialize_constants(self)
        is_boxed = self._storage.is_boxed
        given = [Box(values[at.name]) if is_boxed(at) else values[at.name] for at in self._locals]
        return self._function(*given)


class Watches:
    def __init__(self, program: DebugProgram) -> None:
        self._program = program
        self._checked: dict[tuple[Scope, str, Type | None, frozenset[str]], Checked] = {}
        self._compiled: dict[Analysis, _WatchProgram] = {}

    def evaluate(self, text: str, call: Call, expected: Type | None = None) -> tuple[Value, Type]:
        scope, values = call.scope, {each.name: each.value for each in call.variables()}
        if len(self._checked) > _MOST_REMEMBERED:
            self._checked, self._compiled = {}, {}

        def check(known: frozenset[str]) -> Checked:
            key = scope, text, expected, known
            if key not in self._checked:
                types = {each.name: scope.storage.refined(each.type) for each in scope.locals}
                self._checked[key] = _check(text, scope.site.item, types, expected, known)
            return self._checked[key]

        def is_present(path: str) -> bool:
            value, type = self.evaluate(path, call)
            return not maybe_payload(type) or value[0] == PRESENT

        checked = _narrowing(check, is_present)
        for local in checked.locals:
            self._require_value(local, values)
        if checked.analysis not in self._compiled:
            self._compiled[checked.analysis] = _WatchProgram(self._program, checked)
        return self._run(self._compiled[checked.analysis], checked.locals, values)

    def _require_value(self, local: Local, values: Mapping[str, Value]) -> None:
        if local.name not in values:
            raise WatchError(f"`{local.name}` is out of reach, as this closure doesn't use it")
        if self._program.hooks.retention.has_let_go and shows_moved(values[local.name], local.type):
            raise WatchError(f"`{local.name}`, or a part of it, has been moved")

    def _run(
        self, watch: _WatchProgram, locals: list[Local], values: Mapping[str, Value]
    ) -> tuple[Value, Type]:
        constants = self._program.constants().items()
        stateful = [values[each.name] for each in locals if state_in(each.type)]
        stateful += [value for symbol, value in constants if state_in(constant_type(symbol))]
        try:
            with _undoing_writes(stateful):
                return watch.run(values), watch.type
        except BudgetExceeded as error:
            raise WatchError(str(error)) from None
        except CATCHABLE as error:
            trap = trap_of(error, stack_of(error, self._program.host.sites))
            raise WatchError(f"trap[{trap.code}]: {trap.message}") from None
        except TypeError:
            if not self._program.hooks.retention.has_let_go:
                raise
            raise WatchError("this needs a value that has been moved") from None


@contextmanager
def _undoing_writes(roots: list[Value]) -> Iterator[None]:
    """Only a box can be written from outside. Holding its value makes any write copy that."""
    saved, seen = [], set[int]()
    while roots:
        value = roots.pop()
        if not isinstance(value, int | float | str) and id(value) not in seen:
            seen.add(id(value))
            saved += [(value, value.value)] if isinstance(value, Box) else []
            roots += parts_of(value)
    try:
        yield
    finally:
        for box, value in saved:
            box.value = value
