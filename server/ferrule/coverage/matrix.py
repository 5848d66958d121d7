"""One traversal that finds both the values a match misses and the patterns that take none.

Each arm is a row, and each part of the value still to be looked at is a column:

        shift   ctrl
    0:  true    _
    1:  false   true
    2:  _       true

The first column splits into the classes `false` and `true`, and each class keeps the rows that
match it, without that column:

    shift = false:  1: true     shift = true:  0: _
                    2: true                    2: true

On the right, the first row tests nothing more: it takes every value there, which proves it useful
and ends the branch. On the left, `ctrl = true` proves row 1 useful, and `ctrl = false` keeps no
row, so `{ shift: false, ctrl: false }` is missing. Row 2 never came first: it is dead.

A constructor's fields become new columns, and `a | b` becomes two rows when it reaches the front.
All the classes that no pattern names keep the same rows, so they are explored once. That branch
also has the fewest rows, so a row with a wildcard in front is useful there or nowhere, and a gap
anywhere shows there too. This lets most other branches be skipped.

Usefulness comes from Luc Maranget, "Warnings for pattern matching" (Journal of Functional
Programming 17(3), 2007), which asks about one row at a time. Splitting all the rows at once follows
his "Compiling pattern matching to good decision trees" (ML Workshop, 2008).
"""

from bisect import bisect_left
from collections.abc import Sequence

from ferrule.coverage.columns import Column, split_column
from ferrule.coverage.effort import current_effort
from ferrule.coverage.gap_merging import Gap, GapsByClass
from ferrule.coverage.patterns import WILDCARD, Alternatives, Pattern, Wildcard
from ferrule.coverage.shapes import Shape

# A row holds its remaining patterns, how many of them aren't wildcards, its claims, and its arm's
# index. The claims are bits for what is useful if the row comes first: bit 0 stands for the arm,
# and each other bit for one of its alternatives.
_Row = tuple[tuple[Pattern, ...], int, int, int]

_STEPS_FOR_A_SPLIT = 12
_STEPS_BETWEEN_PAUSES = 2_000
_SOLVER_STEPS_IN_A_STEP = 3


class OutOfStepsError(Exception):
    """The budget ran out, so nothing is known."""


class Budget:
    """Steps of work, each about the cost of copying one row."""

    def __init__(self, limit: int) -> None:
        self.limit = limit
        self.spent = 0
        self._next_pause = _STEPS_BETWEEN_PAUSES

    def spend(self, steps: int) -> None:
        self.spent += steps
        if self.spent > self.limit:
            raise OutOfStepsError
        if self.spent > self._next_pause:
            self._next_pause = self.spent + _STEPS_BETWEEN_PAUSES
            if not current_effort().spend(_STEPS_BETWEEN_PAUSES * _SOLVER_STEPS_IN_A_STEP):
                raise OutOfStepsError


