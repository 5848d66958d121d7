"""Which functions each call is handed, so that a flow can run them in the callee's order.

With `function both(f: () -> Unit, g: () -> Unit) { f(); g(); }`, the facts before `both(a, b)` go
through `a`, then through `b`, and what is left of them holds after the call.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping

from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.symbols import FunctionSymbol, Local
from ferrule.semantic.ownership.dataflow import Fact
from ferrule.semantic.ownership.loans import CALLER, CAPTURED, Carried, Summary, Turn
from ferrule.semantic.usage.queries import usage_of
from ferrule.syntax import ast

ITSELF = -2
"""The position of a function value that is called rather than passed."""

_CALLING_ONCE = ("attempt", "update")
"""The other built-ins that take a closure may call it again and again."""

Runner = Callable[[ast.Node, frozenset[Fact]], frozenset[Fact]]
"""Gives the facts after a closure, a named function or a parameter has been called."""


class Handovers:
    def __init__(self, analysis: Analysis, summary_of: Callable[[FunctionSymbol], Summary]) -> None:
        self._analysis = analysis
        self._summary_of = summary_of
        self._handed: dict[ast.Node, dict[int, set[ast.Node]]] = {}
        # The closures that a call may run, those that only run inside another too.
        self.reached: defaultdict[ast.Node, set[ast.Closure]] = defaultdict(set)
        # The closures that a returned value hands to the caller.
        self.returned: defaultdict[ast.Node, set[ast.Closure]] = defaultdict(set)

    def add(self, call: ast.Node, position: int, carried: Carried) -> None:
        for fields, (function, variable) in carried:
            if isinstance(function, ast.Closure):
                self.reached[call].add(function)
            is_function = variable is None or isinstance(function, ast.Parameter)
            if is_function and CAPTURED not in fields:
                self._handed.setdefault(call, {}).setdefault(position, set()).add(function)

    def called_by(self, call: ast.Node) -> set[ast.Node]:
        """What the call's callee may be, if that is a function value."""
        return self._handed.get(call, {}).get(ITSELF, set())

    def variables_reached(self, call: ast.Node) -> set[Local]:
        captures = usage_of(self._analysis).captures
        return {each for one in self.reached.get(call, ()) for each in captures.get(one, ())}

    def run(self, call: ast.Node, facts: frozenset[Fact], run: Runner[Fact]) -> frozenset[Fact]:
        """A flow's facts, once the functions that a call is handed have run."""
        handed = self._handed.get(call)
        if not handed:
            return facts
        following = self._order_for(call, handed)
        before: dict[Turn, frozenset[Fact]] = {}
        after, pending = {CALLER: facts}, [CALLER]
        for first in pending:
            for second in following[first]:
                joined = before.get(second, frozenset()) | after[first]
                if before.get(second) == joined:
                    continue
                before[second] = joined
                if second != CALLER:
                    functions = sorted(handed.get(second.position, ()), key=lambda each: each.start)
                    outcomes = [run(each, joined) for each in functions] or [joined]
                    after[second] = frozenset[Fact]().union(*outcomes)
                    pending.append(second)
        return before.get(CALLER, frozenset())

    def _order_for(self, call: ast.Node, handed: Iterable[int]) -> Mapping[Turn, list[Turn]]:
        """A function of which the callee's summary says nothing may run once, by itself."""
        summary = self._summary_for(call, handed)
        told = summary.idle | {turn.position for _, turn in summary.order}
        following = defaultdict[Turn, list[Turn]](list)
        for first, second in [*summary.order, *_once(set(handed) - told)]:
            following[first].append(second)
        return following

    def _summary_for(self, call: ast.Node, handed: Iterable[int]) -> Summary:
        if not isinstance(call, ast.Call):
            return Summary()
        callee = self._analysis.symbol_of(call.callee)
        if not isinstance(callee, FunctionSymbol) or callee.signature is None:
            return Summary(order=_once([ITSELF]))
        if not callee.item.module.standard_name:
            return self._summary_of(callee)
        if callee.name in _CALLING_ONCE:
            return Summary()
        again = [(Turn(position), Turn(position)) for position in handed]
        return Summary(order=_once(handed).union([(CALLER, CALLER)], again))


def _once(positions: Iterable[int]) -> frozenset[tuple[Turn, Turn]]:
    """The order in which just one of these runs."""
    turns = map(Turn, positions)
    return frozenset([pair for turn in turns for pair in ((CALLER, turn), (turn, CALLER))])
