"""Reports bodies that the facts rule out, operations that always trap, and unchecked `.value`s.

Nothing is reported in code that can't be reached, so only the outermost dead body is.
"""

from collections.abc import Iterator, Sequence

from ferrule.coverage.analysis import dead_arms
from ferrule.coverage.bounds import Within
from ferrule.coverage.patterns import WILDCARD
from ferrule.coverage.terms import Matches, Term
from ferrule.diagnostics.catalogue import RULES
from ferrule.diagnostics.model import Diagnostic
from ferrule.semantic.model.analysis import Analysis, MatchSite
from ferrule.semantic.model.members import maybe_payload, result_parts
from ferrule.semantic.model.places import place_of
from ferrule.semantic.model.refinements import RefinementType, layers_of
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.model.types import HOLDS_UNKNOWN, NEVER
from ferrule.semantic.reachability.facts import wording
from ferrule.semantic.reachability.facts.expression_walker import Operation
from ferrule.semantic.reachability.facts.knowledge import Knowledge, facts_in, knowledge_of
from ferrule.semantic.reachability.facts.late_checks import may_grow_before_check
from ferrule.semantic.reachability.facts.model import Either, Fact, Matched, Passed
from ferrule.semantic.reachability.facts.translator import FactTranslator, Reading
from ferrule.semantic.reachability.facts.walker import Entry
from ferrule.semantic.reachability.translation import Translation
from ferrule.syntax import ast
from ferrule.syntax.walk import children, descendants, unparenthesized

_SAYS_DEAD = ("unreachable-arm", "unsatisfiable-guard", "unreachable-branch")
_ABSENT = ((1, 1),)
"""The index of `None` and of `err`."""
_MOST_FINDINGS = 100


