"""A whole match as SMT-LIB formulas about the matched value.

A value *enters* an arm that takes it, and *passes* one that lets it go on to the next. For
`n where 10 / n > 2`, 1 enters, 5 passes, and 0 does neither, as it traps. An arm is dead if no
value can pass all those before it and enter it.
"""

from ferrule.coverage.patterns import (
    Alternatives,
    Constructed,
    Elements,
    Literal,
    Pattern,
    Range,
    Wildcard,
)
from ferrule.coverage.shapes import BOOL, USIZE, ChoiceShape, IntegerShape, is_laid_out_alike
from ferrule.coverage.solver.equality import Unfolding
from ferrule.coverage.solver.operators import Operators, Result
from ferrule.coverage.solver.smtlib import Script, all_of, any_of, negation
from ferrule.coverage.solver.symbolic_values import Rest, Value, Values
from ferrule.coverage.terms import (
    Call,
    Constant,
    Construct,
    Field,
    Matches,
    Operation,
    Term,
    Variable,
)
from ferrule.coverage.verdicts import Arm, Match


class EncodedArm:
    """Formulas for what happens to a value that reaches the arm.

    `picks` holds, for each alternative, when it is the first to match. `calls` holds when the guard
    depends on something unknown, and `approximates` when it depends on an approximation.
    """

    def __init__(self, matches: str, picks: dict[Pattern, str]) -> None:
        self.matches = matches
        self.picks = picks
        self.enters = matches
        self.passes = negation(matches)
        self.calls = self.approximates = "false"


