"""Conditions that only say which values one term may have, and patterns spelt out as conditions.

A *bound* is a `Within`: `n > 3 && n != 5` is `n` within 4 and 6 upward. Any number of bounds on
one term merge into one, which keeps a long run of early returns cheap.
"""

from collections.abc import Sequence
from functools import partial, reduce

from ferrule.coverage.integer_sets import IntegerSet, compared, complement, intersection, united
from ferrule.coverage.patterns import (
    Alternatives,
    Constructed,
    Elements,
    Literal,
    Pattern,
    Range,
    Wildcard,
    any_of_constructor,
)
from ferrule.coverage.shapes import BOOL, USIZE, ArrayShape, ChoiceShape, IntegerShape, Shape
from ferrule.coverage.terms import (
    FALSE,
    TRUE,
    Constant,
    Construct,
    Matches,
    Operation,
    Term,
    binding,
    field_of,
    identity_of,
    integer_of,
    operation,
)
from ferrule.language.comparisons import COMPARISONS, MIRRORED

_MOST_RANGES_SPELT = 256


class Within(Term):
    """Whether an integer, or the index of a choice's constructor, is one of `numbers`."""

    __slots__ = ("numbers",)

    def __init__(self, term: Term, numbers: IntegerSet) -> None:
        super().__init__(BOOL, (term,))
        self.numbers = numbers


def ends_of(shape: Shape) -> tuple[int, int] | None:
    if isinstance(shape, IntegerShape):
        return shape.low, shape.high
    return (0, len(shape.constructors) - 1) if isinstance(shape, ChoiceShape) else None


def bound_of(condition: Term) -> Within | None:
    """The condition as a bound, if it is exactly one. Names that it binds are left out."""
    if isinstance(condition, Within):
        return condition
    if isinstance(condition, Matches):
        return _bound_of_pattern(condition.operands[0], condition.pattern)
    if not isinstance(condition, Operation):
        return None if isinstance(condition, Construct) else Within(condition, ((1, 1),))
    operator, first, last = condition.operator, condition.operands[0], condition.operands[-1]
    if operator in COMPARISONS:
        if isinstance(first, Constant | Construct):
            first, operator, last = last, MIRRORED[operator], first
        is_plain_variant = isinstance(last, Construct) and not last.operands
        number = (
            last.index if isinstance(last, Construct) and is_plain_variant else integer_of(last)
        )
        if number is not None and (ends := ends_of(first.shape)):
            return Within(first, compared(operator, number, *ends))
    elif operator == "!":
        if (bound := bound_of(first)) and (ends := ends_of(bound.operands[0].shape)):
            return Within(bound.operands[0], complement(bound.numbers, *ends))
    elif operator in ("&&", "||") and (right := bound_of(last)) and (left := bound_of(first)):
        identity = identity_of(left.operands[0])
        if identity is not None and identity == identity_of(right.operands[0]):
            if operator == "&&":
                return both(left, right)
            return Within(left.operands[0], united(left.numbers + right.numbers))
    return None


def both(first: Within, second: Within) -> Within:
    return Within(first.operands[0], intersection(first.numbers, second.numbers))


def merge_bounds(conditions: Sequence[Term]) -> list[Term]:
    """The same conditions, with all the bounds on one term where the first of them stood."""
    merged: dict[object, Term] = {}
    for position, condition in enumerate(conditions):
        bound = None if binds_names(condition) else bound_of(condition)
        identity = bound and identity_of(bound.operands[0])
        if bound is None or identity is None:
            merged[position] = condition
        else:
            earlier = merged.get(identity)
            merged[identity] = both(earlier, bound) if isinstance(earlier, Within) else bound
    return list(merged.values())


def binds_names(condition: Term) -> bool:
    """Whether later conditions may refer to a name that this one binds, once it holds."""
    if isinstance(condition, Matches):
        return _has_names(condition.pattern)
    is_logical = isinstance(condition, Operation) and condition.operator in ("&&", "||")
    return is_logical and any(map(binds_names, condition.operands))


