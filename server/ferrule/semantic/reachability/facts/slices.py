"""Terms for slices, and for the condition that an index or a slice fits its array."""

from itertools import pairwise

from ferrule.coverage.bounds import all_of, any_of
from ferrule.coverage.shapes import BOOL, USIZE, IntegerShape
from ferrule.coverage.terms import TRUE, Constant, Operation, Term, operation


def are_within(array: Term, ends: list[Term], is_inclusive: bool) -> Term:
    """The condition that the ends which are written are in order, and fit the array."""
    if not all(type(end.shape) is IntegerShape for end in ends):
        return TRUE
    tests = [operation(BOOL, ">=", end, Constant(end.shape, 0)) for end in ends]
    steps = [*map(_as_position, ends), _length_of(array)]
    for low, high in pairwise(steps):
        if high is steps[-1] or not is_inclusive:  # `a..=b` may be empty, with `b` just before `a`.
            tests.append(operation(BOOL, "<" if is_inclusive else "<=", low, high))
    if is_inclusive and (is_empty := _is_minus_one(ends[-1])):
        return any_of([is_empty, all_of(tests)])
    return all_of(tests)


def _length_of(array: Term) -> Term:
    return Operation(USIZE, "len", (array,))


def _as_position(end: Term) -> Term:
    return end if end.shape is USIZE else operation(USIZE, "cast", end)


def _is_minus_one(end: Term) -> Term | None:
    """The test for the end of an empty `0..=-1`, if the end can be negative."""
    is_signed = isinstance(end.shape, IntegerShape) and end.shape.is_signed
    return operation(BOOL, "==", end, Constant(end.shape, -1)) if is_signed else None