class Matrix:
    """Explores a match on construction, and may raise `OutOfStepsError`.

    An arm whose `covers` is false has a guard: it may let any value through to the next.
    `missing` holds at most `wanted` patterns, and is complete if it holds fewer.
    """

    def __init__(
        self,
        shape: Shape,
        patterns: Sequence[Pattern],
        covers: Sequence[bool],
        wanted: int,
        budget: Budget,
    ) -> None:
        self._covers = covers
        self._budget = budget
        self._bit_of: dict[Pattern, int] = {}
        self._claims_within: dict[Pattern, int] = {}
        self._unproven: list[int] = []
        rows: list[_Row] = []
        for arm, pattern in enumerate(patterns):
            claims = (1 << self._number_options(pattern, 1)) - 1
            self._unproven.append(claims)
            rows.append(((pattern,), type(pattern) is not Wildcard, claims, arm))
        gaps = self._explore(rows, (shape,), wanted) if shape.is_inhabited() else []
        self.missing = [gap[0] for gap in gaps]

    def is_useful(self, arm: int, option: Pattern | None = None) -> bool:
        """Whether some value is first matched by the arm, or by this alternative within it."""
        return not self._unproven[arm] & (1 if option is None else self._bit_of[option])

    def is_all_useful(self) -> bool:
        return not any(self._unproven)

    def _number_options(self, pattern: Pattern, next_bit: int) -> int:
        if type(pattern) is not Alternatives:
            for child in pattern.children():
                if type(child) is not Wildcard:
                    next_bit = self._number_options(child, next_bit)
            return next_bit
        for option in pattern.options:
            self._bit_of[option] = bit = 1 << next_bit
            next_bit = self._number_options(option, next_bit + 1)
            self._claims_within[option] = (1 << next_bit) - bit
        return next_bit

    def _explore(self, rows: list[_Row], shapes: tuple[Shape, ...], wanted: int) -> list[Gap]:
        unproven, covers = self._unproven, self._covers
        while rows and not rows[0][1]:
            _, _, claims, arm = rows[0]
            unproven[arm] &= ~claims
            if covers[arm]:
                return []
            # A guard runs once: when it fails, the arm's other alternatives are not tried.
            taken = 1
            while taken < len(rows) and rows[taken][3] == arm:
                taken += 1
            del rows[:taken]
        if not rows:
            return [(WILDCARD,) * len(shapes)] if wanted else []
        if not wanted or (not rows[-1][1] and covers[rows[-1][3]]):
            wanted = 0
            while not rows[-1][2] & unproven[rows[-1][3]]:
                rows.pop()
                if not rows:
                    return []

        self._budget.spend(_STEPS_FOR_A_SPLIT + len(rows))
        for row in rows:
            if type(row[0][0]) is Alternatives:
                rows = self._expand_alternatives(rows)
                break
        heads = [row[0][0] for row in rows if type(row[0][0]) is not Wildcard]
        if not heads:
            return self._skip_untested_columns(rows, shapes, wanted)

        rest = shapes[1:]
        column = split_column(shapes[0], heads)
        buckets, unnamed_rows = self._fill_buckets(column, rows)
        unnamed_gaps: list[Gap] = []
        if unnamed_rows is not None:
            unnamed_gaps = self._explore(unnamed_rows, rest, wanted)
            if not unnamed_gaps:
                wanted = 0
        if not wanted or not (buckets or unnamed_gaps):
            for number, bucket in buckets.items():
                self._explore(bucket, column.field_shapes(number) + rest, 0)
            return []

        gaps = GapsByClass(column, unnamed_gaps, wanted)
        named = set(column.named)
        for number in column.classes if unnamed_gaps else column.named:
            if number in buckets:
                within = column.field_shapes(number) + rest
                gaps.add(number, self._explore(buckets[number], within, gaps.wanted))
            elif number not in named:
                gaps.add_unnamed(number)
        self._budget.spend(len(column.classes) + wanted - gaps.wanted)
        return gaps.joined()

    def _skip_untested_columns(
        self, rows: list[_Row], shapes: tuple[Shape, ...], wanted: int
    ) -> list[Gap]:
        count = len(shapes)
        for row in rows:
            patterns, untested = row[0], 1
            while untested < count and type(patterns[untested]) is Wildcard:
                untested += 1
            count = untested
        rows = [(row[0][count:], row[1], row[2], row[3]) for row in rows]
        return [(WILDCARD,) * count + gap for gap in self._explore(rows, shapes[count:], wanted)]

    def _expand_alternatives(self, rows: list[_Row]) -> list[_Row]:
        expanded = []
        pending = rows[::-1]
        while pending:
            row = patterns, tests, claims, arm = pending.pop()
            head = patterns[0]
            if type(head) is not Alternatives:
                expanded.append(row)
                continue
            self._budget.spend(len(head.options))
            outside = claims
            for option in head.options:
                outside &= ~self._claims_within[option]
            for option in reversed(head.options):
                kept = outside | (claims & self._claims_within[option])
                left = tests - (type(option) is Wildcard)
                pending.append(((option, *patterns[1:]), left, kept, arm))
        return expanded

    def _fill_buckets(
        self, column: Column, rows: list[_Row]
    ) -> tuple[dict[int, list[_Row]], list[_Row] | None]:
        """The rows of each named class that is left to explore, and those of the unnamed ones."""
        unnamed: list[_Row] | None = [] if len(column.named) < len(column.classes) else None
        buckets: dict[int, list[_Row]] = {}
        open_classes = column.named[:]
        for position, (patterns, tests, claims, arm) in enumerate(rows, 1):
            head = patterns[0]
            is_wildcard = type(head) is Wildcard
            if is_wildcard:
                start, end = 0, len(open_classes)
                if unnamed is not None:
                    unnamed.append((patterns[1:], tests, claims, arm))
                    claims = 0
            else:
                first, past = column.span(head)
                start, end = bisect_left(open_classes, first), bisect_left(open_classes, past)
                tests -= 1
                for child in head.children():
                    if type(child) is not Wildcard:
                        tests += 1
            covers = self._covers[arm]
            # A guarded row takes nothing: it matters only to its own arm's claims.
            is_last_guarded = not covers and (position == len(rows) or rows[position][3] != arm)
            for index in range(start, end):
                number = open_classes[index]
                if is_last_guarded and not claims & self._unproven[arm]:
                    break
                if not tests and number not in buckets and (covers or is_last_guarded):
                    self._unproven[arm] &= ~claims
                    continue
                if is_wildcard:
                    fields: tuple[Pattern, ...] = (WILDCARD,) * len(column.field_shapes(number))
                else:
                    fields = column.field_patterns(head, number)
                buckets.setdefault(number, []).append((fields + patterns[1:], tests, claims, arm))
                if index > start:
                    self._budget.spend(1)
            if covers and not tests:
                del open_classes[start:end]
                if is_wildcard:
                    break
        for number in open_classes:
            buckets.setdefault(number, [])
        return buckets, unnamed
