"""The state of lowering one declaration, and the operations that all rules share.

Ferrule's expressions may hold statements and Python's may not. So a *value rule* emits the
statements that its expression needs, and returns a Python expression for the rest, which must be
evaluated exactly once, before anything that is emitted later. A *flow rule*, for a block, an `if`
or a `match`, has each branch put its value in a *sink*. `f(g(), if c { 1 } else { 2 })` becomes

    saved1 = g()          # `in_order` moves this ahead of the statements of the next operand.
    if c: t1 = 1          # The sink assigns a temporary.
    else: t1 = 2
    f(saved1, t1)         # This expression is returned.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple, Protocol, TypeVar

from ferrule.runtime.copy_on_write import is_bulky
from ferrule.runtime.host import Host
from ferrule.runtime.lowering import python_ast as py
from ferrule.runtime.lowering.conversions import converter
from ferrule.runtime.lowering.dead_parts import dead_parts
from ferrule.runtime.lowering.liveness import release_dead_locals
from ferrule.runtime.lowering.range_analysis import Bounds
from ferrule.runtime.lowering.scalar_replacement import split_records
from ferrule.runtime.lowering.storage import Storage
from ferrule.runtime.traps import Locals, Site
from ferrule.runtime.values import PRESENT
from ferrule.semantic.model.aliasing import is_mutable_view
from ferrule.semantic.model.members import result_parts
from ferrule.semantic.model.refinements import RefinementType
from ferrule.semantic.model.symbols import ConstantSymbol, FunctionSymbol, Local
from ferrule.semantic.model.types import UNIT, IntegerType, Type
from ferrule.semantic.usage.queries import Stretch
from ferrule.syntax import ast
from ferrule.syntax.walk import unparenthesized

_DEEPEST_EXPRESSION = 12
"""How many levels of Ferrule go into one Python expression. CPython's compiler recurses in C."""

_Located = TypeVar("_Located", py.Expression, py.Statement)


class Linker(Protocol):
    """Gives names, in the program's one global namespace, to what a function refers to."""

    host: Host

    def function(self, symbol: FunctionSymbol, arguments: Sequence[Type]) -> str: ...

    def constant(self, symbol: ConstantSymbol) -> str: ...

    def predicate(self, type: RefinementType) -> str: ...

    def embed(self, value: object) -> str: ...


class Sink(NamedTuple):
    """Where the value of a block, an `if` or a `match` goes. Each branch puts it there itself."""

    type: Type | None
    put: Callable[[py.Expression], None]
    is_return: bool = False
    sources: list[ast.Expression] | None = None
    """Each expression whose value is put is added to this list."""


class Frame:
    """One Python function: a function, a closure, a test, or the body of a `defer`."""

    def __init__(self, name: str, result: Type) -> None:
        self.name = name
        self.result = result
        # Turns a result into what the Python function returns, given the type of its error.
        self.package: Callable[[py.Expression, Type], py.Expression] = lambda value, _: value
        self.has_error_clause = False
        self.is_test = False
        self.temporaries = 0
        self.contexts: tuple[Callable[[Locals], str], ...] = ()
        # These pattern bindings have no Python local: each use reads a part of the subject.
        self.aliases: dict[Local, py.Expression] = {}
        # The local that holds the elements of each of these views: see `pinning.py`.
        self.pinned: dict[Local, py.Expression] = {}


ValueRule = Callable[["Lowerer", Any], py.Expression]
FlowRule = Callable[["Lowerer", Any, Sink], None]


class Rules(NamedTuple):
    values: dict[type, ValueRule]
    flows: dict[type, FlowRule]
    lend: Callable[["Lowerer", ast.Expression], py.Expression]


def identifier_of(local: Local) -> str:
    """The suffix keeps the name apart from Python's names, and from a local that it hides."""
    return f"{local.name}_{local.start}"


