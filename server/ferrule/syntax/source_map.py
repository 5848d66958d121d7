"""A text that was changed in order to parse it, with a source map back to the original.

The text is joined from pieces: copies of the original, and new strings. From the original `f(a`,
the pieces `[Copy(0, 3), ")"]` make `f(a)`, whose span 0..4 maps back to 0..3.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from typing import NamedTuple

from ferrule.diagnostics.model import Diagnostic, Related
from ferrule.source.edits import Edit


class Copy(NamedTuple):
    """A stretch of the original."""

    start: int
    end: int


class StandIn(NamedTuple):
    """New text whose offsets map back to the stretch of the original that it replaces."""

    text: str
    start: int
    end: int


Piece = Copy | StandIn | str


class Rewritten:
    """A text joined from stretches of an original and from new pieces."""

    def __init__(self, original: str, pieces: Iterable[Piece]) -> None:
        texts = []
        length = 0
        self._starts = [0]
        self._copies = [Copy(0, 0)]
        self._stand_in_ends: dict[int, int] = {}
        for piece in pieces:
            if isinstance(piece, str):
                texts.append(piece)
            else:
                if isinstance(piece, StandIn):
                    self._stand_in_ends[len(self._starts)] = length + len(piece.text)
                self._starts.append(length)
                self._copies.append(Copy(piece.start, piece.end))
                texts.append(
                    piece.text if isinstance(piece, StandIn) else original[piece.start : piece.end]
                )
            length += len(texts[-1])
        self.text = "".join(texts)

    @staticmethod
    def from_edits(original: str, edits: Iterable[Edit]) -> "Rewritten":
        pieces: list[Copy | str] = []
        position = 0
        for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
            pieces += [Copy(position, edit.start), edit.text]
            position = edit.end
        return Rewritten(original, [*pieces, Copy(position, len(original))])

    def original_span(self, start: int, end: int) -> tuple[int, int]:
        """An offset in a new string maps to the end of the copy before it."""
        first = self._original(bisect_right(self._starts, start) - 1, start)
        last = self._original(max(bisect_left(self._starts, end) - 1, 0), end)
        return first, max(first, last)

    def original_diagnostic(self, diagnostic: Diagnostic) -> Diagnostic:
        span = self.original_span
        start, end = span(diagnostic.start, diagnostic.end)
        fixes = tuple(
            fix._replace(edits=tuple(Edit(*span(e.start, e.end), e.text) for e in fix.edits))
            for fix in diagnostic.fixes
        )
        related = tuple(Related(*span(r.start, r.end), r.message) for r in diagnostic.related)
        return diagnostic._replace(start=start, end=end, fixes=fixes, related=related)

    def rewritten_offset(self, offset: int) -> int:
        """Where the original `offset` stands now. If it was copied twice, the first copy counts."""
        for start, copy in zip(self._starts[1:], self._copies[1:], strict=True):
            if copy.start <= offset <= copy.end:
                return start + offset - copy.start
        return len(self.text)

    def _original(self, index: int, offset: int) -> int:
        copy = self._copies[index]
        if offset >= self._stand_in_ends.get(index, offset + 1):
            return copy.end
        return min(copy.start + offset - self._starts[index], copy.end)
