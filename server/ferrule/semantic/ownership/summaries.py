"""Sums up what a function's body does with its parameters, for the loan flow of its callers.

    function retry(attempt: () -> Bool, rest: View<u8>) -> View<u8> {
      while !attempt() {}
      return rest[1..];
    }

has the passage `(1, RESULT)`, and the sequel `(0, 0)`: `attempt` may run after itself.
"""

from weakref import WeakKeyDictionary

from ferrule.coverage.effort import current_effort, own_allowance
from ferrule.semantic.model.analysis import Analysis, Typer
from ferrule.semantic.model.dependencies import bodies_read
from ferrule.semantic.model.symbols import FunctionSymbol, Local
from ferrule.semantic.ownership.dataflow import ForwardFlow
from ferrule.semantic.ownership.escapes import LoanFlow
from ferrule.semantic.ownership.loans import RESULT, Summary
from ferrule.semantic.usage.events import Event, Kind
from ferrule.syntax import ast

_MOST_CALLS = 8
"""How deep a loan is followed into calls. Beyond that, it is taken to stay behind."""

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


def _summary_now(function: FunctionSymbol, typed: Typer) -> Summary | None:
    """Kept with the revision of its module for which it holds. None if a hurry was cut short."""
    revision, summary = _latest.get(function, (-1, Summary()))
    if revision != function.item.module.revision:
        with own_allowance() as effort:
            summary = _summary(function, typed, {}, 0)
        if effort.is_cut_short:
            return None
        _latest[function] = function.item.module.revision, summary
    return summary


def _summary(
    function: FunctionSymbol, typed: Typer, known: dict[FunctionSymbol, Summary], depth: int
) -> Summary:
    if function in known or depth == _MOST_CALLS:
        return known.get(function, Summary())
    known[function] = Summary()  # A recursive call adds nothing that its base case doesn't.
    bodies_read.add(function.item.parsed)
    analysis = typed(function.item)
    for node in analysis.signatures:
        if isinstance(node, ast.FunctionDeclaration) and node.name.start == function.start:
            flow = LoanFlow(analysis, lambda callee: _summary(callee, typed, known, depth + 1))
            seeds = flow.parameters_of(node)
            flow.run(node, frozenset(seeds))
            positions: dict[Local | None, int] = {
                each.variable: at for at, each in enumerate(seeds)
            }
            passages = frozenset(
                (positions[loan.variable], positions.get(holder, RESULT))
                for loan, holder in flow.leaving
                if loan.variable in positions and (holder is None or holder in positions)
            )
            order = _CallOrder(flow, {each.loan.node: at for at, each in enumerate(seeds)})
            called = order.run(node, frozenset())
            known[function] = Summary(passages, called, frozenset(order.sequels))
    return known[function]


class _CallOrder(ForwardFlow[int]):
    """The facts are the positions of the parameters that may have been called."""

    def __init__(self, loans: LoanFlow, positions: dict[ast.Node, int]) -> None:
        super().__init__(loans.graph)
        self._loans = loans
        self._positions = positions
        self.sequels: set[tuple[int, int]] = set()

    def step(self, position: int, event: Event, facts: frozenset[int]) -> frozenset[int]:
        if event.kind is not Kind.CALL:
            return facts
        return facts | self._loans.run_handed(event.node, facts, self._call)

    def _call(self, function: ast.Node, facts: frozenset[int]) -> frozenset[int]:
        if isinstance(function, ast.Closure):
            return self.run(function, facts)
        if (position := self._positions.get(function)) is None:
            return facts
        self.sequels.update([(earlier, position) for earlier in facts])
        return facts | {position}