class Lowerer:
    def __init__(self, linker: Linker, storage: Storage, bounds: Bounds, rules: Rules) -> None:
        self.linker = linker
        self.storage = storage
        self.analysis = storage.analysis
        self.usage = storage.usage
        self.type_of = storage.type_of
        self.bounds = bounds
        self.frame = Frame("", UNIT)
        self.body: list[py.Statement] = []
        self.nesting = 0
        # The variable in which an expression's result may be computed, to save a move.
        self.destinations: dict[ast.Expression, py.Expression] = {}
        self.discarding = Sink(None, self.evaluate)
        self._rules = rules
        self._depth = 0
        self._names = 0
        self._locals: dict[str, Local] = {}
        self.dead_parts = dead_parts(storage)
        self._vacated = {part.root for parts in self.dead_parts.values() for part in parts}
        self._small_values: set[py.Expression] = set()

    def value(self, node: ast.Expression, target: Type | None = None) -> py.Expression:
        """Lowers `node` to a value that is to be kept as a `target`."""
        is_lent = node in self.analysis.borrowed
        value = self._rules.lend(self, node) if is_lent else self.value_without_lending(node)
        if node in self.analysis.discarded:
            self.evaluate(value)
            return py.constant(None)
        return self.converted(value, self.type_of(node), target)

    def converted(self, value: py.Expression, source: Type, target: Type | None) -> py.Expression:
        convert = converter(source, target) if target and target is not source else None
        return self.call(convert, value) if convert else value

    def typed(self, value: py.Expression, *types: Type) -> py.Expression:
        """Notes what `value` is made of, so that a temporary with nothing bulky isn't released."""
        if not any(map(is_bulky, types)):
            self._small_values.add(value)
        return value

    def is_releasable(self, identifier: str, value: py.Expression | None) -> bool:
        if value is not None and (py.is_scalar(value) or value in self._small_values):
            return False
        local = self._locals.get(identifier)
        return local is None or is_bulky(self.storage.concrete(local.type))

    def optimize(self, definition: py.Statement) -> None:
        """Improves a function once all of it is lowered."""
        release_dead_locals(definition, self.is_releasable)
        if self.storage.has_loop:
            split_records(definition)

    def send(self, node: ast.Expression, sink: Sink) -> None:
        if node in self.analysis.wrapped_in_ok:
            put, parts = sink.put, result_parts(sink.type)
            sink = sink._replace(
                type=parts[0] if parts else None, put=lambda value: put(py.tuple_of(PRESENT, value))
            )
        rule = self._rules.flows.get(type(node))
        if rule and node not in self.analysis.discarded and node not in self.analysis.borrowed:
            rule(self, node, sink)
            return
        value = self.value(node, sink.type)
        if sink.sources is not None:
            sink.sources.append(node)
        sink.put(value)

    def in_order(
        self,
        nodes: Sequence[ast.Expression],
        lower: Callable[[ast.Expression], py.Expression] | None = None,
    ) -> list[py.Expression]:
        """Lowers operands. Where one emits statements, those before it are evaluated first."""
        values: list[py.Expression] = []
        settled = 0
        for node in nodes:
            mark = len(self.body)
            value = (lower or self.value)(node)
            if len(self.body) > mark:
                early = []
                for index in range(settled, len(values)):
                    if not self._is_stable(
                        values[index], self.usage.after(nodes[index], nodes[-1])
                    ):
                        # The statements may have used any temporary, so this needs a new name.
                        saved = py.name(self.new_name("saved"))
                        early.append(py.assign(saved, values[index]))
                        values[index] = saved
                self.body[mark:mark] = early
                settled = len(values)
            values.append(value)
        return values

    def emit(self, *statements: py.Statement) -> None:
        self.body += statements

    def emit_emptying(self, *statements: py.Statement, owner: Local | None = None) -> None:
        """Emits code that empties a place only to save a copy. A debugged build may skip it.

        `owner` is the variable that the place belongs to, if the code doesn't name it.
        """
        self.emit(*statements)

    def evaluate(self, value: py.Expression) -> None:
        if not py.is_atom(value):
            self.emit(py.evaluate(value))

    def leave(self, result: py.Expression, type: Type) -> None:
        self.emit(py.return_(self.frame.package(result, type)))

    @contextmanager
    def nested(self) -> Iterator[list[py.Statement]]:
        """Collects what is emitted in a list of its own."""
        outer, self.body = self.body, []
        self.nesting += 1
        yield self.body
        self.nesting -= 1
        self.body = outer

    def temporary(self) -> py.Expression:
        """A Python local that is free until the end of the Ferrule statement or arm."""
        self.frame.temporaries += 1
        return py.name(f"t{self.frame.temporaries}")

    def stored(self, value: py.Expression) -> py.Expression:
        temporary = self.temporary()
        self.emit(py.assign(temporary, value))
        return temporary

    def atom(self, value: py.Expression, stretch: Stretch = (0, 0)) -> py.Expression:
        """Evaluates `value` now, for any number of uses while the code in this stretch runs."""
        return value if self._is_stable(value, stretch) else self.stored(value)

    def new_name(self, stem: str) -> str:
        self._names += 1
        return f"{stem}{self._names}"

    def identifier(self, local: Local) -> str:
        identifier = identifier_of(local)
        self._locals[identifier] = local
        return identifier

    def holder(self, local: Local) -> py.Expression:
        """The local's value, or its box."""
        return self.frame.aliases.get(local) or py.name(self.identifier(local))

    def variable(self, local: Local) -> py.Expression:
        if local in self.frame.pinned:
            return self.frame.pinned[local]
        holder = self.holder(local)
        return py.attribute(holder, "value") if self.storage.is_boxed(local) else holder

    def is_unpinned_view(self, node: ast.Expression) -> bool:
        local = self.analysis.symbol_of(unparenthesized(node))
        return is_mutable_view(self.type_of(node)) and local not in self.frame.pinned

    def embedded(self, value: object) -> py.Expression:
        return py.name(self.linker.embed(value))

    def call(
        self, function: Callable[..., object], *arguments: py.Expression | py.Literal
    ) -> py.Expression:
        return py.call(self.embedded(function), *arguments)

    def site(self, node: ast.Node) -> Site:
        return Site(self.frame.name, self.analysis.item, node.start, node.end, self.frame.contexts)

    def at(
        self, node: ast.Node, code: _Located, explain: Callable[[Locals], str] | None = None
    ) -> _Located:
        """Marks `code`, so that a trap in it is reported at `node`."""
        sites = self.linker.host.sites
        site = self.site(node)
        sites.append(site._replace(explain=explain) if explain else site)
        return py.on_line(code, len(sites))

    def value_without_lending(self, node: ast.Expression) -> py.Expression:
        """As `value`, but an array that is to become a `View<mut T>` is still an array."""
        self._depth += 1
        rule = self._rules.values.get(type(node))
        value = rule(self, node) if rule else self._through_temporary(node)
        if node in self.analysis.unwrapped:
            value = py.item(value, 1)
        if self._depth % _DEEPEST_EXPRESSION == 0:
            value = self.atom(value)
        self._depth -= 1
        return self.typed(value, self.type_of(node))

    def _through_temporary(self, node: ast.Expression) -> py.Expression:
        result, type = self.temporary(), self.type_of(node)
        sources: list[ast.Expression] = []
        sink = Sink(type, lambda value: self.emit(py.assign(result, value)), sources=sources)
        self._rules.flows[node.__class__](self, node, sink)
        if isinstance(type, IntegerType) and sources:
            lows, highs = zip(*[self.bounds.of(source) for source in sources], strict=True)
            self.bounds.record(node, (min(lows), max(highs)))
        return result

    def _is_stable(self, value: py.Expression, stretch: Stretch) -> bool:
        local = self._locals.get(py.identifier_of(value) or "")
        if local is None or self.storage.is_boxed(local):
            return py.is_atom(value)
        return local not in self._vacated and not self.usage.is_written(local, stretch)
