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

from ferrule.coverage.bounds import all_of, any_of
from ferrule.coverage.patterns import WILDCARD, Wildcard, head_of, only_at, parts_of, walk
from ferrule.coverage.shapes import (
    BOOL,
    ArrayShape,
    ChoiceShape,
    IntegerShape,
    Shape,
    is_laid_out_alike,
)
from ferrule.coverage.terms import (
    FALSE,
    TRUE,
    Call,
    Constant,
    Construct,
    Matches,
    Operation,
    Term,
    Variable,
    binding,
    fixed_length,
    negation,
    operation,
    subterms,
    traps_itself,
)
from ferrule.coverage.verdicts import Arm
from ferrule.semantic.model.analysis import Analysis, MatchSite
from ferrule.semantic.model.members import builtin_fields
from ferrule.semantic.model.places import PAYLOAD, Place, is_slice, place_of, route_to
from ferrule.semantic.model.refinements import RefinementType
from ferrule.semantic.model.symbols import ConstantSymbol, Local, TypeSymbol
from ferrule.semantic.model.types import IntegerType
from ferrule.semantic.reachability.facts.dry_values import divides_any_integer_by_zero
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
from ferrule.semantic.reachability.facts.slices import are_within, slice_of
from ferrule.semantic.reachability.patterns import IllTypedError, PatternTranslator
from ferrule.semantic.reachability.shapes import shape_of
from ferrule.semantic.reachability.terms import GuardTranslator
from ferrule.semantic.usage.queries import may_ever_change
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants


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
        if isinstance(node, ast.Binary) and divides_any_integer_by_zero(self._analysis, node):
            return FALSE
        term = self.translate(node)
        is_understood = isinstance(term, Operation) and term.operator == "index"
        if not isinstance(node, ast.Index) or is_understood:
            return Matches(term, WILDCARD)
        index, has_length = node.index, "len" in builtin_fields(self._analysis.type_of(node.value))
        if not has_length:
            return TRUE
        if not isinstance(index, ast.Range):
            return are_within(self.translate(node.value), [self.translate(index)], True)
        ends = [self.translate(end) for end in (index.low, index.high) if end]
        is_inclusive = index.is_inclusive and index.high is not None
        return are_within(self.translate(node.value), ends, is_inclusive)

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
            computed = self._from_settings(site.subject, term)
            self._terms[site] = computed or self._without_settings(term)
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
        computed = self._from_settings(fact.value, value)
        is_setting = self._reading is Reading.AS_SETTINGS and self.holds_written_out(fact.local)
        if is_setting and not computed:
            return TRUE
        value = computed or self._without_settings(value)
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

    def _named(self, node: ast.Expression) -> Term | None:
        local = self._analysis.symbol_of(node)
        if isinstance(local, Local) and self._is_split(Place(local), shape_of(local.type)):
            return self._value_in(Place(local), shape_of(local.type), node)
        return super()._named(node)

    def _field(self, node: ast.FieldAccess, shape: Shape) -> Term | None:
        analysis = self._analysis
        owner = place_of(analysis, node.value) if self._tells_versions_apart else None
        if owner and self._is_split(owner, owner_shape := shape_of(analysis.type_of(node.value))):
            # A field of a refinement is read from the whole, so that the predicate is known.
            is_in_refinement = any(step in self._refined for step in route_to(node)[:-1])
            field_shape = _fields_of(owner_shape).get(node.field.text)
            if field_shape and not is_in_refinement:
                return self._value_in(owner.then(node.field.text), field_shape, node)
        term = super()._field(node, shape)
        length = fixed_length(term) if term else None
        return term if length is None else Constant(shape, length)

    def _is_split(self, place: Place, shape: Shape) -> bool:
        """Whether it is a record whose fields are written one at a time.

        Each of those has versions of its own, so that its facts outlive a write beside it.
        """
        is_variable = isinstance(place.root, Local) and place.root.is_mutable
        if not (self._tells_versions_apart and is_variable and place.is_exact):
            return False
        return bool(_fields_of(shape)) and self._used().is_written_within(place)

    def _value_in(self, place: Place, shape: Shape, node: ast.Expression) -> Term:
        if self._is_split(place, shape):
            fields = _fields_of(shape).items()
            parts = [self._value_in(place.then(name), each, node) for name, each in fields]
            return Construct(shape, 0, tuple(parts))
        steps = ["value" if step == PAYLOAD else step for step in place.path]
        key = place, self._used().version(place, node)
        return Variable(shape, key, ".".join([place.root.name, *steps]))

    def _index(self, node: ast.Index, shape: Shape) -> Term | None:
        term, index = super()._index(node, shape), node.index
        if not (isinstance(index, ast.Range) and isinstance(shape, ArrayShape)):
            return term
        # The operands are repeated in the conditions, so slices within slices would multiply.
        is_nested = any(is_slice(part) for part in descendants(node) if part is not node)
        if term is None or not term.operands or is_nested:
            return term
        array, *ends = term.operands
        low, high = ends[0] if index.low else None, ends[-1] if index.high else None
        return slice_of(shape, array, low, high, index.is_inclusive) or term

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

    def _from_settings(self, node: ast.Expression, term: Term) -> Term | None:
        """For arithmetic on top-level constants alone, a term in which they are unknowns.

        So `K % 2` is 0 or 1, whatever `K` is set to.
        """
        is_integer = isinstance(term.shape, IntegerShape)
        if not (self._reading is Reading.AS_SETTINGS and is_integer and _is_closed(term)):
            return None
        opened = _SettingsTranslator(self._analysis).translate_as(node, term.shape)
        has_variable = any(isinstance(part, Variable) for part in subterms(opened))
        is_computed = isinstance(opened, Operation) and not _is_closed(opened)
        return opened if is_computed and not has_variable else None

    def is_of_constants(self, node: ast.Expression) -> bool:
        return self._is_written_out(self.translate(node))

    def _without_settings(self, term: Term) -> Term:
        """The term with an unknown for each part that is written out."""
        if self._reading is not Reading.AS_SETTINGS or isinstance(term, Variable):
            return term
        if self._is_written_out(term):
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


class _SettingsTranslator(GuardTranslator):
    def _constant(self, symbol: ConstantSymbol, shape: Shape) -> Term:
        return Call(shape, symbol)


def _fields_of(shape: Shape) -> dict[str, Shape]:
    if not (isinstance(shape, ChoiceShape) and shape.is_record()):
        return {}
    [record] = shape.constructors
    return dict(zip(record.field_names, record.fields(), strict=True))


def _is_closed(term: Term, switches: Collection[Term] = ()) -> bool:
    unknowns = [part for part in subterms(term) if isinstance(part, Variable | Call)]
    return all(part in switches for part in unknowns)
