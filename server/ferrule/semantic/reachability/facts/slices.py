"""Terms for slices, and for the condition that an index or a slice fits its array."""

from itertools import pairwise

from ferrule.coverage.bounds import all_of, any_of
from ferrule.coverage.shapes import BOOL, USIZE, IntegerShape, Shape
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


def slice_of(
    shape: Shape, array: Term, low: Term | None, high: Term | None, is_inclusive: bool
) -> Term | None:
    """The term for `array[low..high]`, unless an end is no plain integer."""
    ends = [*filter(None, (low, high))]
    if not all(type(end.shape) is IntegerShape for end in ends):
        return None
    length = _length_of(array) if high is None else _as_position(high)
    if high is not None and is_inclusive:
        length = operation(USIZE, "+", length, Constant(USIZE, 1))
        if is_empty := _is_minus_one(high):
            length = operation(USIZE, "if", is_empty, Constant(USIZE, 0), length)
    start = Constant(USIZE, 0) if low is None else _as_position(low)
    length = operation(USIZE, "-", length, start)
    fits = are_within(array, ends, is_inclusive and high is not None)
    return Operation(shape, "given", (fits, Operation(shape, "slice", (array, start, length))))


def _length_of(array: Term) -> Term:
    return Operation(USIZE, "len", (array,))


def _as_position(end: Term) -> Term:
    return end if end.shape is USIZE else operation(USIZE, "cast", end)


def _is_minus_one(end: Term) -> Term | None:
    """The test for the end of an empty `0..=-1`, if the end can be negative."""
    is_signed = isinstance(end.shape, IntegerShape) and end.shape.is_signed
    return operation(BOOL, "==", end, Constant(end.shape, -1)) if is_signed else None
