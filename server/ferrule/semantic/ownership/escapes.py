"""Follows loans (see `loans.py`) through a function, and reports those that outlive their variable.

A call passes loans on as its callee's body does. So with `function rest(v: View<u8>) -> View<u8>`,
`return rest(data);` escapes if `rest` returns `v[1..]`, and not if it returns a `Vec`'s view.
"""

from collections import defaultdict
from collections.abc import Callable
from weakref import WeakKeyDictionary

from ferrule.coverage.effort import current_effort, own_allowance
from ferrule.diagnostics.model import Diagnostic, Related
from ferrule.semantic.model.analysis import Analysis, Typer
from ferrule.semantic.model.dependencies import bodies_read
from ferrule.semantic.model.members import capability_effect, result_parts
from ferrule.semantic.model.places import ELEMENT, Place
from ferrule.semantic.model.symbols import FunctionSymbol, Local
from ferrule.semantic.model.types import ArrayType, FunctionType, ViewType
from ferrule.semantic.ownership.dataflow import ForwardFlow
from ferrule.semantic.ownership.loans import (
    RESULT,
    Carried,
    Held,
    Loan,
    Loans,
    Passages,
    arguments_of,
    fields_in,
    outcomes_of,
    part_of,
    under,
)
from ferrule.semantic.usage.events import Event, Kind, Source
from ferrule.semantic.usage.queries import usage_of
from ferrule.syntax import ast

_MOST_CALLS = 8
"""How deep a loan is followed into calls. Beyond that, it is taken to stay behind."""


class LoanFlow(ForwardFlow[Held]):
    def __init__(
        self, analysis: Analysis, passages_of: Callable[[FunctionSymbol], Passages]
    ) -> None:
        super().__init__(usage_of(analysis).graph)
        self._analysis = analysis
        self._passages_of = passages_of
        self.findings: dict[tuple[ast.Node, str], Diagnostic] = {}
        # The closures that a call may run, or that a returned value hands to the caller.
        self.closures: defaultdict[ast.Node, set[ast.Closure]] = defaultdict(set)
        # What goes to the top-level function's caller: as its result, or through a parameter.
        self.leaving: set[tuple[Loan, Local | None]] = set()
        # The loans of outer variables that each closure returns.
        self._results: defaultdict[ast.Node, Carried] = defaultdict(set)
        self._checked = {node.value for node in analysis.types if isinstance(node, ast.Check)}

    def step(self, position: int, event: Event, facts: frozenset[Held]) -> frozenset[Held]:
        kind, place, node, _ = event
        if kind is Kind.CAPTURE and isinstance(node, ast.Closure):
            return facts | self.run(node, facts)
        if kind is Kind.CALL:
            for closure in self._closures_run_by(node, facts):
                self.closures[node].add(closure)
                facts |= self.run(closure, facts)
            if isinstance(node, ast.Call) and node in self._checked:
                self._pass_error_on(node, self._loans(facts))
        elif kind in (Kind.DECLARE, Kind.WRITE) and place and position in self.graph.sources:
            return self._store(place, node, self.graph.sources[position], facts)
        return facts

    def give_back(self, value: ast.Expression, facts: frozenset[Held]) -> None:
        loans = self._loans(facts)
        for outcome in outcomes_of(value):
            if outcome not in self._analysis.discarded:
                self._return(value, outcome, loans.of(outcome))

    def _pass_error_on(self, call: ast.Call, loans: Loans) -> None:
        if parts := result_parts(self._analysis.type_of(call)):
            self._return(call, call, loans.fitting(loans.of(call), parts[1]))

    def _return(self, value: ast.Expression, outcome: ast.Expression, carried: Carried) -> None:
        owner = self.running[-1]
        if isinstance(owner, ast.TestDeclaration | ast.ConstDeclaration):
            return
        for fields, loan in carried:
            if isinstance(loan.node, ast.Closure):
                self.closures[value].add(loan.node)
            outlived = [each for each in self._borrowed_by(loan) if each.start >= owner.start]
            for variable in outlived:
                self._report(outcome, loan, variable, None)
            if isinstance(owner, ast.FunctionDeclaration):
                self.leaving.add((loan, None))
            elif not outlived:
                self._results[owner].add((fields, loan))

    def _loans(self, facts: frozenset[Held]) -> Loans:
        return Loans(self._analysis, facts, self._passages_of, self._results)

    def _closures_run_by(self, node: ast.Node, facts: frozenset[Held]) -> list[ast.Closure]:
        analysis = self._analysis
        given = [node] if isinstance(node, ast.Expression) else []
        if isinstance(node, ast.Call):
            callee, given = analysis.symbol_of(node.callee), arguments_of(analysis, node)
            if not isinstance(callee, FunctionSymbol) or callee.signature is None:
                given.append(node.callee)
            elif callee.item.module.standard_name:  # It only stores a closure given as a `T`.
                pairs = zip(given, callee.signature.type.parameters, strict=False)
                given = [each for each, declared in pairs if isinstance(declared, FunctionType)]
        values = [each.place if isinstance(each, ast.InoutArgument) else each for each in given]
        found = {loan.node for each in values for _, loan in self._loans(facts).of(each)}
        closures = [each for each in found if isinstance(each, ast.Closure)]
        return sorted(closures, key=lambda each: each.start)

    def _store(
        self, place: Place, target: ast.Node, source: Source, facts: frozenset[Held]
    ) -> frozenset[Held]:
        root, fields = place.root, fields_in(place.path)
        if not isinstance(root, Local):
            return facts
        carried, is_replaced = self._given(root, target, source, facts)
        kept = set(facts)
        if is_replaced and place.is_exact:
            kept -= {
                each
                for each in facts
                if each.variable is root and each.fields[: len(fields)] == fields
            }
        is_callers = root.kind == "inout" or (root.kind == "parameter" and place.is_behind_view)
        for inner, loan in under(fields, carried):
            if is_callers:
                self.leaving.add((loan, root))
            outlived = [
                each
                for each in self._borrowed_by(loan)
                if each.visible_until < root.visible_until + is_callers
            ]
            for variable in outlived:
                self._report(source.value, loan, variable, root)
            if not outlived:  # One finding is enough for a loan.
                kept.add(Held(root, inner, loan))
        return frozenset(kept)

    def _given(
        self, root: Local, target: ast.Node, source: Source, facts: frozenset[Held]
    ) -> tuple[Carried, bool]:
        """The loans that a store gives, and whether they replace those that were there."""
        analysis, loans, (value, path) = self._analysis, self._loans(facts), source
        if isinstance(value, ast.Call):
            for position, each in enumerate(arguments_of(analysis, value)):
                if target is (each.place if isinstance(each, ast.InoutArgument) else each):
                    return loans.fitting(loans.passed(value, position), root.type), False
        is_rest = path == (ELEMENT,) and isinstance(root.type, ViewType)
        carried = loans.of_view(value, target) if is_rest else loans.of(value)
        return loans.fitting(part_of(carried, fields_in(path)), root.type), True

    def _borrowed_by(self, loan: Loan) -> list[Local]:
        """The variables that the loan must not outlive."""
        if loan.variable is None:
            captured = usage_of(self._analysis).captures.get(loan.node, ())
            return [each for each in captured if capability_effect(each.type)]
        is_callers = isinstance(loan.node, ast.Parameter) or loan.variable.kind == "inout"
        return [] if is_callers else [loan.variable]

    def _report(self, node: ast.Node, loan: Loan, variable: Local, holder: Local | None) -> None:
        name = f"`{variable.name}`"
        fate = "is returned" if holder is None else f"is stored in `{holder.name}`"
        if loan.variable is None:
            code, made = "capability-escapes", f"this closure uses {name}"
            message = f"a closure that uses the capability {name} {fate}, and leaves its function"
            declared = f"{name} is only lent to this function"
            help = f"give the closure a `cap {variable.name}: {variable.type}` parameter"
        else:
            code, made = "view-escapes", "the view is made here"
            is_array = isinstance(variable.type, ArrayType)
            array = f"the local array {name}" if is_array else f"an array in the local {name}"
            if not variable.name:
                array, name = "a temporary array", "the array"
            message = f"a view of {array} {fate}"
            message += ", which outlives it" if holder else ""
            ending = (
                "its block" if variable.name and variable.kind != "parameter" else "the function"
            )
            declared = f"{name} is gone at the end of {ending}"
            help = "use the array itself, or copy the elements into a `Vec`"
        related = [Related(variable.start, variable.end, declared)]
        if not (node.start <= loan.node.start < node.end):
            end = loan.node.start + len("function") if loan.variable is None else loan.node.end
            related.append(Related(loan.node.start, end, made))
        found = Diagnostic(
            code, node.start, node.end, message, "escapes here", help=help, related=tuple(related)
        )
        # The loans come in no order, so the finding that sorts first is kept.
        self.findings[node, code] = min(found, self.findings.get((node, code), found))


