"""Sums up what a function's body does with its parameters, for the loan flow of its callers.

    function retry(attempt: () -> Bool, rest: View<u8>) -> View<u8> {
      while !attempt() {}
      return rest[1..];
    }

has the passage `(1, RESULT)`, and an order in which `attempt` may run after itself.
"""

from functools import cache
from weakref import WeakKeyDictionary

from ferrule.coverage.effort import current_effort, own_allowance
from ferrule.semantic.model.analysis import Analysis, Typer
from ferrule.semantic.model.dependencies import bodies_read
from ferrule.semantic.model.symbols import FunctionSymbol, Local
from ferrule.semantic.model.types import FunctionType
from ferrule.semantic.ownership.dataflow import ForwardFlow
from ferrule.semantic.ownership.escapes import LoanFlow
from ferrule.semantic.ownership.handovers import Handovers
from ferrule.semantic.ownership.loans import CALLER, RESULT, Summary, Turn
from ferrule.semantic.ownership.traits import has_closure
from ferrule.semantic.usage.events import Event, Graph, Kind
from ferrule.syntax import ast

_MOST_CALLS = 8
"""How deep a loan is followed into calls. Beyond that, it is taken to stay behind."""
_MOST_ROUNDS = 5
"""How often recursive functions are summed up, if their summaries don't settle sooner."""
_MOST_EARLIER = 4
"""The turns double with each parameter that they recall, so they recall only the first few."""

_latest: WeakKeyDictionary[FunctionSymbol, tuple[int, Summary]] = WeakKeyDictionary()


def loan_flow(analysis: Analysis, typed: Typer) -> LoanFlow:
    flow = analysis.cache.get(LoanFlow)
    if not isinstance(flow, LoanFlow):
        known: dict[FunctionSymbol, Summary] = {}

        def summary_of(callee: FunctionSymbol) -> Summary:
            if callee not in known:
                summary = analysis.dependencies.ask(_summary_now, callee, typed)
                if summary is None:
                    current_effort().is_cut_short = True
                known[callee] = summary or Summary()
            return known[callee]

        flow = analysis.cache[LoanFlow] = LoanFlow(analysis, summary_of)
        flow.run_all()
    return flow


def handovers_in(analysis: Analysis, typed: Typer) -> Handovers:
    if has_closure(analysis):
        return loan_flow(analysis, typed).handovers
    return Handovers(analysis, lambda _: Summary())


def _summary_now(function: FunctionSymbol, typed: Typer) -> Summary | None:
    """Kept with the revision of its module for which it holds. None if a hurry was cut short."""
    revision, summary = _latest.get(function, (-1, Summary()))
    if revision != function.item.module.revision:
        with own_allowance() as effort:
            summary = _Summaries(typed).settled(function)
        if effort.is_cut_short:
            return None
        _latest[function] = function.item.module.revision, summary
    return summary


class _Summaries:
    """A recursive call is first taken to do nothing, and then what the last round found."""

    def __init__(self, typed: Typer) -> None:
        self._typed = cache(typed)
        self._assumed: dict[FunctionSymbol, Summary] = {}
        self._found: dict[FunctionSymbol, Summary] = {}
        self._running: list[FunctionSymbol] = []

    def settled(self, function: FunctionSymbol) -> Summary:
        for _ in range(_MOST_ROUNDS):
            self._found = {}
            summary = self._of(function)
            found = {each: self._found.get(each, last) for each, last in self._assumed.items()}
            if found == self._assumed:
                break
            self._assumed = found
        return summary

    def _of(self, function: FunctionSymbol) -> Summary:
        if function in self._running:
            every = frozenset(range(len(function.declaration.signature.parameters)))
            return self._assumed.setdefault(function, Summary(order=frozenset(), idle=every))
        if function not in self._found and len(self._running) < _MOST_CALLS:
            bodies_read.add(function.item.parsed)
            analysis = self._typed(function.item)
            self._running.append(function)
            for node in analysis.signatures:
                if isinstance(node, ast.FunctionDeclaration) and node.name.start == function.start:
                    self._found[function] = _summary(node, LoanFlow(analysis, self._of))
            self._running.pop()
        return self._found.get(function, Summary())


def _summary(function: ast.FunctionDeclaration, flow: LoanFlow) -> Summary:
    seeds = flow.parameters_of(function)
    flow.run(function, frozenset(seeds))
    positions: dict[Local | None, int] = {each.variable: at for at, each in enumerate(seeds)}
    passages = frozenset(
        (positions[loan.variable], positions.get(holder, RESULT))
        for loan, holder in flow.leaving
        if loan.variable in positions and (holder is None or holder in positions)
    )
    # The functions in a record or a collection aren't told apart, so they have no order.
    ordered = {
        each.loan.node: at
        for at, each in enumerate(seeds)
        if isinstance(each.variable.type, FunctionType)
    }
    calls = _CallOrder(flow.graph, flow.handovers, ordered)
    last = calls.run(function, frozenset([CALLER]))
    order = frozenset([*calls.order, *[(each, CALLER) for each in last]])
    kept = {position for position, _ in passages}
    # A parameter that the body doesn't use yet is taken to run, as it will once that is written.
    idle = frozenset(
        at
        for at, (variable, _, loan) in enumerate(seeds)
        if loan.node not in calls.called and (at in kept or variable.is_read)
    )
    return Summary(passages, order, idle)


class _CallOrder(ForwardFlow[Turn]):
    """The facts are the calls of parameters that may have been the last so far."""

    def __init__(self, graph: Graph, handovers: Handovers, positions: dict[ast.Node, int]) -> None:
        super().__init__(graph)
        self._handovers = handovers
        self._positions = positions
        self.called: set[ast.Node] = set()
        self.order: set[tuple[Turn, Turn]] = set()
        self._recalled = frozenset(sorted(positions.values())[:_MOST_EARLIER])

    def step(self, position: int, event: Event, facts: frozenset[Turn]) -> frozenset[Turn]:
        if event.kind is not Kind.CALL:
            return facts
        return self._handovers.run(event.node, facts, self._call)

    def _call(self, function: ast.Node, facts: frozenset[Turn]) -> frozenset[Turn]:
        self.called.add(function)
        if (position := self._positions.get(function)) is None:
            return self.run_apart(function, facts)
        turns = {
            last: Turn(position, (last.earlier | {last.position}) & self._recalled)
            for last in facts
        }
        self.order.update(turns.items())
        return frozenset(turns.values())
