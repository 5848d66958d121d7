"""A match as coverage takes it, and what coverage says of it."""

from collections.abc import Callable, Sequence

from ferrule.coverage.patterns import Alternatives, Pattern, Wildcard, any_of_constructor
from ferrule.coverage.shapes import ChoiceShape, Shape
from ferrule.coverage.terms import Term

MOST_MISSING = 256


class Arm:
    def __init__(self, pattern: Pattern, guard: Term | None = None) -> None:
        self.pattern = pattern
        self.guard = guard


class Match:
    """`subject` is the matched expression, if guards can refer to it by name.

    `must_cover` is false for `if match` and its kin, where a value may fall through.
    """

    def __init__(
        self,
        shape: Shape,
        arms: Sequence[Arm],
        subject: Term | None = None,
        must_cover: bool = True,
    ) -> None:
        self.shape = shape
        self.arms = arms
        self.subject = subject
        self.must_cover = must_cover


class Dead:
    """An arm that takes no value, or with `option` an alternative of a live arm that takes none.

    `covered_by` is the smallest set of earlier arms found to cover it. If that is empty the arm is
    dead on its own, and `is_ruled_out_by_guard` says whether it would live without its guard.
    """

    def __init__(self, arm: int, option: Pattern | None = None) -> None:
        self.arm = arm
        self.option = option
        self.covered_by: Sequence[int] = ()
        self.is_ruled_out_by_guard = False


class Example:
    """A value that no arm takes, as Ferrule source, when other variables are as in `given`.

    `unknown_guards` are the arms that may take it after all, as their guards can't be computed.
    """

    def __init__(
        self, text: str, given: Sequence[tuple[str, str]] = (), unknown_guards: Sequence[int] = ()
    ) -> None:
        self.text = text
        self.given = given
        self.unknown_guards = unknown_guards


class Coverage:
    """The verdicts on one match.

    Added in order as arms, the `missing` patterns are all live, and they complete the match unless
    `is_capped`, in which case a closing `_` is live and does. They are disjoint, except that
    a `_` for "any other string" also spans the strings named before it.
    """

    def __init__(self) -> None:
        self.missing: Sequence[Pattern] = ()
        self.is_capped = False
        self.example: Example | None = None
        self.is_limit_exceeded = False
        self.dead: list[Dead] = []
        self.redundant_guards: list[int] = []
        self.steps = 0
        self.solver_queries = 0

    def is_exhaustive(self) -> bool:
        """Whether it is proved that no value falls through a match that must cover them all."""
        return not self.missing and not self.is_limit_exceeded

    def set_missing(self, shape: Shape, missing: Sequence[Pattern]) -> None:
        cap = missing_cap(shape)
        self.missing = spell_out_variants(missing[:cap], shape)
        self.is_capped = len(missing) > cap


def missing_cap(shape: Shape) -> int:
    """How many missing patterns are listed: always enough for one of each variant."""
    if isinstance(shape, ChoiceShape) and len(shape.constructors) > MOST_MISSING:
        return len(shape.constructors)
    return MOST_MISSING


def spell_out_variants(missing: Sequence[Pattern], shape: Shape) -> Sequence[Pattern]:
    """When all of a union is missing, list its variants in place of `_`."""
    is_all = len(missing) == 1 and isinstance(missing[0], Wildcard)
    if is_all and isinstance(shape, ChoiceShape) and not shape.is_record():
        return [any_of_constructor(shape, index) for index in shape.possible()]
    return missing


def find_dead_arms(
    match: Match,
    coverage: Coverage,
    is_dead: Callable[[int, Pattern | None], bool],
    is_guard_redundant: Callable[[int], bool] | None,
) -> None:
    """Ask about each arm in order, and about the alternatives within those that are live."""

    def check_options(index: int, pattern: Pattern) -> None:
        for child in pattern.children():
            if isinstance(pattern, Alternatives) and is_dead(index, child):
                coverage.dead.append(Dead(index, child))
            else:
                check_options(index, child)

    # The last arm's guard often spells out the remaining case on purpose.
    last = len(match.arms) - 1 if match.must_cover else None
    for index, arm in enumerate(match.arms):
        if is_dead(index, None):
            coverage.dead.append(Dead(index))
            continue
        check_options(index, arm.pattern)
        if arm.guard is None or is_guard_redundant is None or index == last:
            continue
        if is_guard_redundant(index):
            coverage.redundant_guards.append(index)