def loan_flow(analysis: Analysis, typed: Typer) -> LoanFlow:
    flow = analysis.cache.get(LoanFlow)
    if not isinstance(flow, LoanFlow):
        known: dict[FunctionSymbol, Passages] = {}

        def passages_of(callee: FunctionSymbol) -> Passages:
            if callee not in known:
                passages = analysis.dependencies.ask(_passages_now, callee, typed)
                if passages is None:
                    current_effort().is_cut_short = True
                known[callee] = passages or frozenset()
            return known[callee]

        flow = analysis.cache[LoanFlow] = LoanFlow(analysis, passages_of)
        flow.run_all()
    return flow


_latest: WeakKeyDictionary[FunctionSymbol, tuple[int, Passages]] = WeakKeyDictionary()


def _passages_now(function: FunctionSymbol, typed: Typer) -> Passages | None:
    """Kept with the revision of its module for which it holds. None if a hurry was cut short."""
    revision, passages = _latest.get(function, (-1, frozenset()))
    if revision != function.item.module.revision:
        with own_allowance() as effort:
            passages = _passages(function, typed, {}, 0)
        if effort.is_cut_short:
            return None
        _latest[function] = function.item.module.revision, passages
    return passages


def _passages(
    function: FunctionSymbol, typed: Typer, known: dict[FunctionSymbol, Passages], depth: int
) -> Passages:
    if function in known or depth == _MOST_CALLS:
        return known.get(function, frozenset())
    known[function] = frozenset()  # A recursive call adds nothing that its base case doesn't.
    bodies_read.add(function.item.parsed)
    analysis = typed(function.item)
    for node in analysis.signatures:
        if isinstance(node, ast.FunctionDeclaration) and node.name.start == function.start:
            seeds = [
                Held(local, (), Loan(each, local))
                for each in node.signature.parameters
                if isinstance(local := analysis.definitions.get(each.name), Local)
            ]
            flow = LoanFlow(analysis, lambda callee: _passages(callee, typed, known, depth + 1))
            flow.run(node, frozenset(seeds))
            positions: dict[Local | None, int] = {
                each.variable: at for at, each in enumerate(seeds)
            }
            known[function] = frozenset(
                (positions[loan.variable], positions.get(holder, RESULT))
                for loan, holder in flow.leaving
                if loan.variable in positions and (holder is None or holder in positions)
            )
    return known[function]
