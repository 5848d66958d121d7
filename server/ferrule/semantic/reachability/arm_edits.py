"""Edits to the arms of a match. They keep its layout and every comment."""

import re
from bisect import bisect_left
from collections.abc import Sequence

from ferrule.source.edits import Edit
from ferrule.source.indentation import indentation_step
from ferrule.source.text import LINE_BREAK, indentation_at, line_end, line_start
from ferrule.syntax import ast
from ferrule.syntax.parsing import ParsedItem

PLACEHOLDER = 'panic("todo")'

_BLANKS = re.compile(r"[^\S\r\n]*")
_MOST_ARMS_ON_ONE_LINE = 4


class ArmEditor:
    def __init__(self, parsed: ParsedItem) -> None:
        self._text = parsed.text
        self._comments = parsed.comments

    def add_arms(self, match: ast.Match, patterns: Sequence[str]) -> tuple[Edit, ...]:
        """Insertions that add the arms, or none if the match lacks its closing brace."""
        text, brace = self._text, match.end - 1
        if text[brace] != "}" or brace <= match.arms_start:
            return ()
        arms = [f"{pattern} -> {PLACEHOLDER};" for pattern in patterns]
        outer = indentation_at(self._text, match.start)
        inner = outer + indentation_step(text)
        if match.arms and self._starts_line(match.arms[-1].start):
            inner = indentation_at(self._text, match.arms[-1].start)
        at = len(text[:brace].rstrip())
        if self._starts_line(brace):
            at, added = line_start(text, brace), "".join(f"{inner}{arm}\n" for arm in arms)
        elif not match.arms:
            added = "".join(f"\n{inner}{arm}" for arm in arms) + f"\n{outer[brace - at :]}"
        elif self._starts_line(match.arms[-1].start) or len(arms) > _MOST_ARMS_ON_ONE_LINE:
            added = "".join(f"\n{inner}{arm}" for arm in arms)
        else:
            added = "".join(f" {arm}" for arm in arms)
        closing = self._semicolon_after(match.arms[-1], patterns[0]) if match.arms else ()
        if closing and closing[0].start == at:
            return (Edit(at, at, f";{added}"),)
        return (*closing, Edit(at, at, added))

    def remove_arm(self, arms: Sequence[ast.Arm], index: int) -> tuple[Edit, ...]:
        start, end = arms[index].start, arms[index].end
        closing = self._semicolon_before(arms, index)
        if self._comments_in(start, end):
            return (*closing, *self.remove(start, end))
        after = self._past_blanks(end)
        if after == line_end(self._text, end):
            if self._starts_line(start):
                start, after = line_start(self._text, start), self._next_line(end)
            else:
                start = len(self._text[:start].rstrip())
        return (*closing, Edit(start, after, ""))

    def move_arm(self, arms: Sequence[ast.Arm], index: int, above: int) -> tuple[Edit, ...]:
        """An arm on lines of its own takes along the comments above it and beside it."""
        text, arm, target = self._text, arms[index], arms[above]
        semicolon = ";" if self._semicolon_after(arm, text[target.start]) else ""
        last = self._past_trailing_comments(arm.end)
        closing = list(self._semicolon_before(arms, index))
        if above:
            closing += self._semicolon_after(arms[above - 1], text[arm.start])
        has_own_lines = self._starts_line(arm.start) and last == line_end(text, last)
        if has_own_lines and self._starts_line(target.start):
            start, at = self._above_comments(arm.start), self._above_comments(target.start)
            end = self._next_line(last)
            moved = text[start : arm.end] + semicolon + text[arm.end : end]
        else:
            start, end, at = arm.start, self._past_blanks(arm.end), target.start
            moved = f"{text[arm.start : arm.end]}{semicolon} "
        return (*closing, Edit(at, at, LINE_BREAK.sub("\n", moved)), Edit(start, end, ""))

    def remove_alternative(self, options: Sequence[ast.Pattern], index: int) -> tuple[Edit, ...]:
        if index:
            return self.remove(options[index - 1].end, options[index].end)
        return self.remove(options[0].start, options[1].start)

    def remove(self, start: int, end: int) -> tuple[Edit, ...]:
        """Removes the code between two offsets, and leaves the comments."""
        kept = ""
        for first, last in self._comments_in(start, end):
            comment = LINE_BREAK.sub("\n", self._text[first:last])
            kept += comment + (
                f"\n{indentation_at(self._text, start)}" if comment[1] == "/" else " "
            )
        if kept and self._past_blanks(end) == line_end(self._text, end):
            kept = kept.rstrip()
        elif self._past_blanks(end) > end:
            kept = kept.removesuffix(" ")
        if kept and not self._text[start - 1].isspace():
            kept = f" {kept}"
        return (Edit(start, end, kept),)

    def _semicolon_after(self, arm: ast.Arm, following: str) -> tuple[Edit, ...]:
        """Adds the `;` that `arm` needs if the next pattern starts with `following`."""
        last = self._text[arm.end - 1]
        is_clear = last == "}" and (following[0].isalnum() or following[0] == "_")
        return () if last == ";" or is_clear else (Edit(arm.end, arm.end, ";"),)

    def _semicolon_before(self, arms: Sequence[ast.Arm], gone: int) -> tuple[Edit, ...]:
        if 0 < gone < len(arms) - 1:
            return self._semicolon_after(arms[gone - 1], self._text[arms[gone + 1].start])
        return ()

    def _comments_in(self, start: int, end: int) -> list[tuple[int, int]]:
        comments = self._comments
        return comments[bisect_left(comments, (start,)) : bisect_left(comments, (end,))]

    def _past_trailing_comments(self, offset: int) -> int:
        offset = self._past_blanks(offset)
        while comments := self._comments_in(offset, offset + 1):
            offset = self._past_blanks(comments[0][1])
        return offset

    def _above_comments(self, offset: int) -> int:
        """The start of the line at `offset`, or of the lines of comments right above it."""
        for start, end in reversed(self._comments_in(0, offset)):
            if self._next_line(end) != line_start(self._text, offset):
                break
            if not self._starts_line(start) or self._text[end:offset].strip():
                break
            offset = start
        return line_start(self._text, offset)

    def _past_blanks(self, offset: int) -> int:
        blanks = _BLANKS.match(self._text, offset)
        return blanks.end() if blanks else offset

    def _next_line(self, offset: int) -> int:
        line_break = LINE_BREAK.search(self._text, offset)
        return line_break.end() if line_break else len(self._text)

    def _starts_line(self, offset: int) -> bool:
        return self._past_blanks(line_start(self._text, offset)) == offset
