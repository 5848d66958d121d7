"""Works out which values each term may have where some conditions hold: interval analysis.

Each integer or choice term has a set of numbers, which only shrinks. Assuming `n % 3 > k` and
`k > 1` leaves 0 to 2 for `n % 3`, then 0 to 1 for `k`, and then nothing, which proves the two
impossible. A set may hold values that can't occur, so finding no empty set proves nothing.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from ferrule.coverage import range_arithmetic
from ferrule.coverage.bounds import Within, bound_of, ends_of, spelt_out
from ferrule.coverage.integer_sets import (
    IntegerSet,
    between,
    compared,
    complement,
    intersection,
    united,
)
from ferrule.coverage.patterns import WILDCARD, Wildcard
from ferrule.coverage.shapes import BOOL, USIZE, ArrayShape, ChoiceShape, IntegerShape
from ferrule.coverage.terms import (
    Call,
    Constant,
    Construct,
    Field,
    Matches,
    Operation,
    Term,
    Variable,
    integer_of,
    operation,
    subterms,
)
from ferrule.language.comparisons import COMPARISONS, MIRRORED, NEGATED

_MOST_STEPS = 20_000
_MOST_ROUNDS = 3
_ANY: IntegerSet = ((0, 0),)
"""Stands for the set of a term that is no integer or choice."""


class _ImpossibleError(Exception):
    """Some term has no value left."""


class _OutOfStepsError(Exception):
    """What is known so far still holds."""


class Ranges:
    """`evaluated` are further terms that are run, and so have their sets worked out."""

    def __init__(self, conditions: Sequence[Term], evaluated: Sequence[Term] = ()) -> None:
        conditions = [*conditions, *[Matches(term, WILDCARD) for term in evaluated]]
        self.is_impossible = False
        # Terms that spell one value share a number, under which their set is kept.
        self._numbers: dict[object, int] = {}
        self._sets: dict[int, IntegerSet] = {}
        self._bound = _bound_names(conditions)
        self._steps_left = _MOST_STEPS
        try:
            for _ in range(_MOST_ROUNDS):
                before = dict(self._sets)
                for condition in conditions:
                    self._assume(condition, True)
                if self._sets == before:
                    break
        except _ImpossibleError:
            self.is_impossible = True
        except _OutOfStepsError:
            pass

    def known_of(self, term: Term) -> IntegerSet:
        """The set that the conditions left to an integer or a choice."""
        term = self._resolved(term)
        if isinstance(term, Construct) and isinstance(term.shape, ChoiceShape):
            return between(term.index, term.index)
        if isinstance(term, Constant) and isinstance(term.value, int):
            return between(term.value, term.value)
        known = self._sets.get(self._number(term))
        return known or ((ends,) if (ends := ends_of(term.shape)) else _ANY)

    def narrowed_variables(self) -> list[Term]:
        """The integer variables that no pattern binds, and of which something is known."""
        return [
            term
            for term, number in self._numbers.items()
            if isinstance(term, Variable) and isinstance(term.shape, IntegerShape)
            if number in self._sets and term.key not in self._bound
        ]

    def _resolved(self, term: Term) -> Term:
        """Looks through names, and through the parts of values that are built on the spot."""
        if isinstance(term, Variable) and (value := self._bound.get(term.key)):
            return self._resolved(value)
        if isinstance(term, Field):
            owner = self._resolved(term.operands[0])
            if isinstance(owner, Construct) and owner.index == term.index:
                return self._resolved(owner.operands[term.field])
        elif isinstance(term, Operation) and term.operator == "given":
            return self._resolved(term.operands[-1])
        elif isinstance(term, Operation) and term.operator == "index":
            array, position = map(self._resolved, term.operands)
            at = integer_of(position)
            if isinstance(array, Construct) and at is not None and 0 <= at < len(array.operands):
                return self._resolved(array.operands[at])
        elif isinstance(term, Operation) and term.operator == "len":
            owner = self._resolved(term.operands[0])
            if isinstance(owner, Construct):
                return Constant(term.shape, len(owner.operands))
            if isinstance(owner, Operation) and owner.operator == "slice":
                return self._resolved(owner.operands[-1])
            if isinstance(owner.shape, ArrayShape) and owner.shape.length is not None:
                return Constant(term.shape, owner.shape.length)
        return term

    def _number(self, term: Term) -> int:
        if term not in self._numbers:
            resolved = self._resolved(term)
            form = _head_of(resolved), *map(self._number, resolved.operands)
            self._numbers[term] = self._numbers.setdefault(form, len(self._numbers))
        return self._numbers[term]

    def _assume(self, condition: Term, wanted: bool) -> None:
        self._spend()
        first = condition.operands[0] if condition.operands else condition
        operator = condition.operator if isinstance(condition, Operation) else ""
        if isinstance(condition, Matches) and isinstance(condition.pattern, Wildcard):
            self._evaluate(first)
            if not wanted:
                raise _ImpossibleError
        elif isinstance(condition, Matches):
            self._evaluate(first)
            self._assume(spelt_out(condition), wanted)
        elif isinstance(condition, Within):
            self._evaluate(first)
            numbers, ends = condition.numbers, ends_of(first.shape) or (0, 0)
            self._narrow(first, numbers if wanted else complement(numbers, *ends))
        elif operator == "!":
            self._assume(first, not wanted)
        elif operator in ("&&", "||"):
            second = condition.operands[1]
            if (operator == "&&") == wanted:
                self._assume_each((first, wanted), (second, wanted))
            else:
                otherwise = partial(self._assume_each, (first, not wanted), (second, wanted))
                self._in_either(partial(self._assume, first, wanted), otherwise)
        elif operator == "if":
            _, then, other = condition.operands
            self._in_either(
                partial(self._assume_each, (first, True), (then, wanted)),
                partial(self._assume_each, (first, False), (other, wanted)),
            )
        elif operator in COMPARISONS:
            self._compare(condition, operator, wanted)
        elif operator == "holds":
            self._assume_each(*[(first, True)] * wanted)
        else:
            self._evaluate(condition)
            self._narrow(condition, between(wanted, wanted))

    def _assume_each(self, *claims: tuple[Term, bool]) -> None:
        for claim in claims:
            self._assume(*claim)

    def _in_either(self, *cases: Callable[[], object]) -> None:
        """Keeps what holds whichever of two cases is the one."""
        before, outcomes = self._sets, []
        try:
            for case in cases:
                self._sets = dict(before)
                with suppress(_ImpossibleError):
                    case()
                    outcomes.append(self._sets)
        finally:
            self._sets = before
        if not outcomes:
            raise _ImpossibleError
        these, those = outcomes[0], outcomes[-1]
        self._sets = {
            key: known if known is those[key] else united(known + those[key])
            for key, known in these.items()
            if key in those
        }

    def _compare(self, test: Term, operator: str, wanted: bool) -> None:
        left, right = test.operands
        if bound := bound_of(test):
            self._assume(bound, wanted)
            return
        these, those = self._evaluate(left), self._evaluate(right)
        shape = left.shape
        if operator in ("==", "!=") or isinstance(shape, IntegerShape):
            operator, wanted = operator if wanted else NEGATED[operator], True
        # Two values of a choice may differ although their constructors don't.
        is_decided_by_sets = isinstance(shape, IntegerShape) or shape is BOOL or operator == "=="
        if is_decided_by_sets and (ends := ends_of(shape)):
            self._narrow(left, _related(operator, those, *ends))
            self._narrow(right, _related(MIRRORED[operator], these, *ends))
        if isinstance(shape, IntegerShape):
            self._cancel(left, operator, right)
        # The outcome is kept too, so that `a < b` and `b <= a` clash whatever the sets are.
        numbers = self._number(left), self._number(right)
        if numbers[0] > numbers[1]:
            operator, numbers = MIRRORED[operator], (numbers[1], numbers[0])
        if isinstance(shape, IntegerShape):
            signs = compared(operator, 0, *((0, 0) if numbers[0] == numbers[1] else (-1, 1)))
            self._keep(self._numbers.setdefault(("-", numbers), len(self._numbers)), signs)
        else:
            operator, wanted = ("==", False) if operator == "!=" else (operator, wanted)
            key = self._numbers.setdefault((operator, numbers), len(self._numbers))
            self._keep(key, between(wanted, wanted))

    def _cancel(self, left: Term, operator: str, right: Term) -> None:
        """Sums never wrap, so `a + x < a + y` says that `x < y`, and `a < a + y` that `0 < y`."""
        for shared, rest in self._as_sums(left):
            for other, other_rest in self._as_sums(right):
                if self._number(shared) == self._number(other):
                    self._assume(operation(BOOL, operator, rest, other_rest), True)
                    return

    def _as_sums(self, term: Term) -> list[tuple[Term, Term]]:
        term = self._resolved(term)
        is_sum = isinstance(term, Operation) and term.operator == "+"
        halves = (
            [(term.operands[0], term.operands[1]), (term.operands[1], term.operands[0])]
            if is_sum
            else []
        )
        return [(term, Constant(term.shape, 0)), *halves]

    def _evaluate(self, term: Term) -> IntegerSet:
        """The set of a term that is run, and doesn't trap."""
        self._spend()
        operator = term.operator if isinstance(term, Operation) else ""
        if operator == "given":
            self._assume_each(*[(condition, True) for condition in term.operands[:-1]])
            return self._evaluate(term.operands[-1])
        if operator == "if":
            self._in_either(partial(self._take, term, True), partial(self._take, term, False))
        elif term.shape is BOOL and (operator not in ("", "index") or isinstance(term, _TESTS)):
            self._in_either(partial(self._decide, term, True), partial(self._decide, term, False))
        else:
            sets = [self._evaluate(operand) for operand in term.operands]
            if operator == "index":
                self._keep_in_bounds(*term.operands)
            elif isinstance(term, Operation) and isinstance(term.shape, IntegerShape):
                self._keep(self._number(term), range_arithmetic.results_of(term, sets))
        return self.known_of(term)

    def _take(self, choice: Term, branch: bool) -> None:
        self._assume(choice.operands[0], branch)
        self._keep(self._number(choice), self._evaluate(choice.operands[2 - branch]))

    def _decide(self, test: Term, outcome: bool) -> None:
        self._keep(self._number(test), between(outcome, outcome))
        self._assume(test, outcome)

    def _keep_in_bounds(self, array: Term, index: Term) -> None:
        length = Operation(USIZE, "len", (array,))
        self._narrow(index, between(0, self.known_of(length)[-1][1] - 1))
        self._narrow(length, between(self.known_of(index)[0][0] + 1, USIZE.high))

    def _narrow(self, term: Term, numbers: IntegerSet) -> None:
        """Shrinks the set of a term that was run, and so those of its operands."""
        self._spend()
        term = self._resolved(term)
        known = self.known_of(term)
        numbers = intersection(known, numbers)
        self._keep(self._number(term), numbers)
        if not isinstance(term, Operation):
            return
        if term.shape is BOOL and term.operator != "index":
            if len(numbers) == 1 and numbers[0][0] == numbers[0][1]:
                self._assume(term, bool(numbers[0][0]))
        elif isinstance(term.shape, IntegerShape) and term.operator not in ("if", "index", "len"):
            sets = [self.known_of(operand) for operand in term.operands]
            for position, operand in enumerate(term.operands):
                allowed = range_arithmetic.operands_for(term, sets, position, numbers)
                if allowed is not None and not isinstance(operand, Constant):
                    self._narrow(operand, allowed)

    def _keep(self, key: int, numbers: IntegerSet) -> None:
        known = self._sets.get(key)
        numbers = numbers if known is None else intersection(known, numbers)
        if not numbers:
            raise _ImpossibleError
        self._sets[key] = numbers

    def _spend(self) -> None:
        self._steps_left -= 1
        if self._steps_left < 0:
            raise _OutOfStepsError


