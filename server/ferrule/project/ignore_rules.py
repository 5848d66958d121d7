"""Patterns as git reads them in `.gitignore`.

Git judges each entry by itself on its way down, and never enters an ignored folder. Of the patterns
that match an entry, the last wins. With `*`, `!*/` and `!*.fe`, the folder `src` matches the first
two and is kept; `src/a.txt` matches only the first, as `!*/` says nothing of what a folder holds.
"""

import os
import re
from collections.abc import Iterable
from typing import NamedTuple

from ferrule.source.encoding import decode

_WITHOUT_TRAILING_SPACES = re.compile(rb"(?:\\.?| *[^ \\]| +(?=\\))*", re.DOTALL)


class _Pattern(NamedTuple):
    regex: re.Pattern[bytes]
    ignores: bool
    only_folders: bool
    is_anchored: bool
    """Whether it is matched against the path from the rules' folder, and not just the name."""


class IgnoreRules:
    """The patterns of one file, for what lies below `folder`."""

    def __init__(self, folder: str, lines: Iterable[bytes], ignores_case: bool = False) -> None:
        self._prefix = os.path.join(folder, "")
        self._flags = re.DOTALL | (re.IGNORECASE if ignores_case else 0)
        self._lines = [trimmed for line in lines if (trimmed := _trimmed(line))]
        self._last_first = self._compiled(reversed(self._lines))

    def verdict(self, path: str, is_folder: bool) -> bool | None:
        """Whether the entry itself is ignored, or None if no pattern matches it."""
        return self._first_match(self._last_first, path, is_folder)

    def empties(self, folder: str, despite_exceptions: bool = False) -> bool:
        """Whether a pattern `folder/**` ignores all that it holds, with no `!` after it."""
        stems = []
        for line in reversed(self._lines):
            if line.startswith(b"!"):
                if not despite_exceptions:
                    break
            elif line.endswith(b"/**"):
                stems.append(_stem(line))
        return bool(self._first_match(self._compiled(stems), folder, True))

    def reopens(self, folder: str) -> bool:
        """Whether `!folder/**` comes after all that ignores the folder. Git stays out even so."""
        lines = [
            b"!" + _stem(line[1:]) if line.startswith(b"!") and line.endswith(b"/**") else line
            for line in reversed(self._lines)
        ]
        return self._first_match(self._compiled(lines), folder, True) is False

    def _first_match(self, patterns: list[_Pattern], path: str, is_folder: bool) -> bool | None:
        if not patterns or not path.startswith(self._prefix):
            return None
        relative = os.fsencode(path.removeprefix(self._prefix).replace(os.sep, "/"))
        name = relative.rpartition(b"/")[2]
        for regex, ignores, only_folders, is_anchored in patterns:
            subject = relative if is_anchored else name
            if (is_folder or not only_folders) and regex.fullmatch(subject):
                return ignores
        return None

    def _compiled(self, lines: Iterable[bytes]) -> list[_Pattern]:
        return [pattern for line in lines if (pattern := _pattern(line, self._flags))]


def lines_of(path: str) -> list[bytes]:
    """A file that can't be read has none. Beyond git, this reads UTF-16 and CR line endings."""
    try:
        if not os.path.isfile(path):
            return []  # Opening a named pipe would wait for ever.
        with open(path, "rb") as file:
            data = file.read()
    except OSError:
        return []
    text, encoding, _ = decode(data)
    data = data.removeprefix(encoding.byte_order_mark)
    data = data if encoding.codec == "utf-8" else text.encode()
    return [line.removesuffix(b"\r") for line in data.split(b"\n" if b"\n" in data else b"\r")]


def _stem(line: bytes) -> bytes:
    """The pattern for the folder of `folder/**`."""
    return b"/" + line.removeprefix(b"/").removesuffix(b"**")


def _trimmed(line: bytes) -> bytes:
    kept = _WITHOUT_TRAILING_SPACES.match(line)
    return kept[0] if kept and not line.startswith(b"#") else b""


def _pattern(line: bytes, flags: int) -> _Pattern | None:
    """None for a malformed pattern, which matches nothing in git."""
    from dulwich.wildmatch import MalformedPattern, translate

    glob = line.removeprefix(b"!").removesuffix(b"/")
    if (len(glob) - len(glob.rstrip(b"\\"))) % 2:
        return None
    # To git, any longer run of stars between slashes is `**`.
    body = re.sub(rb"(?<![^/])\*{3,}(?![^/])", b"**", glob.removeprefix(b"/"))
    try:
        regex = re.compile(translate(body), flags)
    except (MalformedPattern, re.error):
        return None
    return _Pattern(regex, not line.startswith(b"!"), line.endswith(b"/"), b"/" in glob)
