"""Integer operators on sets of numbers: forward to the results, and back to the operands.

Small sets are worked out value by value, and so exactly. Of larger ones only the ends are used.
A result that would overflow is left out, since the operation then traps.
"""

from collections.abc import Sequence
from itertools import product
from math import prod

from ferrule.coverage.arithmetic import compute_integer
from ferrule.coverage.integer_sets import (
    IntegerSet,
    between,
    compared,
    intersection,
    members_of,
    nearest,
    size_of,
    united,
)
from ferrule.coverage.shapes import IntegerShape
from ferrule.coverage.terms import Operation
from ferrule.language.arithmetic import quotient

_MOST_CASES = 256


def results_of(term: Operation, sets: Sequence[IntegerSet]) -> IntegerSet:
    shape = term.shape
    assert isinstance(shape, IntegerShape)
    whole = between(shape.low, shape.high)
    if term.operator == "len":
        return between(0, shape.high)
    if not _is_on_integers(term):
        return whole
    if (cases := _each_case(term, sets)) is not None:
        return united([(result, result) for _, result in cases])
    return intersection(_estimate(term.operator, sets[0], sets[-1], shape), whole)


def operands_for(
    term: Operation, sets: Sequence[IntegerSet], position: int, results: IntegerSet
) -> IntegerSet | None:
    """What the operand at `position` can be if the term is one of `results`. None if unknown."""
    operator, shape = term.operator, term.shape
    if not (_is_on_integers(term) and isinstance(shape, IntegerShape)):
        return None
    if (cases := _each_case(term, sets)) is not None:
        kept = [case[position] for case, result in cases if nearest(results, result) == result]
        return united([(number, number) for number in kept])
    other = sets[-1 - position]
    least, most = other[0][0], other[-1][1]
    if operator == "+":
        return united([(low - most, high - least) for low, high in results])
    if operator == "-" and position == 0:
        return united([(low + least, high + most) for low, high in results])
    if operator == "-":
        return united([(least - high, most - low) for low, high in results])
    if operator == "cast" and shape.low <= least and most <= shape.high:
        return results
    if operator in ("/", "%") and position == 1:
        return compared("!=", 0, shape.low, shape.high)
    return None


def _is_on_integers(term: Operation) -> bool:
    """Characters are numbered with no hole, so casts to and from them are left to the solver."""
    return all(type(each.shape) is IntegerShape for each in (term, *term.operands))


def _each_case(
    term: Operation, sets: Sequence[IntegerSet]
) -> list[tuple[tuple[int, ...], int]] | None:
    shape = term.shape
    assert isinstance(shape, IntegerShape)
    if prod([size_of(each[: _MOST_CASES + 1]) for each in sets]) > _MOST_CASES:
        return None
    return [
        (case, result)
        for case in product(*map(members_of, sets))
        if (result := compute_integer(term.operator, case[0], case[-1], shape)) is not None
    ]


def _estimate(
    operator: str, left: IntegerSet, right: IntegerSet, shape: IntegerShape
) -> IntegerSet:
    whole = between(shape.low, shape.high)
    if operator in ("/", "%"):
        right = intersection(right, compared("!=", 0, shape.low, shape.high))
    elif operator in ("<<", ">>"):
        right = intersection(right, between(0, shape.bits - 1))
    if not right:
        return ()
    ends = low, high = left[0][0], left[-1][1]
    other_ends = least, most = right[0][0], right[-1][1]
    if operator == "cast":
        return left if shape.low <= low and high <= shape.high else whole
    if operator == "+":
        return between(low + least, high + most)
    if operator == "-":
        return between(low - most, high - least)
    if operator == "neg":
        return between(-high, -low)
    if operator == "%":
        largest = max(-least, most) - 1
        return between(max(min(low, 0), -largest), min(max(high, 0), largest))
    if operator == "&" and (limits := [top for end, top in (ends, other_ends) if end >= 0]):
        return between(0, min(limits))
    if operator in ("|", "^") and min(low, least) >= 0:
        ones = (1 << max(high, most).bit_length()) - 1
        return between(max(low, least) if operator == "|" else 0, ones)
    if operator == "*":
        corners = [a * b for a in ends for b in other_ends]
    elif operator == "/":
        divisors = [b for b in (least, most, -1, 1) if least <= b <= most]
        corners = [quotient(a, b) for a in ends for b in divisors]
    elif operator == ">>":
        corners = [a >> b for a in ends for b in other_ends]
    elif operator == "<<":
        corners = [a << b for a in ends for b in other_ends]
        if min(corners) < shape.low or max(corners) > shape.high:
            return whole
    else:
        return whole
    return between(min(corners), max(corners))