class Encoding:
    def __init__(self, match: Match, uses_bits: bool) -> None:
        self.script = Script()
        self.values = Values(self.script, uses_bits)
        self.operators = Operators(self.values)
        self.variables: dict[object, tuple[str, Value]] = {}
        self._bound: dict[object, Value] = {}
        self._picks: list[tuple[Pattern, str]] = []
        self._traps: list[str] = []
        self._calls: list[str] = []
        self._approximations: list[str] = []
        self._closed_terms: dict[Term, Value] = {}
        self._open_terms_seen = 0
        if match.subject is None:
            self.subject = self.values.unknown(match.shape)
        else:
            self.subject = self.values.confine(self._evaluate(match.subject, "true"), match.shape)
        # Whether the subject comes with conditions, which then hold throughout.
        self.has_premises = (
            isinstance(match.subject, Operation) and match.subject.operator == "given"
        )
        if self.has_premises:
            self.script.state(negation(any_of(self._traps)))
        self.subject_approximates = any_of(self._approximations)
        if not match.shape.is_inhabited():
            self.script.state("false")
        self.arms = [self._encode_arm(arm) for arm in match.arms]

    def matches(self, pattern: Pattern, value: Value) -> str:
        for key in pattern.binds:
            self._bound[key] = value
        values = self.values
        if isinstance(pattern, Range):
            assert isinstance(value.shape, IntegerShape)
            return values.integers.between(value.text, pattern.low, pattern.high, value.shape)
        if isinstance(pattern, Literal):
            return Unfolding(values).equal(value, values.constant(pattern.value, value.shape))
        if isinstance(pattern, Alternatives):
            return self._matches_first_of(pattern, value)
        conditions = []
        if isinstance(pattern, Constructed):
            assert isinstance(value.shape, ChoiceShape)
            is_possible = pattern.index in value.shape.possible()
            conditions.append(
                values.has_constructor(value, pattern.index) if is_possible else "false"
            )
        elif isinstance(pattern, Elements):
            count = len(pattern.items)
            if pattern.rest_binds is not None:
                rest = Rest(self.script.declare("Value"), value, pattern.rest_at or 0, count)
                self._bound[pattern.rest_binds] = rest
            longest = count if pattern.rest_at is None else USIZE.high
            conditions.append(
                values.integers.between(values.length(value).text, count, longest, USIZE)
            )
        for position, child in enumerate(pattern.children()):
            if child.binds or not isinstance(child, Wildcard):
                conditions.append(self.matches(child, self.part(pattern, value, position)))
        return self.script.share(all_of(conditions))

    def part(self, pattern: Pattern, value: Value, position: int) -> Value:
        """The part of `value` that the pattern's child at `position` is matched against."""
        if isinstance(pattern, Constructed):
            return self.values.field(value, pattern.index, position)
        assert isinstance(pattern, Elements)
        if pattern.rest_at is not None and position >= pattern.rest_at:
            position -= len(pattern.items)
        return self.values.element_at(value, position)

    def _encode_arm(self, arm: Arm) -> EncodedArm:
        self._picks, self._traps, self._calls, self._approximations = [], [], [], []
        encoded = EncodedArm(self.matches(arm.pattern, self.subject), dict(self._picks))
        if arm.guard is not None:
            share = self.script.share
            holds = self._evaluate(arm.guard, "true").text
            finishes = share(negation(any_of(self._traps)))
            encoded.enters = share(all_of([encoded.matches, finishes, holds]))
            encoded.passes = share(any_of([encoded.passes, all_of([finishes, negation(holds)])]))
            encoded.calls = all_of([encoded.matches, any_of(self._calls)])
            encoded.approximates = all_of([encoded.matches, any_of(self._approximations)])
        return encoded

    def _matches_first_of(self, pattern: Alternatives, value: Value) -> str:
        outer, picks = self._bound, self._picks
        merged: dict[object, Value] = {}
        any_earlier = "false"
        for option in pattern.options:
            self._bound, first_within = {}, len(picks)
            condition = self.matches(option, value)
            is_picked = self.script.share(all_of([negation(any_earlier), condition]))
            picks[first_within:] = [
                (inner, self.script.share(all_of([is_picked, is_inner_picked])))
                for inner, is_inner_picked in picks[first_within:]
            ]
            picks.append((option, is_picked))
            for key, bound in self._bound.items():
                earlier = merged.get(key, bound)
                if not is_laid_out_alike(bound.shape, earlier.shape):
                    bound = self.values.unknown(earlier.shape)
                merged[key] = self.values.either(is_picked, bound, earlier)
            any_earlier = self.script.share(any_of([any_earlier, condition]))
        outer.update(merged)
        self._bound = outer
        return any_earlier

    def _evaluate(self, term: Term, is_run: str) -> Value:
        """`is_run` says when short-circuiting lets the term be evaluated, and so lets it trap."""
        if term in self._closed_terms:  # A constant's term is shared by its uses.
            return self._closed_terms[term]
        open_before = self._open_terms_seen
        if isinstance(term, Operation) and term.operator in ("&&", "||", "if"):
            value = self._branch(term, is_run)
        elif isinstance(term, Operation) and term.operator == "holds":
            outer, self._traps = self._traps, []
            holds = self._evaluate(term.operands[0], is_run).text
            value = self.values.named(all_of([negation(any_of(self._traps)), holds]), BOOL)
            self._traps = outer
        else:
            result = self._combine(term, [self._evaluate(part, is_run) for part in term.operands])
            value = result.value
            if result.traps != "false":
                self._traps.append(all_of([is_run, result.traps]))
            if result.certainty != "exact":
                (self._calls if result.certainty == "unknown" else self._approximations).append(
                    is_run
                )
        if open_before == self._open_terms_seen:
            self._closed_terms[term] = value
        return value

    def _branch(self, term: Operation, is_run: str) -> Value:
        first = self._evaluate(term.operands[0], is_run).text
        goes_on = negation(first) if term.operator == "||" else first
        second = self._evaluate(term.operands[1], self.script.share(all_of([is_run, goes_on])))
        if term.operator == "if":
            is_third_run = self.script.share(all_of([is_run, negation(first)]))
            return self.values.either(first, second, self._evaluate(term.operands[2], is_third_run))
        connect = any_of if term.operator == "||" else all_of
        return self.values.named(connect([first, second.text]), BOOL)

    def _combine(self, term: Term, operands: list[Value]) -> Result:
        values = self.values
        if isinstance(term, Constant):
            return Result(values.constant(term.value, term.shape))
        if isinstance(term, Variable):
            self._open_terms_seen += 1
            if term.key not in self._bound and term.key not in self.variables:
                self.variables[term.key] = term.name, values.unknown(term.shape)
            return Result(self._bound.get(term.key) or self.variables[term.key][1])
        if isinstance(term, Call):
            if term.function is None:
                self._open_terms_seen += 1
                return Result(values.unknown(term.shape), certainty="unknown")
            return self.operators.call(term.function, term.shape, operands)
        if isinstance(term, Construct):
            return Result(values.build(term.shape, term.index, operands))
        if isinstance(term, Field):
            return Result(values.field(operands[0], term.index, term.field))
        if isinstance(term, Matches):
            return Result(Value(self.matches(term.pattern, operands[0]), BOOL))
        assert isinstance(term, Operation)
        return self.operators.apply(term, operands)
