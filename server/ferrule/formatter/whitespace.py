"""Turns the printer's choices into edits, each of which replaces white space with white space."""

import re

from ferrule.source.edits import Edit
from ferrule.source.text import LINE_BREAK
from ferrule.syntax.concrete_tree import Comment

_WHITE_SPACE = re.compile(r"[\s\ufeff]*")
_INDENTED_LINE = re.compile(r"(?:\r\n?|\n)([ \t\xa0]*)(\*?)")


class TokenLost(Exception):
    """A layout left out a token or a comment, or changed their order."""


class Spacing:
    def __init__(self, text: str) -> None:
        self.edits: list[Edit] = []
        self._text = text
        # An editor may hand over the byte-order mark with the text.
        self._position = int(text.startswith("\ufeff"))
        self._next_break: re.Match[str] | None = LINE_BREAK.search(text)
        self._ending = self._next_break.group() if self._next_break else "\n"

    def place(self, start: int, text: str, newlines: int, spaces: int) -> None:
        """Sets the white space before the token or comment at `start`."""
        old = self._text[self._position : start]
        new = (self._endings(old, newlines) if newlines else "") + " " * spaces
        if start < self._position or (new != old and not _WHITE_SPACE.fullmatch(old)):
            raise TokenLost
        if new != old:
            self.edits.append(Edit(self._position, start, new))
        self._position = start + len(text)

    def is_after_opener(self) -> bool:
        return self._text.endswith(("(", "["), 0, self._position)

    def align_stars(self, comment: Comment, column: int) -> None:
        """Moves the lines of a block comment along with its first, if each starts with `*`."""
        lines = list(_INDENTED_LINE.finditer(comment.text))
        indentation = " " * (column + 1)
        if all(line.group(2) for line in lines):
            self.edits += [
                Edit(comment.start + line.start(1), comment.start + line.end(1), indentation)
                for line in lines
                if line.group(1) != indentation
            ]

    def _endings(self, old: str, count: int) -> str:
        """A line keeps its ending, and a new one takes that of the line it was cut from."""
        found = LINE_BREAK.findall(old) or [self._ending_of_line()]
        endings: str = found[0] if count == 1 else found[0] + found[-1]
        # A CR and an LF in a row would be one ending.
        return "\r\r" if count == 2 and endings == "\r\n" else endings

    def _ending_of_line(self) -> str:
        if self._next_break and self._next_break.start() < self._position:
            self._next_break = LINE_BREAK.search(self._text, self._position)
        return self._next_break.group() if self._next_break else self._ending
