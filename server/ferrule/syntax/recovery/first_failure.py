"""Finds the token at which parsing first fails.

A tree's ERROR node may start far before that token, so this reads the parser's log, in which
`detect_error` marks one failed branch and `resume` the start of recovery, when all have failed.
"""

import re
from typing import NamedTuple

from tree_sitter import LogType, Node, Parser, Point

from ferrule.syntax.grammar import LANGUAGE

_STEP = re.compile(r"state:(\d+), row:\d+, col:(\d+)")
_CHUNK = 32


class Failure(NamedTuple):
    position: int
    """The end of the last token that was accepted."""
    expected: frozenset[str]


def first_error_start(root: Node) -> int:
    """A place at or before the first failure."""
    node = root
    while not node.is_error and (broken := [child for child in node.children if child.has_error]):
        node = broken[0]
    return node.start_byte


class Probe:
    """Parses variations of one text, reusing the tree of its start: logged parsing is slow."""

    def __init__(self, code: str, valid_until: int) -> None:
        self._reused_until = valid_until
        self._prefix = Parser(LANGUAGE).parse(_on_one_line(code[:valid_until]))

    def first_failure(self, code: str, changed_from: int, horizon: int) -> Failure | None:
        """Looks no further than `horizon`. `code` must equal the probe's up to `changed_from`."""
        source = _on_one_line(code[: horizon + _CHUNK])
        start, old_end, new_end = (
            min(changed_from, self._reused_until),
            self._reused_until,
            len(source),
        )
        tree = self._prefix.copy()
        tree.edit(start, old_end, new_end, (0, start), (0, old_end), (0, new_end))
        log = _Log(source)
        Parser(LANGUAGE, logger=log.record).parse(log.read, tree)
        steps = [found for step in log.failed_steps if (found := _STEP.search(step))]
        position = max((int(step[2]) for step in steps), default=start)
        if not log.has_failed or position >= horizon:
            return None
        expected: set[str] = set()
        for step in steps:
            if int(step[2]) == position and (valid := LANGUAGE.lookahead_iterator(int(step[1]))):
                expected.update(valid.names())
        return Failure(position, frozenset(expected))


class _Log:
    def __init__(self, source: bytes) -> None:
        self._source = source
        self._step = ""
        self.failed_steps: list[str] = []
        self.has_failed = False

    def read(self, offset: int, _: Point) -> bytes:
        """Ends the text after a failure, which cuts the parser's own recovery short."""
        return b"" if self.has_failed else self._source[offset : offset + _CHUNK]

    def record(self, _: LogType, message: str) -> None:
        if message[0] in "pdr" and not self.has_failed:
            if message.startswith("process"):
                self._step = message
            elif message.startswith("detect_error"):
                self.failed_steps.append(self._step)
            elif message.startswith("resume"):
                self.has_failed = True


def _on_one_line(code: str) -> bytes:
    """The log gives rows and columns. In a text of one line, a column is an offset."""
    return code.replace("\n", " ").encode("ascii")
