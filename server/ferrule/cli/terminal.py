"""Colour, and messages that aren't diagnostics."""

import io
import os
import sys
from typing import TextIO

from ferrule.source.printable import printable

_STYLES = {
    "error": "1;31",
    "warning": "1;33",
    "hint": "1;36",
    "success": "1;32",
    "frame": "1;34",
    "strong": "1",
    "added": "32",
    "removed": "31",
}


class UsageError(Exception):
    """A bad invocation: the message is printed, and the exit status is 2."""


class Painter:
    """Colours text for a terminal, unless `NO_COLOR` is set. `FORCE_COLOR` colours any stream."""

    def __init__(self, stream: TextIO | None) -> None:
        is_forced = os.environ.get("FORCE_COLOR", "") not in ("", "0")
        takes_colour = stream is not None and (is_terminal(stream) or is_forced)
        self.is_enabled = takes_colour and not os.environ.get("NO_COLOR")

    def __call__(self, style: str, text: str) -> str:
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if self.is_enabled and text else text


PLAIN = Painter(None)


def is_terminal(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def text_width() -> int:
    """How wide prose should be."""
    try:
        return min(max(os.get_terminal_size().columns, 60), 100)
    except OSError:
        return 100


def use_utf8_output() -> None:
    """Source is Unicode whatever the locale. What goes to a closed stream is dropped.

    Line endings are written as they are: Windows would make `\\r\\r\\n` of a diff's `\\r\\n`.
    """
    sys.stdout = sys.stdout or io.TextIOWrapper(io.FileIO(os.devnull, "w"))
    sys.stderr = sys.stderr or io.TextIOWrapper(io.FileIO(os.devnull, "w"))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def print_error(message: str) -> None:
    print(f"{Painter(sys.stderr)('error', 'error')}: {inert(message)}", file=sys.stderr)


def inert(text: str) -> str:
    """Text from a source file or a path, made unable to steer a terminal or a CI log.

    GitHub's runner obeys a line that starts with `::`, and `##[` anywhere in one.
    """
    text = printable(text).replace("##[", "##\\[")
    return text.replace("::", "\\::", 1) if text.lstrip().startswith("::") else text
