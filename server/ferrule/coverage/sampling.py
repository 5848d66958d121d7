"""Runs a match on a few values, which is enough to clear most guarded matches without the solver.

A *witness* is a value that proves something. For `n where n % 2 == 0`, 2 proves the arm live and 1
proves the guard needed. Failing to find one proves nothing, and leaves the match to the solver.
"""

from ferrule.coverage.patterns import Alternatives, Constructed, Pattern, Range, Wildcard, walk
from ferrule.coverage.shapes import ChoiceShape, IntegerShape, Shape
from ferrule.coverage.terms import (
    FALSE,
    TRUE,
    Constant,
    Construct,
    Operation,
    Term,
    Variable,
    integer_of,
    operation,
    subterms,
)
from ferrule.coverage.verdicts import Match

_MOST_ARMS = 16
_TRIES_FOR_AN_ARM = 40
_DEEPEST_VALUE = 3


class _UnknownOutcomeError(Exception):
    """A guard trapped on the value, or a pattern or a guard needs more than integers to decide."""


def has_nothing_to_warn_of(match: Match) -> bool:
    """True only if every arm and alternative is live, and no guard is redundant."""
    is_plain_subject = match.subject is None or isinstance(match.subject, Variable)
    if len(match.arms) > _MOST_ARMS or not is_plain_subject:
        return False
    sampler = _Sampler(match)
    return all(sampler.finds_witnesses(arm) for arm in range(len(match.arms)))


def finds_a_value_for(match: Match, arm: int) -> bool:
    """True only if the arm is live. The match must have no subject."""
    return _Sampler(match).finds_witnesses(arm)


class _Sampler:
    def __init__(self, match: Match) -> None:
        self._match = match
        guards = [part for arm in match.arms if arm.guard for part in subterms(arm.guard)]
        named = {0, 1, *[number for part in guards if (number := integer_of(part)) is not None]}
        # Guards change their answer at and beside the numbers that they name.
        self._numbers = sorted({number + step for number in named for step in (-1, 0, 1, 2)})
        self._seed = 1
        self._variables: dict[object, Term] = {}
        self._picked: list[Pattern] = []

    def finds_witnesses(self, index: int) -> bool:
        """Whether samples prove the arm and its alternatives live, and its guard needed."""
        match = self._match
        arm = match.arms[index]
        choices = [part for part in walk(arm.pattern) if isinstance(part, Alternatives)]
        unproved = {arm.pattern, *[option for part in choices for option in part.options]}
        may_be_redundant = arm.guard is not None and not (
            match.must_cover and index == len(match.arms) - 1
        )
        for _ in range(_TRIES_FOR_AN_ARM):
            try:
                taker = self._first_taker(self._value(match.shape, arm.pattern, 0), index)
            except _UnknownOutcomeError:
                continue
            if taker == index:
                unproved -= {arm.pattern, *self._picked}
            may_be_redundant &= taker is not None
            if not unproved and not may_be_redundant:
                return True
        return False

    def _first_taker(self, value: Term, last: int) -> int | None:
        """The arm that takes `value`, or None if the guard of the arm `last` turns it away."""
        subject = self._match.subject
        self._variables = {subject.key: value} if isinstance(subject, Variable) else {}
        for index, arm in enumerate(self._match.arms[: last + 1]):
            self._picked = []
            if self._matches(arm.pattern, value):
                holds = TRUE if arm.guard is None else self._evaluate(arm.guard, {})
                if holds is TRUE:
                    return index
                if holds is not FALSE:
                    raise _UnknownOutcomeError
                if index == last:
                    return None
        raise _UnknownOutcomeError

    def _matches(self, pattern: Pattern, value: Term) -> bool:
        self._variables.update(dict.fromkeys(pattern.binds, value))
        if isinstance(pattern, Wildcard):
            return True
        if isinstance(pattern, Range) and (number := integer_of(value)) is not None:
            return pattern.low <= number <= pattern.high
        if isinstance(pattern, Constructed) and isinstance(value, Construct):
            if pattern.index != value.index:
                return False
            pairs = zip(pattern.fields, value.operands, strict=True)
            return False not in [self._matches(field, part) for field, part in pairs]
        if not isinstance(pattern, Alternatives):
            raise _UnknownOutcomeError
        picked = len(self._picked)
        for option in pattern.options:
            if self._matches(option, value):
                self._picked.append(option)
                return True
            del self._picked[picked:]
        return False

    def _evaluate(self, term: Term, known: dict[Term, Term]) -> Term:
        """Folds the term with its variables filled in. What traps or isn't known stays unfolded."""
        if isinstance(term, Variable):
            if term.key not in self._variables:
                self._variables[term.key] = self._value(term.shape, None, _DEEPEST_VALUE - 1)
            return self._variables[term.key]
        if not isinstance(term, Operation):
            return term
        if term not in known:
            operands = [self._evaluate(operand, known) for operand in term.operands]
            known[term] = operation(term.shape, term.operator, *operands)
        return known[term]

    def _value(self, shape: Shape, pattern: Pattern | None, depth: int) -> Term:
        """A value that `pattern` matches. A part that is no integer or choice is left unknown."""
        while isinstance(pattern, Alternatives):
            pattern = pattern.options[self._below(len(pattern.options))]
        if isinstance(shape, IntegerShape):
            ends = pattern if isinstance(pattern, Range) else shape
            number = self._numbers[self._below(len(self._numbers))]
            return Constant(shape, min(max(number, ends.low), ends.high))
        if not shape.is_inhabited():
            raise _UnknownOutcomeError
        is_named = isinstance(pattern, Constructed)
        if not isinstance(shape, ChoiceShape) or (depth >= _DEEPEST_VALUE and not is_named):
            return Term(shape)
        possible = list(shape.possible())
        index = possible[self._below(len(possible))]
        if isinstance(pattern, Constructed):
            index = pattern.index
        if index not in possible:
            raise _UnknownOutcomeError
        if shape is TRUE.shape:
            return TRUE if index else FALSE
        shapes = shape.constructors[index].fields()
        parts = pattern.fields if isinstance(pattern, Constructed) else (None,) * len(shapes)
        fields = [self._value(*each, depth + 1) for each in zip(shapes, parts, strict=True)]
        return Construct(shape, index, tuple(fields))

    def _below(self, limit: int) -> int:
        """A pseudo-random number from a fixed sequence, so that verdicts never vary."""
        self._seed = self._seed * 48271 % 0x7FFFFFFF
        return self._seed % limit
