"""Builds the code that a refactoring writes, from new text and from copies of the old.

A *draft* is one proposed replacement, not yet validated. A *copy* is a span of the old text: it is
indented to fit, and lets validation trace each name to its origin. A *loose* comment is in no copy,
and stays with the code that it stood beside. These calls make `match x {`, one arm, and `}`:

    draft.write("match ", subject, " {"); draft.line(1, arm); draft.line(0, "}")
"""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate

from ferrule.ide.actions.action import Context
from ferrule.source.indentation import indentation_step
from ferrule.source.text import LINE_BREAK, indentation_at, line_end, line_start
from ferrule.syntax import ast
from ferrule.syntax.source_map import Copy

Part = str | Copy | ast.Node


@dataclass
class _Line:
    """A line of the draft, with its comments. A copy in it may span several lines of text."""

    indentation: str
    parts: list[str | Copy] = field(default_factory=list)
    above: list[Copy] = field(default_factory=list)
    beside: Copy | None = None


class Draft:
    """Replaces the item's text from `start` to `end`. An inline draft joins lines with spaces."""

    def __init__(self, context: Context, start: int, end: int, is_inline: bool = False) -> None:
        self.context = context
        self.start = start
        self.end = end
        self._is_inline = is_inline
        self._lines = [_Line(indentation_at(context.text, start))]
        self._step = indentation_step(context.text)

    def write(self, *parts: Part) -> None:
        self._lines[-1].parts += [
            Copy(part.start, part.end) if isinstance(part, ast.Node) else part for part in parts
        ]

    def line(self, depth: int, *parts: Part) -> None:
        """Starts a line `depth` levels further in than the first, unless nothing is written yet."""
        if self._lines[-1].parts:
            self._lines.append(_Line(self._lines[0].indentation + self._step * depth))
        self.write(*parts)

    def finish(self) -> list[str | Copy]:
        """The pieces of the new text, with the file's own line endings. It may move `end`."""
        self._attach_loose_comments()
        ending = self.context.document.source.line_ending_at(self.context.shift + self.start)
        pieces: list[str | Copy] = []
        must_break = False
        for line in self._lines:
            if line is not self._lines[0]:
                breaks = must_break or line.above or not self._is_inline
                pieces.append(ending + line.indentation if breaks else " ")
            is_closing = line.parts[:1] == ["}"]
            for comment in line.above:
                pieces += [self._step * is_closing, comment, ending + line.indentation]
            for part in line.parts:
                pieces += (
                    [part] if isinstance(part, str) else self._reindented(part, line.indentation)
                )
            pieces += [" ", line.beside] if line.beside else []
            must_break = self._ends_in_comment(line)
        if must_break and not self._ends_line:
            rest = self.context.text[self.end :]
            self.end += len(rest) - len(rest.lstrip())
            pieces.append(ending + self._lines[0].indentation)
        return pieces

    @cached_property
    def _ends_line(self) -> bool:
        return not self.context.text[self.end : line_end(self.context.text, self.end)].strip()

    def _ends_in_comment(self, line: _Line) -> bool:
        last = line.beside or next((part for part in reversed(line.parts) if part), "")
        comments = comments_in(self.context, *last) if isinstance(last, Copy) else []
        return bool(comments) and isinstance(last, Copy) and comments[-1].end == last.end

    def _attach_loose_comments(self) -> None:
        text, last = self.context.text, self._lines[-1]
        copies = [(p, line) for line in self._lines for p in line.parts if isinstance(p, Copy)]
        copies.sort(key=lambda pair: pair[0])
        reach = list(accumulate([copy.end for copy, _ in copies], max))
        for comment in comments_in(self.context, self.start, self.end):
            index = bisect_right(copies, comment.start, key=lambda pair: pair[0].start)
            if index and comment.end <= reach[index - 1]:
                continue
            if starts_line(text, comment.start):
                (copies[index][1] if index < len(copies) else last).above.append(comment)
                continue
            line = copies[index - 1][1] if index else self._lines[0]
            if not self._ends_in_comment(line) and (line is not last or self._ends_line):
                line.beside = comment
            else:
                line.above.append(comment)

    def _reindented(self, copy: Copy, indentation: str) -> list[str | Copy]:
        text = self.context.text
        is_closed_below = text[copy.end - 1] == "}" and starts_line(text, copy.end - 1)
        old = indentation_at(text, copy.end - 1 if is_closed_below else copy.start)
        pieces: list[str | Copy] = []
        position = copy.start
        for found in LINE_BREAK.finditer(text, copy.start, copy.end) if old != indentation else ():
            at = found.end()
            is_blank = not text[at : line_end(text, at)].strip()
            is_in_string = any(node.start < at < node.end for node in self._long_strings)
            if text.startswith(old, at) and not is_blank and not is_in_string:
                pieces += [Copy(position, at), indentation]
                position = at + len(old)
        return [*pieces, Copy(position, copy.end)]

    @cached_property
    def _long_strings(self) -> list[ast.Node]:
        """The strings that span lines. Indenting one would change its value."""
        nodes, text = self.context.analysis.types, self.context.text
        strings = [n for n in nodes if isinstance(n, ast.StringLiteral | ast.BytesLiteral)]
        return [node for node in strings if LINE_BREAK.search(text, node.start, node.end)]


def comments_in(context: Context, start: int, end: int) -> list[Copy]:
    comments = context.analysis.parsed.comments
    first, past = bisect_left(comments, (start,)), bisect_left(comments, (end,))
    return [Copy(*span) for span in comments[first:past]]


def starts_line(text: str, offset: int) -> bool:
    return not text[line_start(text, offset) : offset].strip()
