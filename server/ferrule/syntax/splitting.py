"""Cuts a file into top-level items by its braces and keywords, without parsing it.

Each item is parsed alone, so a syntax error can't reach past its own item. A piece that holds
several declarations is harmless; cutting a valid declaration in two is what must never happen.

An item's head is its first token, and its margin is that line's indentation. It ends at a `}` or a
`;` outside all braces, if a declaration follows. An unfinished item ends before the next line at
its margin that can only start a declaration. So these are two items, though `f` is never closed:

    function f() {
    function g() {}
"""

import re
from typing import NamedTuple

from ferrule.source.text import indentation_at, line_end, line_start
from ferrule.syntax.delimiters import CHARACTER, LINE_COMMENT, STRING_ON_ONE_LINE, Delimiters

_MODIFIERS = r'(?:(?:pub|export|comptime|extern|unsafe|"\w+")[ \t\xa0]+)*+'
# What opens a declaration and can't stand inside one.
_ONLY_TOP_LEVEL = (
    r"(?:(?:function|fn|func|domain|import|package|impl)[ \t\xa0]+[^\W\d]"
    r'|type[ \t\xa0]+\w+\s*[=<]|test[ \t\xa0]*"|use[ \t\xa0]+error\b)'
)
_TOP_LEVEL_LINE = rf"[ \t\xa0]*+(?=[cdefiptu]){_MODIFIERS}(?={_ONLY_TOP_LEVEL})"
# Each branch starts with one plain character, so that `re` skips all others without trying any.
_TOKEN = re.compile(
    rf"""\{{|\}}|;|{STRING_ON_ONE_LINE}|{LINE_COMMENT}|{CHARACTER}|/\*|\""""
    rf"|\n{_TOP_LEVEL_LINE}|\r{_TOP_LEVEL_LINE}"
)
_SPACE = re.compile(rf"(?:[\s\ufeff]++|{LINE_COMMENT})*+")
_REST_OF_LINE = re.compile(r"[ \t\xa0]*+(?://[^\r\n]*)?(?:\r\n?|\n)|")
_OPENS_DECLARATION = re.compile(rf"@allow\b|pub\b|{_MODIFIERS}(?:{_ONLY_TOP_LEVEL}|error\s+\w)")
_OPENS_ANYTHING = re.compile(r"(?!(?:effects|where|with|else|using|is|catch)\b)[\w@#]")


class Cut(NamedTuple):
    end: int
    looks_ahead: bool
    """Whether the cut depends on text past the next item, as when a comment is never closed."""


class Splitter:
    def __init__(self, text: str) -> None:
        self._text = text
        self._delimiters = Delimiters(text)
        self._looks_ahead = False

    def cut(self, start: int) -> Cut:
        """Ends the item that starts at `start`. It includes the comments before it."""
        self._looks_ahead = False
        end = self._item_end(start)
        return Cut(end, self._looks_ahead)

    def _item_end(self, start: int) -> int:
        text = self._text
        head = self._next_token(start)
        margin = len(indentation_at(text, head)) if _line_start_is_near(text, head) else 0
        position = head
        depth = 0
        in_result_type = False
        while token := _TOKEN.search(text, position):
            at, position = token.span()
            first = text[at]
            if first == "{":
                if depth == 0:
                    in_result_type = text[max(head, at - 80) : at].rstrip().endswith("->")
                depth += 1
            elif first == "}" or first == ";":
                if first == "}" and depth > 0:
                    depth -= 1
                if depth == 0 and not (first == "}" and in_result_type):
                    following = self._next_token(position)
                    if following == len(text):
                        break
                    if self._opens_item(position, following, margin):
                        return _matched_end(_REST_OF_LINE, text, position)
            elif first == '"' and position == at + 1:
                self._looks_ahead = True
                position = self._delimiters.long_string_end(at) or line_end(text, at)
            elif first == "/" and text[at + 1] == "*":
                position = self._comment_end(at) or line_end(text, at)
            elif first in "\r\n" and self._interrupts(head, at + 1, margin):
                return self._end_unfinished(head, at + 1, depth)
        return self._end_unfinished(head, len(text), depth) if depth else len(text)

    def _next_token(self, position: int) -> int:
        while True:
            position = _matched_end(_SPACE, self._text, position)
            end = self._comment_end(position) if self._text.startswith("/*", position) else None
            if end is None:
                return position
            position = end

    def _comment_end(self, start: int) -> int | None:
        end = self._delimiters.comment_end(start)
        self._looks_ahead |= end is None
        return end

    def _opens_item(self, previous_end: int, position: int, margin: int) -> bool:
        text = self._text
        if _OPENS_DECLARATION.match(text, position):
            return True
        # Text that is indented past the margin is likely the rest of a body with one `}` too many.
        newline = max(text.rfind(ending, previous_end, position) for ending in "\r\n")
        return (
            newline >= 0
            and position - newline - 1 <= margin
            and (bool(_OPENS_ANYTHING.match(text, position)) or text.startswith("/*", position))
        )

    def _interrupts(self, head: int, line: int, margin: int) -> bool:
        """Whether the declaration on `line` is a new one, though the current item hasn't ended."""
        if len(indentation_at(self._text, line)) > margin:
            return False
        preamble = rf'(?:\s|{LINE_COMMENT}|/\*[\s\S]*?\*/|@allow[^)]*\)|#!?\[[^\]]*\]|"\w+"'
        preamble += r"|pub|export|comptime|extern|unsafe)*+"
        return not re.compile(preamble).fullmatch(self._text, head, line)

    def _end_unfinished(self, head: int, end: int, depth: int) -> int:
        """Moves `end` back over the constants and comments that follow an unfinished item."""
        text = self._text
        self._looks_ahead = True
        if depth:
            # After indented lines, these words in the first column are top-level too.
            indented = re.compile(r"[\r\n][ \t\xa0]+\S").search(text, head, end)
            unindented = re.compile(r"(?<=[\r\n])(?:pub +)?(?:const|error|static) ")
            after = indented.end() if indented else line_end(text, head)
            if found := unindented.search(text, after, end):
                end = found.start()
        while end < len(text):
            previous = line_start(text, end - (2 if text.startswith("\r\n", end - 2) else 1))
            line = text[previous:end].lstrip()
            if previous <= head or (line and not line.startswith(("//", "@allow"))):
                break
            end = previous
        return end


def _line_start_is_near(text: str, offset: int) -> bool:
    """Keeps a file of many items on one long line from being searched again for each."""
    before = text[max(offset - 200, 0) : offset]
    return offset < 200 or "\n" in before or "\r" in before


def _matched_end(pattern: re.Pattern[str], text: str, position: int) -> int:
    found = pattern.match(text, position)
    return found.end() if found else position