class Findings:
    def __init__(self, analysis: Analysis, reported: list[Diagnostic]) -> None:
        self._analysis = analysis
        self._reported = reported
        self._as_written = knowledge_of(analysis, Reading.AS_WRITTEN)
        self._as_settings = knowledge_of(analysis, Reading.AS_SETTINGS)
        # What is computed from a mistake, or from a trap, says nothing of the code around it.
        self._faults = [d for d in analysis.diagnostics if RULES[d.code].severity == "error"]
        self._found: list[Diagnostic] = []

    def report(
        self, entries: list[Entry], operations: list[Operation], unwrappings: list[Operation]
    ) -> list[Diagnostic]:
        for operation in operations:
            if len(self._found) < _MOST_FINDINGS and (trap := self._certain_trap(operation)):
                self._found.append(trap)
                self._faults.append(trap)
        for entry in entries:
            if len(self._found) < _MOST_FINDINGS and (dead := self._ruled_out(entry)):
                self._found.append(dead)
        return [*self._found, *filter(None, map(self._unchecked_value, unwrappings))]

    def _ruled_out(self, entry: Entry) -> Diagnostic | None:
        knowledge, (start, end) = self._as_settings, wording.head_of(entry)
        locals = [root for root in entry.roots if isinstance(root, Local)]
        is_of_constants = (
            all(map(knowledge.translator.holds_written_out, locals))
            if locals
            else entry.site is not None and knowledge.translator.is_of_constants(entry.site.subject)
        )
        if is_of_constants or self._is_careful(entry) or self._is_said(entry):
            return None
        premises = knowledge.premises_of_entry(entry.before, entry.inside, entry.roots)
        if knowledge.can_hold(premises.terms()) != "impossible":
            return None
        if entry.site and entry.site.kind == "match" and self._is_needed(entry.site, entry.arm):
            return None
        if not knowledge.may_be_reached(entry.before):
            return None
        blamed = knowledge.to_blame(premises)
        if self._has_fault(start, end, blamed):
            return None
        return wording.ruled_out(entry, blamed, self._to_blame_too(Reading.AS_SETTINGS, blamed))

    def _to_blame_too(
        self, reading: Reading, blamed: list[Fact], operation: ast.Expression | None = None
    ) -> list[RefinementType]:
        """The refinements in the blamed code, unless the facts do without their predicates."""
        analysis, knowledge = self._analysis, knowledge_of(self._analysis, reading)
        code = [*_code_of(blamed), *filter(None, [operation])] if analysis.refinements else []
        types = [analysis.refinements.get(part) for node in code for part in descendants(node)]
        layers = dict.fromkeys(layer for type in types if type for layer in layers_of(type))
        if not layers:
            return []
        plain = FactTranslator(analysis, knowledge.walker.definitions, reading, False)
        claims = [plain.succeeds(operation)] if operation else []
        answer = knowledge.can_hold([*map(plain.term_of, blamed), *claims])
        return [] if answer == "impossible" else list(layers)

    def _is_careful(self, entry: Entry) -> bool:
        """Whether the body only panics, or is a match's last arm, which no other can stand for."""
        node = entry.node
        if entry.site and entry.site.kind == "match" and entry.arm == len(entry.site.patterns) - 1:
            return True
        body: ast.Node | None = node.otherwise if isinstance(node, ast.If) else children(node)[-1]
        while body and type(body) in _ONLY and len(parts := children(body)) in _ONLY[type(body)]:
            body = parts[-1]
        return isinstance(body, ast.Call) and self._analysis.type_of(body) is NEVER

    def _is_said(self, entry: Entry) -> bool:
        node = entry.node
        start, end = wording.head_of(entry)
        start = start if isinstance(node, ast.If) else node.start
        if isinstance(node, ast.Arm) and entry.site and entry.site.kind != "match":
            start = entry.site.node.start
        if any(each.code in _SAYS_DEAD and start <= each.start < end for each in self._reported):
            return True
        above = entry.inside.fact
        return entry.is_after_else and any(
            each.code == "irrefutable-pattern" and above and each.start == above.node.start
            for each in self._reported
        )

    def _is_needed(self, site: MatchSite, arm: int) -> bool:
        """Whether, with the facts set aside, it takes a value that no other arm would."""
        translation = Translation(self._analysis, site, len(site.patterns))
        if not translation.is_sound:
            return True
        match = translation.of_possible_values()
        match.arms = [*match.arms[:arm], *match.arms[arm + 1 :], match.arms[arm]]
        return len(match.arms) - 1 not in dead_arms(match)

    def _certain_trap(self, operation: Operation) -> Diagnostic | None:
        knowledge, node = self._as_written, operation.node
        succeeds = knowledge.translator.succeeds(node)
        premises = knowledge.premises(operation.spot, operation.roots, [succeeds])
        if knowledge.can_hold([*premises.terms(), succeeds]) != "impossible":
            return None
        if isinstance(node, ast.Index) and may_grow_before_check(self._analysis, node):
            return None
        operands = [knowledge.translator.translate(each) for each in _operands_of(node)]
        have_run = [Matches(operand, WILDCARD) for operand in operands]
        if not self._is_reached(knowledge, operation, [*premises.terms(), *have_run]):
            return None
        blamed = knowledge.to_blame(premises, [succeeds])
        if self._has_fault(node.start, node.end, blamed):
            return None
        types = self._to_blame_too(Reading.AS_WRITTEN, blamed, node)
        return wording.certain_trap(self._analysis, node, operands, premises.terms(), blamed, types)

    def _is_reached(self, knowledge: Knowledge, operation: Operation, terms: list[Term]) -> bool:
        return knowledge.can_hold(terms) == "possible" and knowledge.may_be_reached(operation.spot)

    def _unchecked_value(self, operation: Operation) -> Diagnostic | None:
        analysis, knowledge, node = self._analysis, self._as_written, operation.node
        assert isinstance(node, ast.FieldAccess)
        type = analysis.type_of(node.value)
        is_result = result_parts(type) is not None
        if type.contents & HOLDS_UNKNOWN or not (is_result or maybe_payload(type)):
            return None
        if is_result and any(self._is_same(node, read) for read in knowledge.walker.tag_reads):
            return None
        is_absent = Within(knowledge.translator.translate(node.value), _ABSENT)
        premises = knowledge.premises(operation.spot, operation.roots, [is_absent])
        if premises.is_partial or self._has_fault(node.start, node.end, facts_in(premises)):
            return None
        if not self._is_reached(knowledge, operation, [*premises.terms(), is_absent]):
            return None
        return wording.unchecked_value(analysis, node, is_result)

    def _is_same(self, first: ast.FieldAccess, second: ast.FieldAccess) -> bool:
        analysis = self._analysis
        if place := place_of(analysis, first.value):
            return place == place_of(analysis, second.value)
        texts = [analysis.parsed.source_of(unparenthesized(each.value)) for each in (first, second)]
        return texts[0].split() == texts[1].split()

    def _has_fault(self, start: int, end: int, facts: list[Fact]) -> bool:
        spans = [(start, end), *[(node.start, node.end) for node in _code_of(facts)]]
        return any(low <= each.start <= high for each in self._faults for low, high in spans)


_ONLY: dict[type, tuple[int, ...]] = {
    ast.Block: (1,),
    ast.ExpressionStatement: (1,),
    ast.Parenthesized: (1,),
    ast.Return: (1,),
    ast.Arm: (2, 3),
}
"""The nodes that may hold nothing but one expression, with how many parts they then have."""


def _code_of(facts: Sequence[Fact]) -> Iterator[ast.Node]:
    for fact in facts:
        if isinstance(fact, Either):
            yield from _code_of([*fact.paths[0], *fact.paths[1]])
        else:
            yield fact.node
        if isinstance(fact, Matched | Passed):
            yield from filter(None, (fact.site.subject, fact.site.guards[fact.arm]))


def _operands_of(node: ast.Expression) -> list[ast.Expression]:
    if isinstance(node, ast.Call):
        return node.arguments
    parts = [
        each
        for part in children(node)
        for each in (children(part) if isinstance(part, ast.Range) else [part])
    ]
    return [part for part in parts if isinstance(part, ast.Expression)]
