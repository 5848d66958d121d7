"""Chooses where a layout's lines break. It looks only one line ahead, so it takes linear time."""

import unicodedata

from ferrule.formatter.layout import (
    HARD_LINE,
    Group,
    Hang,
    Indent,
    Layout,
    Line,
    PlacedComment,
    Space,
)
from ferrule.formatter.whitespace import Spacing
from ferrule.source.text import LINE_BREAK
from ferrule.syntax.concrete_tree import Token

WIDTH = 100
INDENT = 2

_Step = tuple[Layout, int, bool]
"""What to print, its indentation, and whether it is flat."""


class Printer:
    """Tells `spacing` what goes before each token and comment."""

    def __init__(self, spacing: Spacing) -> None:
        self._spacing = spacing
        self._steps: list[_Step] = []
        # Where the next text starts, and what is due before it.
        self._column = 0
        self._newlines = 0
        self._is_space_due = False
        self._is_at_start = True

    def print(self, layout: Layout) -> None:
        steps = self._steps
        steps.append((layout, 0, False))
        while steps:
            part, indent, is_flat = steps.pop()
            if isinstance(part, Token):
                self._write(part.start, part.text)
            elif isinstance(part, list):
                steps += [(each, indent, is_flat) for each in reversed(part)]
            elif isinstance(part, Space):
                self._space()
            elif isinstance(part, Line):
                if part.is_hard or not is_flat:
                    self._break_line(indent, part.newlines)
                elif part.is_space_if_flat:
                    self._space()
            elif isinstance(part, Indent):
                steps.append((part.content, indent + INDENT, is_flat))
            elif isinstance(part, Group):
                steps.append((part.content, indent, True) if is_flat else self._form(part, indent))
            elif isinstance(part, PlacedComment):
                self._comment(part, indent)
            elif not is_flat and self._hangs(part, indent):
                steps.append(([HARD_LINE, part.content], indent + INDENT, False))
            else:
                self._space()
                steps.append((part.content, indent, is_flat))

    def _form(self, group: Group, indent: int) -> _Step:
        room = WIDTH - self._column
        if not group.is_broken and self._fits(group.content, room, True):
            return group.content, indent, True
        if group.hug and self._fits(group.hug.content, room, True, group.hug.opener):
            return group.hug.content, indent, False
        return group.content, indent, False

    def _hangs(self, hang: Hang, indent: int) -> bool:
        here, below = WIDTH - self._column - 1, WIDTH - indent - INDENT
        attempts: list[tuple[bool, Token | None]] = [(True, None)] if hang.is_eager else []
        attempts += [(True, hang.opener)] if hang.opener else []
        for is_flat, until in [*attempts, (False, None)]:
            if self._fits(hang.content, here, is_flat, until):
                return False
            if self._fits(hang.content, below, is_flat, until):
                return True
        return False

    def _fits(self, layout: Layout, room: int, is_flat: bool, until: Token | None = None) -> bool:
        """Whether there is room for `layout` and what follows, up to where the line may end."""
        following = len(self._steps)
        # Each entry has the index of the next part to read, so that a long list costs nothing.
        pending: list[tuple[Layout, int, bool]] = [(layout, 0, is_flat)]
        while room >= 0:
            if pending:
                part, index, is_flat = pending.pop()
            elif following:
                following -= 1
                (part, _, is_flat), index = self._steps[following], 0
            else:
                return True
            if isinstance(part, Token):
                width, ends_line = _first_line(part.text)
                room -= width
                if part is until or ends_line:
                    return room >= 0 and (until is None or part is until)
            elif isinstance(part, list):
                if index < len(part):
                    pending += [(part, index + 1, is_flat), (part[index], 0, is_flat)]
            elif isinstance(part, Space):
                room -= 1
            elif isinstance(part, Line):
                if part.is_hard or not is_flat:
                    return not is_flat
                room -= part.is_space_if_flat
            elif isinstance(part, PlacedComment):
                if part.ends_line:
                    return not is_flat
                room -= _first_line(part.comment.text)[0] + 1 if part.takes_room else 0
            elif isinstance(part, Hang) and not is_flat:
                return True
            else:
                room -= isinstance(part, Hang)
                pending.append((part.content, 0, is_flat))
        return False

    def _comment(self, placed: PlacedComment, indent: int) -> None:
        """If only the comment ends a line, the code after it is indented as a continuation."""
        comment = placed.comment
        if placed.starts_line and not self._newlines and not self._is_at_start:
            self._break_line(indent + INDENT)
        before = self._column
        if placed.ends_line or not self._spacing.is_after_opener():
            self._space()
        column = self._column
        self._write(comment.start, comment.text)
        if placed.starts_line:
            self._spacing.align_stars(comment, column)
        if placed.ends_line:
            self._break_line(column if placed.starts_line else indent + INDENT)
        elif not placed.takes_room:
            self._column = before

    def _write(self, start: int, text: str) -> None:
        spaces = self._column if self._newlines else int(self._is_space_due)
        self._spacing.place(start, text, self._newlines, spaces)
        self._newlines, self._is_space_due, self._is_at_start = 0, False, False
        width, ends_line = _first_line(text)
        self._column = _width(LINE_BREAK.split(text)[-1]) if ends_line else self._column + width

    def _space(self) -> None:
        if not (self._newlines or self._is_space_due or self._is_at_start):
            self._is_space_due = True
            self._column += 1

    def _break_line(self, indent: int, newlines: int = 1) -> None:
        if not self._is_at_start:
            self._newlines = max(self._newlines, newlines)
            self._column = indent


def _first_line(text: str) -> tuple[int, bool]:
    """The width of the first line, and whether more lines follow."""
    if text.isascii() and text.isprintable():
        return len(text), False
    first, *others = LINE_BREAK.split(text, 1)
    return _width(first), bool(others)


def _width(text: str) -> int:
    return sum(
        2 if unicodedata.east_asian_width(character) in "WF" else 1
        for character in text
        if not unicodedata.combining(character)
    )
