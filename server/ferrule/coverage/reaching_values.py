"""Which variants or ranges really reach a wildcard or a catch-all binding."""

from collections.abc import Sequence
from copy import copy
from itertools import pairwise

from ferrule.coverage.guard_patterns import lower_guards
from ferrule.coverage.matrix_verdicts import MatrixVerdicts
from ferrule.coverage.patterns import (
    Alternatives,
    Pattern,
    Range,
    Wildcard,
    any_of_constructor,
    child_shapes,
    may_overlap,
    walk,
)
from ferrule.coverage.shapes import ChoiceShape, IntegerShape, Shape
from ferrule.coverage.verdicts import Arm, Match


def reaching(match: Match, arm: int, target: Pattern) -> tuple[Shape, list[Pattern]] | None:
    """The shape at `target`, a part of the arm's pattern, and the classes that may match there.

    None if values of that shape don't fall into variants or ranges. The arm's own guard and the
    arms after it are ignored, so they need not be known yet.
    """
    pattern = match.arms[arm].pattern
    path = _path_to(target, pattern, match.shape)
    assert path is not None
    shape = path[0][1]
    earlier = Match(match.shape, match.arms[:arm], match.subject)
    classes = _classes_of(shape, earlier, pattern)
    if classes is None:
        return None

    # Put an alternative for each class in the target's place. The live ones are what reaches it.
    options = _spelt_out(target, classes)
    probe: Pattern = Alternatives(tuple(options))
    for (child, _), (parent, _) in pairwise(path):
        probe = parent.with_children(tuple([probe if c is child else c for c in parent.children()]))
    arms = [*earlier.arms, Arm(probe)]
    by_matrix = MatrixVerdicts(Match(match.shape, arms, match.subject, must_cover=False), 0)
    live = [option for option in options if not by_matrix.is_dead(arm, option)]
    if live and not by_matrix.is_exact(arm):
        from ferrule.coverage.solver.queries import are_dead

        verdicts = are_dead(by_matrix, [(arm, option) for option in live])
        live = [option for option, is_dead in zip(live, verdicts, strict=True) if not is_dead]
    if not isinstance(target, Wildcard):
        live = [each for each in classes if may_overlap(each, Alternatives(tuple(live)))]
    return shape, _join_neighbours(live)


def _spelt_out(target: Pattern, classes: list[Pattern]) -> list[Pattern]:
    if isinstance(target, Alternatives):
        return [part for option in target.options for part in _spelt_out(option, classes)]
    if isinstance(target, Range):
        return [copy(each) for each in classes if may_overlap(each, target)]
    return [copy(each) for each in classes] if isinstance(target, Wildcard) else [target]


def _path_to(target: Pattern, pattern: Pattern, shape: Shape) -> list[tuple[Pattern, Shape]] | None:
    """The patterns from `target` up to `pattern`, with their shapes."""
    if pattern is target:
        return [(pattern, shape)]
    for child, child_shape in zip(pattern.children(), child_shapes(pattern, shape), strict=True):
        if (path := _path_to(target, child, child_shape)) is not None:
            return [*path, (pattern, shape)]
    return None


def _classes_of(shape: Shape, earlier: Match, own: Pattern) -> list[Pattern] | None:
    if isinstance(shape, ChoiceShape) and not shape.is_record():
        return [any_of_constructor(shape, index) for index in shape.possible()]
    if not isinstance(shape, IntegerShape):
        return None
    starts = {shape.low, shape.high + 1}
    patterns = [own, *(arm.pattern for arm in earlier.arms), *filter(None, lower_guards(earlier))]
    for pattern in patterns:
        for part in walk(pattern):
            if isinstance(part, Range):
                starts.update(n for n in (part.low, part.high + 1) if shape.low < n <= shape.high)
    return [Range(start, past - 1) for start, past in pairwise(sorted(starts))]


def _join_neighbours(classes: Sequence[Pattern]) -> list[Pattern]:
    joined: list[Pattern] = []
    for current in classes:
        last = joined[-1] if joined else None
        if isinstance(last, Range) and isinstance(current, Range) and last.high + 1 == current.low:
            joined[-1] = Range(last.low, current.high)
        else:
            joined.append(current)
    return joined
