"""Where strings and comments end, also when one is left open."""

import re

STRING_ON_ONE_LINE = r'"[^"\\\r\n]*+(?:\\[^\r\n][^"\\\r\n]*+)*+"'
CHARACTER = r"'(?:[^'\\\r\n]|\\[^\r\n]){0,16}+'"
LINE_COMMENT = r"//[^\r\n]*"

_STRING = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"', re.DOTALL)
_COMMENT_MARK = re.compile(r"/\*|\*/")


class Delimiters:
    """Finds closing delimiters in one text, in time linear in its length."""

    __slots__ = ("_text", "_unclosed_comments", "_unclosed_string")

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
        if start >= self._unclosed_string:
            return None
        found = _STRING.match(self._text, start)
        if found is None:
            self._unclosed_string = start
            return None
        follows = r"[ \t]*+(?:[;,)\]}{.|=!+\-/\r\n]|(?:where|else|using)\b|&&|\Z)"
        rest_of_line = (
            rf"""(?:[^"\r\n]*?\+\+\s*"|(?:{STRING_ON_ONE_LINE}|{CHARACTER}|{LINE_COMMENT}"""
            r"""|[^"\r\n])*+(?:[\r\n]|\Z))"""
        )
        after = re.compile(f"(?={follows}){rest_of_line}").match(self._text, found.end())
        return found.end() if after else None
