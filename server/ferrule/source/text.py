"""A text and its lines. Only LF, CRLF and CR end a line, as in the Language Server Protocol."""

import re
from bisect import bisect_left, bisect_right
from typing import Literal

from ferrule.source.edits import Edit

ColumnUnit = Literal["utf-8", "utf-16", "utf-32"]

LINE_BREAK = re.compile(r"\r\n?|\n")
_INDENTATION = re.compile(r"[ \t\xa0]*")


class SourceText:
    """An immutable text. Lines and columns start at 0."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._line_starts: list[int] | None = None
        # Thousands of diagnostics on one huge line must not each hold a copy of it.
        self._last_line = -1, ""

    @property
    def line_starts(self) -> list[int]:
        if self._line_starts is None:
            self._line_starts = [0, *[found.end() for found in LINE_BREAK.finditer(self.text)]]
        return self._line_starts

    def edited(self, edit: Edit) -> "SourceText":
        result = SourceText(self.text[: edit.start] + edit.text + self.text[edit.end :])
        if (starts := self._line_starts) is not None:
            # One more character is searched on each side, as the edit may split or join a CRLF.
            shift = len(edit.text) - (edit.end - edit.start)
            low, high = max(edit.start - 1, 0), edit.end + shift + 1
            breaks = LINE_BREAK.finditer(result.text, low, high + 1)
            result._line_starts = [
                *starts[: bisect_right(starts, low)],
                *[found.end() for found in breaks if found.end() <= high],
                *[start + shift for start in starts[bisect_left(starts, edit.end + 2) :]],
            ]
        return result

    def line(self, number: int) -> str:
        """The line's text, without its ending."""
        if self._last_line[0] != number:
            starts = self.line_starts
            end = starts[number + 1] if number + 1 < len(starts) else len(self.text)
            self._last_line = number, self.text[starts[number] : end].rstrip("\r\n")
        return self._last_line[1]

    def position(self, offset: int, unit: ColumnUnit = "utf-32") -> tuple[int, int]:
        starts = self.line_starts
        line = bisect_right(starts, offset) - 1
        if unit == "utf-32" or self.text.isascii():
            return line, offset - starts[line]
        return line, width(self.text[starts[line] : offset], unit)

    def offset(self, line: int, column: int, unit: ColumnUnit = "utf-32") -> int:
        """A position past the end of its line or of the text means that end."""
        if line >= len(self.line_starts):
            return len(self.text)
        text = self.line(line)
        if unit == "utf-32" or text.isascii():
            return self.line_starts[line] + min(column, len(text))
        length = bisect_right(range(len(text)), column, key=lambda n: width(text[: n + 1], unit))
        return self.line_starts[line] + length

    def line_ending_at(self, offset: int) -> str:
        """The ending of the line at `offset`, else the text's first, else LF."""
        found = LINE_BREAK.search(self.text, offset) or LINE_BREAK.search(self.text)
        return found.group() if found else "\n"

    def with_own_line_endings(self, edit: Edit) -> Edit:
        """Edits are written with LF; this gives one the ending of the line that it lands in."""
        if "\n" not in edit.text:
            return edit
        return edit._replace(text=LINE_BREAK.sub(self.line_ending_at(edit.start), edit.text))


def width(text: str, unit: ColumnUnit) -> int:
    if unit == "utf-8":
        return len(text.encode("utf-8", "surrogatepass"))
    if unit == "utf-16":
        return len(text.encode("utf-16-le", "surrogatepass")) // 2
    return len(text)


def line_start(text: str, offset: int) -> int:
    after_line_feed = text.rfind("\n", 0, offset) + 1
    return max(after_line_feed, text.rfind("\r", after_line_feed, offset) + 1)


def line_end(text: str, offset: int) -> int:
    """Where the ending of the line at `offset` starts."""
    found = LINE_BREAK.search(text, offset)
    return found.start() if found else len(text)


def indentation_at(text: str, offset: int) -> str:
    """The white space that starts the line at `offset`."""
    found = _INDENTATION.match(text, line_start(text, offset))
    return found.group() if found else ""