_TESTS = (Matches, Within)


def _related(operator: str, others: IntegerSet, low: int, high: int) -> IntegerSet:
    """Each `x` for which `x operator y` holds for some `y` of the others."""
    least, most = others[0][0], others[-1][1]
    if operator == "==":
        return others
    if operator == "!=" and least < most:
        return between(low, high)
    return compared(operator, most if operator[0] == "<" else least, low, high)


def _head_of(term: Term) -> object:
    if isinstance(term, Variable):
        return Variable, term.key
    if isinstance(term, Constant):
        return Constant, term.shape, repr(term.value)
    if isinstance(term, Construct):
        return Construct, term.shape, term.index
    if isinstance(term, Field):
        return Field, term.index, term.field
    if isinstance(term, Operation):
        # A length is one value, whichever type of integer it is read as.
        return term.operator, None if term.operator == "len" else term.shape
    return (Call, term.function) if isinstance(term, Call) and term.function else term


def _bound_names(conditions: Sequence[Term]) -> dict[object, Term | None]:
    """The term that each name stands for, or None if alternatives bind it to several."""
    bound: dict[object, Term | None] = {}
    for test in [t for each in conditions for t in subterms(each) if isinstance(t, Matches)]:
        is_plain = isinstance(test.pattern, Wildcard)
        for part in [test] if is_plain else subterms(spelt_out(test)):
            for key in part.pattern.binds if isinstance(part, Matches) else ():
                if isinstance(part, Matches) and isinstance(part.pattern, Wildcard):
                    value = part.operands[0]
                    bound[key] = value if bound.get(key, value) is value else None
    return bound
