"""Translates facts, and the expressions that they are asked about, to terms.

There are three *readings* of the same code:

| Reading | Written-out values | Versions of a `var` |
| --- | --- | --- |
| `AS_SETTINGS` | give no fact, as they are placeholders or settings | are told apart |
| `AS_WRITTEN` | count | are told apart |
| `ROUGHLY` | count | are taken for one value, so no usage is needed |

Each assumes more than the one above it. So values that fit the rough reading fit the others too,
but only the others can prove that no values do.
"""

from collections.abc import Collection, Mapping
from contextlib import suppress
from enum import Enum
from itertools import pairwise

from ferrule.coverage.bounds import all_of, any_of
from ferrule.coverage.patterns import WILDCARD, Wildcard, head_of, only_at, parts_of, walk
from ferrule.coverage.shapes import (
    BOOL,
    USIZE,
    ArrayShape,
    ChoiceShape,
    IntegerShape,
    Shape,
    is_laid_out_alike,
)
from ferrule.coverage.terms import (
    TRUE,
    Call,
    Constant,
    Construct,
    Matches,
    Operation,
    Term,
    Variable,
    binding,
    negation,
    operation,
    subterms,
    traps_itself,
)
from ferrule.coverage.verdicts import Arm
from ferrule.semantic.model.analysis import Analysis, MatchSite
from ferrule.semantic.model.members import builtin_fields
from ferrule.semantic.model.places import Place, place_of, route_to
from ferrule.semantic.model.refinements import RefinementType
from ferrule.semantic.model.symbols import Local, TypeSymbol
from ferrule.semantic.model.types import IntegerType
from ferrule.semantic.reachability.facts.model import (
    Counter,
    Definition,
    Either,
    Fact,
    Matched,
    Outcome,
    Passed,
)
from ferrule.semantic.reachability.facts.predicates import predicates_of
from ferrule.semantic.reachability.patterns import IllTypedError, PatternTranslator
from ferrule.semantic.reachability.shapes import shape_of
from ferrule.semantic.reachability.terms import GuardTranslator
from ferrule.semantic.usage.queries import may_ever_change
from ferrule.syntax import ast


class Reading(Enum):
    AS_SETTINGS = 1
    AS_WRITTEN = 2
    ROUGHLY = 3


