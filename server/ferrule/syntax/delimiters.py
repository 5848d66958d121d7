"""Finds where strings and block comments end, and notices when one is left open."""

import re

STRING_ON_ONE_LINE = r'"[^"\\\r\n]*+(?:\\[^\r\n][^"\\\r\n]*+)*+"'
CHARACTER = r"'(?:[^'\\\r\n]|\\[^\r\n]){0,16}+'"
LINE_COMMENT = r"//[^\r\n]*"

_STRING = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"', re.DOTALL)
_CANNOT_FOLLOW = r"""[ \t]*+(?:["'\\@#$`~]|(?!(?:where|else|using|with|is)\b)\w)"""
_NEXT_OPEN_QUOTE = rf"""(?:{STRING_ON_ONE_LINE}|{CHARACTER}|{LINE_COMMENT}|[^"\r\n])*+(?=")"""
_STRINGS_TO_FOLLOW = 50
_COMMENT_MARK = re.compile(r"/\*|\*/")


class Delimiters:
    """Finds closing delimiters in one text, in time linear in its length."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._unclosed_comments: set[int] = set()
        self._unclosed_string = len(text)

    def comment_end(self, start: int) -> int | None:
        """The end of the block comment that opens at `start`."""
        if start in self._unclosed_comments:
            return None
        open_comments = []
        for mark in _COMMENT_MARK.finditer(self._text, start):
            if mark.group() == "/*":
                open_comments.append(mark.start())
            else:
                open_comments.pop()
                if not open_comments:
                    return mark.end()
        self._unclosed_comments.update(open_comments)
        return None

    def long_string_end(self, start: int) -> int | None:
        """The end of a string that opens at `start` and isn't closed on that line.

        A string may span lines. But when its quote was forgotten, the next quote in the file opens
        another string: then what follows that quote can't follow an expression.
        """
        end = self._string_end(start)
        closed = end
        # The line on which it ends may open another such string, which must end well too.
        for _ in range(_STRINGS_TO_FOLLOW):
            if closed is None or re.compile(_CANNOT_FOLLOW).match(self._text, closed):
                return None
            opener = re.compile(_NEXT_OPEN_QUOTE).match(self._text, closed)
            if opener is None:
                break
            closed = self._string_end(opener.end())
        return end

    def _string_end(self, start: int) -> int | None:
        found = _STRING.match(self._text, start) if start < self._unclosed_string else None
        if found is None:
            self._unclosed_string = min(self._unclosed_string, start)
        return found.end() if found else None