def as_comparisons(bound: Within) -> Term:
    """The bound in terms that the matrix and the solver read. A very ragged one is weakened."""
    term, numbers = bound.operands[0], bound.numbers
    shape = term.shape
    if isinstance(shape, ChoiceShape):
        others = complement(numbers, 0, len(shape.constructors) - 1)
        options = [any_of_constructor(shape, i) for a, b in others for i in range(a, b + 1)]
        return all_of([operation(BOOL, "!", Matches(term, option)) for option in options])
    if len(numbers) > _MOST_RANGES_SPELT:
        rest = numbers[_MOST_RANGES_SPELT][0], numbers[-1][1]
        numbers = (*numbers[:_MOST_RANGES_SPELT], rest)
    sides = [
        [operation(BOOL, relation, term, Constant(shape, end)) for relation, end in pairs]
        for pairs in [((">=", low), ("<=", high)) for low, high in numbers]
    ]
    return any_of([all_of(each) for each in sides])


def all_of(conditions: Sequence[Term]) -> Term:
    return reduce(partial(operation, BOOL, "&&"), conditions) if conditions else TRUE


def any_of(conditions: Sequence[Term]) -> Term:
    return reduce(partial(operation, BOOL, "||"), conditions) if conditions else FALSE


def spelt_out(test: Matches) -> Term:
    """The test as bounds and comparisons on parts of the value, and a `binding` for each name.

    `...rest` is bound to a `rest` operation: the array, the items before it, and all the items.
    """
    if test.spelt_out is None:
        test.spelt_out = _spell(test.operands[0], test.pattern)
    return test.spelt_out


def _spell(value: Term, pattern: Pattern) -> Term:
    tests: list[Term] = [binding(key, value) for key in pattern.binds]
    is_flat = not any(map(_has_names, pattern.children()))
    if is_flat and _rest_name(pattern) is None and (bound := _bound_of_pattern(value, pattern)):
        tests.append(bound)
    elif isinstance(pattern, Alternatives):
        tests.append(any_of([_spell(value, option) for option in pattern.options]))
    elif isinstance(pattern, Literal):
        tests.append(Operation(BOOL, "==", (value, Constant(value.shape, pattern.value))))
    elif isinstance(pattern, Constructed):
        tests.append(Within(value, ((pattern.index, pattern.index),)))
        for position, field in enumerate(pattern.fields):
            tests.append(_spell(field_of(value, pattern.index, position), field))
    elif isinstance(pattern, Elements):
        tests += _spell_elements(value, pattern)
    return all_of([test for test in tests if test is not TRUE])


def _spell_elements(array: Term, pattern: Elements) -> list[Term]:
    assert isinstance(array.shape, ArrayShape)
    count, element = len(pattern.items), array.shape.element
    bound = _bound_of_length(array, pattern)
    tests: list[Term] = [bound]
    for position, item in enumerate(pattern.items):
        index: Term = Constant(USIZE, position)
        if pattern.rest_at is not None and position >= pattern.rest_at:
            index = Operation(USIZE, "-", (bound.operands[0], Constant(USIZE, count - position)))
        tests.append(_spell(Operation(element, "index", (array, index)), item))
    if pattern.rest_binds is not None:
        counts = Constant(USIZE, pattern.rest_at or 0), Constant(USIZE, count)
        rest = Operation(ArrayShape(element, None), "rest", (array, *counts))
        tests.append(binding(pattern.rest_binds, rest))
    return tests


def _bound_of_pattern(value: Term, pattern: Pattern) -> Within | None:
    if isinstance(pattern, Range):
        return Within(value, ((pattern.low, pattern.high),))
    if isinstance(pattern, Alternatives):
        bounds = [bound for each in pattern.options if (bound := _bound_of_pattern(value, each))]
        if len(bounds) < len(pattern.options):
            return None
        return Within(bounds[0].operands[0], united([r for each in bounds for r in each.numbers]))
    if any(not isinstance(child, Wildcard) for child in pattern.children()):
        return None
    if isinstance(pattern, Constructed):
        return Within(value, ((pattern.index, pattern.index),))
    return _bound_of_length(value, pattern) if isinstance(pattern, Elements) else None


def _bound_of_length(array: Term, pattern: Elements) -> Within:
    count = len(pattern.items)
    longest = count if pattern.rest_at is None else USIZE.high
    return Within(Operation(USIZE, "len", (array,)), ((count, longest),))


def _rest_name(pattern: Pattern) -> object:
    return pattern.rest_binds if isinstance(pattern, Elements) else None


def _has_names(pattern: Pattern) -> bool:
    has_own = bool(pattern.binds) or _rest_name(pattern) is not None
    return has_own or any(map(_has_names, pattern.children()))
