"""Follows loans (see `loans.py`) through a function, and reports those that outlive their variable.

A call passes loans on as its callee's body does. So with `function rest(v: View<u8>) -> View<u8>`,
`return rest(data);` escapes if `rest` returns `v[1..]`, and not if it returns a `Vec`'s view.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator

from ferrule.diagnostics.model import Diagnostic, Related
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.members import capability_effect, result_parts
from ferrule.semantic.model.places import ELEMENT, Place
from ferrule.semantic.model.symbols import FunctionSymbol, Local
from ferrule.semantic.model.types import ArrayType, FunctionType, ViewType
from ferrule.semantic.ownership.dataflow import ForwardFlow
from ferrule.semantic.ownership.handovers import ITSELF, Handovers
from ferrule.semantic.ownership.loans import (
    CAPTURED,
    Carried,
    Held,
    Loan,
    Loans,
    Summary,
    arguments_of,
    fields_in,
    outcomes_of,
    part_of,
    under,
)
from ferrule.semantic.usage.events import Event, Kind, Source
from ferrule.semantic.usage.queries import usage_of
from ferrule.syntax import ast


class LoanFlow(ForwardFlow[Held]):
    def __init__(self, analysis: Analysis, summary_of: Callable[[FunctionSymbol], Summary]) -> None:
        super().__init__(usage_of(analysis).graph)
        self._analysis = analysis
        self._summary_of = summary_of
        self.findings: dict[tuple[ast.Node, str], Diagnostic] = {}
        self.handovers = Handovers(analysis, summary_of)
        # What goes to the top-level function's caller: as its result, or through a parameter.
        self.leaving: set[tuple[Loan, Local | None]] = set()
        # The loans of outer variables that each closure returns.
        self._results: defaultdict[ast.Node, Carried] = defaultdict(set)
        self._checked = {node.value for node in analysis.types if isinstance(node, ast.Check)}

    def run(self, owner: ast.Node, facts: frozenset[Held]) -> frozenset[Held]:
        """A variable that may hold a parameter's function isn't certain to hold a closure."""
        if isinstance(owner, ast.FunctionDeclaration):
            given = self.parameters_of(owner)
            facts |= {each for each in given if isinstance(each.variable.type, FunctionType)}
        return super().run(owner, facts)

    def step(self, position: int, event: Event, facts: frozenset[Held]) -> frozenset[Held]:
        kind, place, node, _ = event
        if kind is Kind.CAPTURE and isinstance(node, ast.Closure):
            self._after_closure(node, facts)  # What it stores counts only once it is called.
        elif kind is Kind.CALL:
            facts = self._call(node, facts)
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

    def parameters_of(self, function: ast.FunctionDeclaration | ast.Closure) -> list[Held]:
        """Each holds a loan that stands for whatever its caller lends."""
        return [
            Held(local, (), Loan(each, local))
            for each in function.signature.parameters
            if isinstance(local := self._analysis.definitions.get(each.name), Local)
        ]

    def _call(self, node: ast.Node, facts: frozenset[Held]) -> frozenset[Held]:
        loans = self._loans(facts)
        for position, value in self._handed_by(node):
            self.handovers.add(node, position, loans.of(value))
        called = self.handovers.called_by(node)
        for closure in sorted(self.handovers.reached.get(node, ()), key=lambda each: each.start):
            after = self._after_closure(closure, facts)
            facts = after if called == {closure} else facts | after
            if isinstance(node, ast.Call) and closure in called:
                facts = self._with_arguments(closure, node, loans, facts)
        return facts

    def _with_arguments(
        self, closure: ast.Closure, call: ast.Call, loans: Loans, facts: frozenset[Held]
    ) -> frozenset[Held]:
        """Where the closure has stored its parameters outside itself, puts the call's arguments."""
        stored = [each for each in facts if each.loan.node in closure.signature.parameters]
        kept = set(facts).difference(stored)
        for root, fields, loan in stored:
            given = {(fields, each) for each in loans.bound(loan, closure, call)}
            is_behind_view = root.kind == "parameter"  # No other part of one can be written.
            kept.update(self._kept(root, loans.fitting(given, root.type), call, is_behind_view))
        return frozenset(kept)

    def _after_closure(self, closure: ast.Closure, facts: frozenset[Held]) -> frozenset[Held]:
        """It is run on the variables that it names, so that others don't make it run again."""
        captured = usage_of(self._analysis).captures.get(closure, ())
        seen = [each for each in facts if each.variable in captured]
        after = self.run(closure, frozenset([*seen, *self.parameters_of(closure)]))
        return facts.difference(seen).union([each for each in after if each.variable in captured])

    def _pass_error_on(self, call: ast.Call, loans: Loans) -> None:
        if parts := result_parts(self._analysis.type_of(call)):
            self._return(call, call, loans.fitting(loans.of(call), parts[1]))

    def _return(self, value: ast.Expression, outcome: ast.Expression, carried: Carried) -> None:
        owner = self.running[-1]
        if isinstance(owner, ast.TestDeclaration | ast.ConstDeclaration):
            return
        for fields, loan in carried:
            if isinstance(loan.node, ast.Closure) and CAPTURED not in fields:
                self.handovers.returned[value].add(loan.node)
            outlived = [each for each in self._borrowed_by(loan) if each.start >= owner.start]
            for variable in outlived:
                self._report(outcome, loan, variable, None)
            if isinstance(owner, ast.FunctionDeclaration):
                self.leaving.add((loan, None))
            elif not outlived:
                self._results[owner].add((fields, loan))

    def _loans(self, facts: frozenset[Held]) -> Loans:
        return Loans(self._analysis, facts, self._summary_of, self._results)

    def _handed_by(self, node: ast.Node) -> Iterator[tuple[int, ast.Expression]]:
        """The values whose closures a call may run, each with its position."""
        if not isinstance(node, ast.Call):
            assert isinstance(node, ast.Expression)
            yield ITSELF, node
            return
        callee = self._analysis.symbol_of(node.callee)
        given = dict(enumerate(arguments_of(self._analysis, node)))
        if not isinstance(callee, FunctionSymbol) or callee.signature is None:
            given[ITSELF] = node.callee
        elif callee.item.module.standard_name:  # It only stores a closure given as a `T`.
            pairs = zip(given.items(), callee.signature.type.parameters, strict=False)
            given = dict([each for each, declared in pairs if isinstance(declared, FunctionType)])
        for position, each in given.items():
            yield position, each.place if isinstance(each, ast.InoutArgument) else each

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
        kept.update(self._kept(root, under(fields, carried), source.value, place.is_behind_view))
        return frozenset(kept)

    def _kept(
        self, root: Local, carried: Carried, value: ast.Node, is_behind_view: bool
    ) -> Iterator[Held]:
        """What a variable holds of the loans that it is given. The rest are reported."""
        is_callers = root.kind == "inout" or (root.kind == "parameter" and is_behind_view)
        for fields, loan in carried:
            if is_callers:
                self.leaving.add((loan, root))
            outlived = [
                each
                for each in self._borrowed_by(loan)
                if each.visible_until < root.visible_until + is_callers
            ]
            for variable in outlived:
                self._report(value, loan, variable, root)
            if not outlived:  # One finding is enough for a loan.
                yield Held(root, fields, loan)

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
