"""Finds the values that fall through a match where some conditions hold.

Ranges go first. If they leave `n % 3` only 0 to 2, the match gets an arm for 3 upward, and the
matrix says what is still missing. The solver is asked only if no witness confirms that.
"""

from collections.abc import Sequence

from ferrule.coverage.bounds import Within, as_comparisons, merge_bounds
from ferrule.coverage.integer_sets import IntegerSet, between, complement, intersection, members_of
from ferrule.coverage.matrix_verdicts import MatrixVerdicts
from ferrule.coverage.patterns import (
    WILDCARD,
    Constructed,
    Elements,
    Pattern,
    Range,
    any_of_constructor,
    child_shapes,
    may_overlap,
)
from ferrule.coverage.ranges import Ranges
from ferrule.coverage.shapes import BOOL, USIZE, ArrayShape, ChoiceShape, IntegerShape, Shape
from ferrule.coverage.terms import Matches, Operation, Term, field_of, negation
from ferrule.coverage.verdicts import Arm, Coverage, Match, missing_cap, spell_out_variants
from ferrule.coverage.witnesses import WitnessSearch

_MOST_RANGES_LISTED = 16
_DEEPEST_PART = 3
_MOST_VARIANTS_ENTERED = 8
_LONGEST_LENGTH = 16
_TRIES = 40


def gap_given(match: Match, conditions: Sequence[Term]) -> Coverage:
    """Only the verdicts on the gap are filled in. The match must have a subject."""
    subject, conditions = match.subject, merge_bounds(conditions)
    assert subject is not None
    ranges, coverage = Ranges(conditions, evaluated=[subject]), Coverage()
    if ranges.is_impossible:
        return coverage
    premises = [as_comparisons(each) if isinstance(each, Within) else each for each in conditions]
    given = Operation(subject.shape, "given", (*premises, subject))
    missing: Sequence[Pattern]
    for keeps_holes in (True, False):
        # No pattern says "odd", and a list of every odd byte would be of no use.
        excused = [Arm(each) for each in _excluded(subject, ranges, keeps_holes, _DEEPEST_PART)]
        whole = Match(match.shape, [*match.arms, *excused], given)
        by_matrix = MatrixVerdicts(whole, missing_cap(match.shape) + 1)
        missing = by_matrix.matrix.missing if by_matrix.matrix else [WILDCARD]
        if len(missing) <= _MOST_RANGES_LISTED + len(match.arms):
            break
    missing = spell_out_variants(missing, match.shape)
    has_guards = any(arm.guard for arm in match.arms)
    if not missing or (
        by_matrix.matrix and not has_guards and _all_occur(missing, match, subject, conditions)
    ):
        coverage.set_missing(match.shape, missing)
        return coverage
    from ferrule.coverage.solver.queries import gap_with_solver

    return gap_with_solver(by_matrix)


def excluded_given(subject: Term, conditions: Sequence[Term]) -> list[Pattern]:
    """Patterns for some values that the subject can't have, by ranges alone.

    There are none if the conditions can't hold at all.
    """
    ranges = Ranges(merge_bounds(conditions), evaluated=[subject])
    if ranges.is_impossible:
        return []
    exact = _excluded(subject, ranges, True, _DEEPEST_PART)
    is_few = len(exact) <= _MOST_RANGES_LISTED
    return exact if is_few else _excluded(subject, ranges, False, _DEEPEST_PART)


def _excluded(term: Term, ranges: Ranges, keeps_holes: bool, depth: int) -> list[Pattern]:
    """Patterns for values that the term can't have."""
    shape = term.shape
    if isinstance(shape, IntegerShape):
        numbers = ranges.known_of(term)
        numbers = numbers if keeps_holes else between(numbers[0][0], numbers[-1][1])
        return [Range(*ends) for ends in complement(numbers, shape.low, shape.high)]
    if isinstance(shape, ArrayShape) and shape.length is None:
        return _of_lengths(
            complement(ranges.known_of(Operation(USIZE, "len", (term,))), 0, USIZE.high)
        )
    if not isinstance(shape, ChoiceShape):
        return []
    possible = members_of(ranges.known_of(term))
    others = set(range(len(shape.constructors))).difference(possible)
    patterns: list[Pattern] = [any_of_constructor(shape, index) for index in sorted(others)]
    for index in possible if depth and len(possible) <= _MOST_VARIANTS_ENTERED else ():
        fields = any_of_constructor(shape, index).fields
        for at in range(len(fields)):
            parts = _excluded(field_of(term, index, at), ranges, keeps_holes, depth - 1)
            patterns += [Constructed(index, (*fields[:at], p, *fields[at + 1 :])) for p in parts]
    return patterns


def _of_lengths(lengths: IntegerSet) -> list[Pattern]:
    short = members_of(intersection(lengths, between(0, _LONGEST_LENGTH)))
    if not (lengths and lengths[-1][1] == USIZE.high and lengths[-1][0] <= _LONGEST_LENGTH):
        return [Elements((WILDCARD,) * length) for length in short]
    least = lengths[-1][0]
    exact: list[Pattern] = [Elements((WILDCARD,) * length) for length in short if length < least]
    return [*exact, Elements((WILDCARD,) * least, least)]


def _all_occur(
    missing: Sequence[Pattern], match: Match, subject: Term, conditions: Sequence[Term]
) -> bool:
    """Whether witnesses show that the patterns are no wider than the values that fall through."""
    search = WitnessSearch()
    for pattern in missing:
        # The `_` for "any other string" also spans the strings that arms name.
        named = [arm.pattern for arm in match.arms if may_overlap(arm.pattern, pattern)]
        passes = [*conditions, *[negation(Matches(subject, each)) for each in named]]
        for sample in _samples_of(pattern, subject.shape):
            if not search.finds([*passes, Matches(subject, sample)], _TRIES):
                return False
    return True


def _samples_of(pattern: Pattern, shape: Shape) -> list[Pattern]:
    """Each value of a short range and both ends of a long one, in each part of the pattern."""
    if isinstance(shape, IntegerShape):
        low, high = (
            (pattern.low, pattern.high) if isinstance(pattern, Range) else (shape.low, shape.high)
        )
        numbers = range(low, high + 1) if high - low < _MOST_RANGES_LISTED else (low, high)
        return [Range(number, number) for number in numbers]
    if shape is BOOL and not isinstance(pattern, Constructed):
        return [Constructed(0), Constructed(1)]
    children = pattern.children()
    return [
        pattern.with_children((*children[:at], sample, *children[at + 1 :]))
        for at, child_shape in enumerate(child_shapes(pattern, shape))
        for sample in _samples_of(children[at], child_shape)
    ] or [pattern]
