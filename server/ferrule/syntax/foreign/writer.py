"""Builds rewritten code from copies of the author's text, keeping its comments and layout.

A `Change` replaces a span with pieces (see `source_map.py`). They are written as if at the left
margin, with each line break a piece of its own, and are indented when the change is laid out.
For example, `block([Copy(4, 8)])` is `["{", NEWLINE, indent, Copy(4, 8), NEWLINE, "}"]`.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ferrule.source.edits import Edit
from ferrule.source.indentation import indentation_step
from ferrule.source.text import indentation_at, line_start
from ferrule.syntax.skeleton import skeleton_of
from ferrule.syntax.source_map import Copy, Piece, Rewritten

NEWLINE = "\n"

_LINE_BREAK = re.compile(r"\n")


class Change(NamedTuple):
    start: int
    end: int
    pieces: Sequence[Piece]


class Writer:
    """An item's text and its skeleton, `code`."""

    def __init__(self, text: str, code: str) -> None:
        self.text = text
        self.code = code
        self.comments = skeleton_of(text).comments
        self.indent = indentation_step(text)
        self._words = set(re.findall(r"\w+", text))

    def fresh_name(self, wanted: str, taken: Iterable[str] = ()) -> str:
        """A name that the item doesn't mention, so it can neither hide nor be hidden."""
        name, number = wanted, 1
        while name in self._words or name in taken:
            number += 1
            name = f"{wanted}_{number}"
        return name

    def starts_line(self, offset: int) -> bool:
        return not self.text[line_start(self.text, offset) : offset].strip()

    def copy(
        self, start: int, end: int, changes: Iterable[Change] = (), margin: str | None = None
    ) -> list[Piece]:
        """The text with `changes` made in it, less `margin`: by default that of its first line."""
        margin = indentation_at(self.text, start) if margin is None else margin
        pieces: list[Piece] = []
        for change in sorted(changes, key=lambda change: change[:2]):
            depth = indentation_at(self.text, change.start).removeprefix(margin)
            pieces += self._lines(start, change.start, margin) + _indented(change.pieces, depth)
            start = change.end
        return pieces + self._lines(start, end, margin)

    def nested(self, pieces: Sequence[Piece]) -> list[Piece]:
        """`pieces` on new lines, one level in."""
        return _indented([NEWLINE, *pieces], self.indent) if pieces else []

    def block(self, pieces: Sequence[Piece]) -> list[Piece]:
        return ["{", *self.nested(pieces), NEWLINE, "}"] if pieces else ["{}"]

    def laid_out(self, change: Change) -> list[Piece]:
        """The change's pieces at their place, after any comment that they would have lost."""
        pieces = [*self._lost_comments(change), *change.pieces]
        return _without_blank_indentation(
            _indented(pieces, indentation_at(self.text, change.start))
        )

    def pieces(self, start: int, end: int, changes: Iterable[Change]) -> list[Piece]:
        """A stretch of the text, with `changes` laid out in it."""
        pieces: list[Piece] = []
        for change in sorted(changes, key=lambda change: change[:2]):
            pieces += [Copy(start, change.start), *self.laid_out(change)]
            start = change.end
        return [*pieces, Copy(start, end)]

    def edits(self, changes: Iterable[Change]) -> tuple[Edit, ...]:
        return tuple(
            Edit(change.start, change.end, Rewritten(self.text, self.laid_out(change)).text)
            for change in sorted(changes, key=lambda change: change[:2])
            if change.pieces or change.start < change.end
        )

    def comments_in(self, start: int, end: int) -> list[tuple[int, int]]:
        return self.comments[
            bisect_left(self.comments, (start, 0)) : bisect_left(self.comments, (end, 0))
        ]

    def _lines(self, start: int, end: int, margin: str) -> list[Piece]:
        """Copies a span line by line, less `margin`. Lines in strings and comments stay whole."""
        pieces: list[Piece] = []
        for found in _LINE_BREAK.finditer(self.code, start, end):
            at = found.start()
            comment = bisect_right(self.comments, (at, 0)) - 1
            if comment >= 0 and self.comments[comment][1] > at:
                continue
            pieces += [Copy(start, max(start, at - self.text.startswith("\r\n", at - 1))), NEWLINE]
            start = min(at + 1 + min(len(margin), len(indentation_at(self.text, at + 1))), end)
        pieces.append(Copy(start, end))
        return [each for each in pieces if not isinstance(each, Copy) or each.start < each.end]

    def _lost_comments(self, change: Change) -> list[Piece]:
        comments = self.comments_in(change.start, change.end)
        if not comments:
            return []
        copies = [piece for piece in change.pieces if isinstance(piece, Copy)]
        kept = {comment for copy in copies for comment in self.comments_in(*copy)}
        pieces: list[Piece] = []
        for start, end in comments:
            if (start, end) not in kept:
                pieces += [Copy(start, end), NEWLINE if self.text[start + 1] == "/" else " "]
        return pieces


def joined(parts: Iterable[Sequence[Piece]], separator: str) -> list[Piece]:
    """Joins the parts that are not empty."""
    return [piece for part in parts if part for piece in (separator, *part)][1:]


def _indented(pieces: Sequence[Piece], margin: str) -> list[Piece]:
    return [
        each for piece in pieces for each in ((piece, margin) if piece == NEWLINE else (piece,))
    ]


def _without_blank_indentation(pieces: list[Piece]) -> list[Piece]:
    kept: list[Piece] = []
    for piece in pieces:
        if piece == NEWLINE:
            while kept and isinstance(kept[-1], str) and not kept[-1].strip(" \t\xa0"):
                kept.pop()
        kept.append(piece)
    return kept
