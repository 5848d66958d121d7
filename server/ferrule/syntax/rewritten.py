"""A text that was changed in order to parse it, and the way back to the original's offsets."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from typing import NamedTuple

from ferrule.source.edits import Edit


class Copy(NamedTuple):
    """A stretch of the original."""

    start: int
    end: int


class Rewritten:
    """A text joined from stretches of an original and from new pieces."""

    __slots__ = ("text", "_starts", "_copies")

    def __init__(self, original: str, pieces: Iterable[Copy | str]) -> None:
        texts = []
        length = 0
        self._starts = [0]
        self._copies = [Copy(0, 0)]
        for piece in pieces:
            if isinstance(piece, Copy):
                self._starts.append(length)
                self._copies.append(piece)
            texts.append(original[piece.start : piece.end] if isinstance(piece, Copy) else piece)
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
        """New pieces shrink to the end of the stretch before them."""
        first = self._original(bisect_right(self._starts, start) - 1, start)
        last = self._original(max(bisect_left(self._starts, end) - 1, 0), end)
        return first, max(first, last)

    def rewritten_offset(self, offset: int) -> int:
        """Where the first stretch that holds or ends at the original `offset` has it."""
        for start, copy in zip(self._starts[1:], self._copies[1:], strict=True):
            if copy.start <= offset <= copy.end:
                return start + offset - copy.start
        return len(self.text)

    def _original(self, index: int, offset: int) -> int:
        copy = self._copies[index]
        return min(copy.start + offset - self._starts[index], copy.end)