class FactTranslator(GuardTranslator):
    """Each node and each fact has one term, which stands for its value when it last ran."""

    def __init__(
        self,
        analysis: Analysis,
        definitions: Mapping[Local, Definition],
        reading: Reading,
        knows_predicates: bool = True,
    ) -> None:
        super().__init__(analysis)
        self._definitions = definitions
        self._reading = reading
        self._refined = analysis.refinements if knows_predicates else {}
        self._tells_versions_apart = reading is not Reading.ROUGHLY
        self._terms: dict[object, Term] = {}
        self._validity: dict[MatchSite, list[Term]] = {}
        self._switches: set[Term] = set()
        self._written_out: dict[Local, bool] = {}

    def translate(self, node: ast.Expression) -> Term:
        term = self._terms.get(node)
        if term is None:
            term = super().translate(node)
            if type(term) is Call and term.function is None:
                term = Call(term.shape, node, term.operands)
            elif type(node) is ast.FieldAccess:
                term = self._part(node, term)
            if node in self._refined:
                tests = *self._fits_base(node), self.satisfies(term, self._refined[node])
                term = Operation(term.shape, "given", (*tests, term))
            if term.shape is BOOL and self._reading is Reading.AS_SETTINGS:
                term = self._unless_constant(node, term)
            self._terms[node] = term
        return term

    def translate_as(self, node: ast.Expression, shape: Shape) -> Term:
        is_literal = type(node) is ast.BooleanLiteral and self._reading is Reading.AS_SETTINGS
        return self._switch(node) if is_literal else super().translate_as(node, shape)

    def succeeds(self, node: ast.Expression) -> Term:
        """The condition that an operator, an index, a slice or a cast doesn't trap."""
        term = self.translate(node)
        is_understood = isinstance(term, Operation) and term.operator == "index"
        if not isinstance(node, ast.Index) or is_understood:
            return Matches(term, WILDCARD)
        if "len" not in builtin_fields(self._analysis.type_of(node.value)):
            return TRUE
        index, is_inclusive = node.index, True
        ends = [index]
        if isinstance(index, ast.Range):
            ends = [*filter(None, (index.low, index.high))]
            is_inclusive = index.is_inclusive and index.high is not None
        positions = [self.translate(end) for end in ends]
        if not all(type(each.shape) is IntegerShape for each in positions):
            return TRUE
        tests = [operation(BOOL, ">=", each, Constant(each.shape, 0)) for each in positions]
        steps = [
            each if each.shape is USIZE else operation(USIZE, "cast", each) for each in positions
        ]
        steps.append(Operation(USIZE, "len", (self.translate(node.value),)))
        for low, high in pairwise(steps):
            is_last = high is steps[-1]
            if is_last or not is_inclusive:  # `a..=b` may be empty, with `b` just before `a`.
                tests.append(operation(BOOL, "<" if is_inclusive else "<=", low, high))
        last = positions[-1].shape if positions and isinstance(index, ast.Range) else None
        if is_inclusive and isinstance(last, IntegerShape) and last.low < 0:
            is_empty = operation(BOOL, "==", positions[-1], Constant(last, -1))
            return any_of([is_empty, all_of(tests)])
        return all_of(tests)

    def _fits_base(self, node: ast.Expression) -> list[Term]:
        """A cast to a refinement traps on an integer that a cast to its base would wrap."""
        analysis = self._analysis
        if not (isinstance(node, ast.Call) and len(node.arguments) == 1):
            return []
        source, base = analysis.type_of(node.arguments[0]), analysis.type_of(node)
        is_cast = isinstance(analysis.symbol_of(node.callee), TypeSymbol)
        if not (is_cast and isinstance(source, IntegerType) and isinstance(base, IntegerType)):
            return []
        value = self.translate(node.arguments[0])
        ends = (">=", max(source.minimum, base.minimum)), ("<=", min(source.maximum, base.maximum))
        return [operation(BOOL, sign, value, Constant(value.shape, end)) for sign, end in ends]

    def satisfies(self, value: Term, type: RefinementType) -> Term:
        """The condition that each predicate is true of the value, and doesn't trap."""
        tests = []
        for analysis, local, condition in predicates_of(self._analysis, type):
            translator = GuardTranslator(analysis, None, self._constants)
            translator.stand_ins[local] = value
            test = translator.translate_as(condition, BOOL)
            own = [part for part in subterms(test) if part not in subterms(value)]
            tests.append(Operation(BOOL, "holds", (test,)) if any(map(traps_itself, own)) else test)
        return all_of(tests)

    def invalid_values(self, site: MatchSite) -> list[Arm]:
        """Arms for what the subject can't be, as a refined part of it would break its predicate."""
        arms: dict[object, Arm] = {}
        shape = shape_of(site.type)
        for node in site.patterns if self._refined and site.is_well_typed else ():
            with suppress(IllTypedError):
                whole = PatternTranslator(self._analysis).translate(node, shape)
                for part, part_shape in parts_of(whole, shape):
                    if isinstance(part.origin, ast.Node) and part.origin in self._refined:
                        name = Wildcard()
                        name.binds = (name,)
                        holds = self.satisfies(
                            Variable(part_shape, name, ""), self._refined[part.origin]
                        )
                        pattern = only_at(whole, part, name)
                        key = tuple([(head_of(each), each is name) for each in walk(pattern)])
                        arms.setdefault(key, Arm(pattern, negation(holds)))
        return list(arms.values())

    def term_of(self, fact: Fact) -> Term:
        term = self._terms.get(fact)
        if term is None:
            try:
                term = self._stated_by(fact)
            except IllTypedError:
                term = TRUE
            self._terms[fact] = term
        return term

    def subject_of(self, site: MatchSite) -> Term:
        if site not in self._terms:
            term = self.translate_as(site.subject, shape_of(site.type))
            self._terms[site] = self._without_settings(term)
        return self._terms[site]

    def _key_of(self, local: Local, node: ast.Expression) -> object:
        """Keys are the same in whatever order nodes are translated, and in both exact readings."""
        if not (self._tells_versions_apart and may_ever_change(local)):
            return local
        version = self._used().version(Place(local), node)
        return local if version is None else (local, version)

    def _stated_by(self, fact: Fact) -> Term:
        if isinstance(fact, Outcome):
            condition = self.translate_as(fact.condition, BOOL)
            return condition if fact.is_true else negation(condition)
        if isinstance(fact, Counter):
            return self._counts(fact)
        if isinstance(fact, Definition):
            return self._defines(fact)
        if isinstance(fact, Matched):
            test = self._matches(fact.site, fact.arm)
            return all_of([test, *self._are_valid(fact.site)])
        if isinstance(fact, Passed):
            test, guard = self._matches(fact.site, fact.arm), fact.site.guards[fact.arm]
            return negation(all_of([test, self.translate_as(guard, BOOL)]) if guard else test)
        assert isinstance(fact, Either)
        return any_of([all_of([self.term_of(each) for each in path]) for path in fact.paths])

    def _are_valid(self, site: MatchSite) -> list[Term]:
        if self._refined and site not in self._validity:
            subject = self.subject_of(site)
            self._validity[site] = [
                negation(all_of([Matches(subject, arm.pattern), arm.guard or TRUE]))
                for arm in self.invalid_values(site)
            ]
        return self._validity.get(site, [])

    def _matches(self, site: MatchSite, arm: int) -> Term:
        node = site.patterns[arm]
        if not site.is_well_typed:
            raise IllTypedError
        if node not in self._terms:
            subject = self.subject_of(site)
            pattern = PatternTranslator(self._analysis).translate(node, subject.shape)
            self._terms[node] = Matches(subject, pattern)
        return self._terms[node]

    def _defines(self, fact: Definition) -> Term:
        value = self.translate(fact.value)
        if self._reading is Reading.AS_SETTINGS and self.holds_written_out(fact.local):
            return TRUE
        value = self._without_settings(value)
        is_alike = is_laid_out_alike(value.shape, shape_of(fact.local.type))
        return binding(fact.local, value) if is_alike else TRUE

    def _counts(self, fact: Counter) -> Term:
        span, shape = fact.value, shape_of(fact.local.type)
        if not (isinstance(span, ast.Range) and span.low and span.high):
            return TRUE
        if not isinstance(shape, IntegerShape):
            return TRUE
        counter = Variable(shape, fact.local, fact.local.name)
        low, high = self.translate_as(span.low, shape), self.translate_as(span.high, shape)
        below = operation(BOOL, "<=" if span.is_inclusive else "<", counter, high)
        return operation(BOOL, "&&", operation(BOOL, ">=", counter, low), below)

    def _part(self, node: ast.FieldAccess, term: Term) -> Term:
        if isinstance(term, Operation) and term.operator == "len":
            shape = term.operands[0].shape
            length = shape.length if isinstance(shape, ArrayShape) else None
            return term if length is None else Constant(term.shape, length)
        place = place_of(self._analysis, node) if self._tells_versions_apart else None
        if place and place.is_exact and isinstance(place.root, Local) and place.root.is_mutable:
            # A field has versions of its own, so that its facts outlive a write beside it.
            usage = self._used()
            is_in_refinement = any(step in self._refined for step in route_to(node)[:-1])
            if usage.is_written_beside(place) and not is_in_refinement:
                key = place, usage.version(place, node)
                return Variable(term.shape, key, self._analysis.parsed.source_of(node))
        return term

    def _unless_constant(self, node: ast.Expression, term: Term) -> Term:
        """A condition of constants alone is a *switch*, which may as well be set the other way."""
        is_logical = isinstance(term, Operation) and term.operator in ("&&", "||", "!")
        if is_logical or type(node) is ast.BooleanLiteral or not _is_closed(term):
            return term
        return self._switch(node)

    def _switch(self, node: ast.Expression) -> Term:
        switch = Call(BOOL, node)
        self._switches.add(switch)
        return switch

    def _without_settings(self, term: Term) -> Term:
        """The term with an unknown for each variant, and for each part that is written out."""
        if self._reading is not Reading.AS_SETTINGS or isinstance(term, Variable):
            return term
        is_variant = isinstance(term.shape, ChoiceShape) and not term.shape.is_record()
        if self._is_written_out(term) or (isinstance(term, Construct) and is_variant):
            return Call(term.shape, object())
        if not isinstance(term, Construct):
            return term
        return Construct(term.shape, term.index, tuple(map(self._without_settings, term.operands)))

    def _is_written_out(self, term: Term) -> bool:
        if isinstance(term, Variable):
            return isinstance(term.key, Local) and self.holds_written_out(term.key)
        if isinstance(term, Construct):
            return all(map(self._is_written_out, term.operands))
        return _is_closed(term, self._switches)

    def holds_written_out(self, local: Local) -> bool:
        if local not in self._written_out:
            fact = self._definitions.get(local)
            is_constant = fact is not None and not isinstance(fact, Counter)
            self._written_out[local] = bool(
                fact and is_constant and self._is_written_out(self.translate(fact.value))
            )
        return self._written_out[local]


def _is_closed(term: Term, switches: Collection[Term] = ()) -> bool:
    unknowns = [part for part in subterms(term) if isinstance(part, Variable | Call)]
    return all(part in switches for part in unknowns)
