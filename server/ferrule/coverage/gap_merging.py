"""Joins the gaps found under each class of a column into few, ordered patterns."""

from ferrule.coverage.columns import Column, LiteralColumn, RangeColumn
from ferrule.coverage.patterns import WILDCARD, Pattern, are_alike

# A gap has one pattern for each column, and stands for values that no row matches.
Gap = tuple[Pattern, ...]


class GapsByClass:
    """Classes are added in ascending order. `wanted` is how many more gaps there is room for."""

    def __init__(self, column: Column, unnamed_gaps: list[Gap], wanted: int) -> None:
        self.wanted = wanted
        self._column = column
        self._unnamed_gaps = unnamed_gaps
        self._runs: list[tuple[int, int, list[Gap]]] = []

    def add(self, number: int, gaps: list[Gap]) -> None:
        """Add gaps whose first columns are the fields of class `number`."""
        if not gaps:
            return
        column, runs = self._column, self._runs
        if len(gaps) < self.wanted:  # A list that was cut short can't be compared.
            if isinstance(column, RangeColumn) and runs:
                first, last, earlier = runs[-1]
                if last == number - 1 and _are_same(earlier, gaps):
                    runs[-1] = first, number, earlier
                    return
            # No pattern says "any other string", so the `_` that stands for those takes these too.
            is_named_literal = isinstance(column, LiteralColumn) and number < len(column.named)
            if is_named_literal and _are_same(self._unnamed_gaps, gaps):
                return
        runs.append((number, number, gaps))
        self.wanted -= len(gaps)

    def add_unnamed(self, number: int) -> None:
        if self.wanted:
            fields = (WILDCARD,) * len(self._column.field_shapes(number))
            self.add(number, [fields + gap for gap in self._unnamed_gaps[: self.wanted]])

    def joined(self) -> list[Gap]:
        column = self._column
        if (shared := self._shared_by_all_classes()) is not None:
            return [(WILDCARD, *gap) for gap in shared]
        joined = []
        for first, last, gaps in self._runs:
            count = len(column.field_shapes(first))
            joined += [(column.describe(first, last, gap[:count]), *gap[count:]) for gap in gaps]
        return joined

    def _shared_by_all_classes(self) -> list[Gap] | None:
        """The gaps in the other columns, if this column makes no difference to them."""
        count = sum(last - first + 1 for first, last, _ in self._runs)
        if not self.wanted or count < len(self._column.classes):
            return None
        shared = None
        for first, _, gaps in self._runs:
            count = len(self._column.field_shapes(first))
            if any(field is not WILDCARD for gap in gaps for field in gap[:count]):
                return None
            tails = [gap[count:] for gap in gaps]
            if shared is not None and not _are_same(shared, tails):
                return None
            shared = tails
        return shared


def _are_same(these: list[Gap], those: list[Gap]) -> bool:
    return len(these) == len(those) and all(map(are_alike, these, those))
