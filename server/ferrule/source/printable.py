"""Source text that is safe to show."""

import re

# Control characters (a tab aside), line separators, direction overrides and lone surrogates.
_UNSAFE = "[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]"


def printable(text: str) -> str:
    """One line, with what could steer a terminal spelt out as `\\u{1b}`."""
    if text.isprintable():
        return text
    return re.sub(_UNSAFE, lambda found: f"\\u{{{ord(found.group()):x}}}", text)


def shortened(text: str, limit: int = 60) -> str:
    """Source text on one line, cut to fit in a message."""
    line = " ".join(text[: limit * 4].split())
    return line if len(line) <= limit and len(text) <= limit * 4 else line[: limit - 1] + "…"
