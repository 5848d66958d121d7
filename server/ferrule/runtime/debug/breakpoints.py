"""A breakpoint, and the three things that decide what it does when it is reached."""

import operator
import re
from collections.abc import Callable
from typing import NamedTuple

from ferrule.project.document import analyse
from ferrule.runtime.debug.display import PREVIEW_LENGTH, preview
from ferrule.runtime.debug.frames import locals_in_sight
from ferrule.runtime.debug.stop_points import Position
from ferrule.runtime.debug.watches import Mistake, WatchError, check_watch
from ferrule.runtime.strings import decoded
from ferrule.runtime.values import Value
from ferrule.semantic.model.refinements import base_of
from ferrule.semantic.model.types import BOOL, CHAR, STRING, Type

Evaluate = Callable[[str, Type | None], tuple[Value, Type]]

_HIT_TESTS: dict[str, Callable[[int, int], bool]] = {
    "": operator.eq,
    "=": operator.eq,
    "==": operator.eq,
    ">": operator.gt,
    ">=": operator.ge,
    "<": operator.lt,
    "<=": operator.le,
    "%": lambda hits, period: period > 0 and hits % period == 0,
}
_HIT_COUNT = re.compile(r"\s*([<>=]?=?|%)\s*([0-9]{1,18})\s*")
_MESSAGE_TOKEN = re.compile(r"""'(?:\\.|[^\\'])'|"(?:\\.|[^\\"])*"|.""", re.DOTALL)


class Rule(NamedTuple):
    """What the user wrote for a breakpoint. Each text is empty if it wasn't given."""

    condition: str = ""
    hit_count: str = ""
    log_message: str = ""


class Breakpoint:
    def __init__(self, id: int, rule: Rule) -> None:
        self.id = id
        self.rule = rule
        self.position: Position | None = None
        # Why it can't work, if it can't.
        self.problem: str | None = None
        # A condition that fails in a loop says so once.
        self.complaints: set[str] = set()
        self._hits = 0
        self._hit_count = _HIT_COUNT.fullmatch(rule.hit_count)
        self._message = _split(rule.log_message)

    def place(self, position: Position | None, is_checked: bool) -> None:
        """`is_checked` says that the position is in a program that has been checked."""
        self.position, self.problem = position, None
        if position is None:
            self.problem = "no statement is on this line or after it"
        elif self.rule.hit_count and self._hit_count is None:
            self.problem = "a hit count looks like `3`, `>= 3` or `% 3`"
        elif self.rule.condition and is_checked:
            self.problem = _mistake_in(self.rule.condition, position)

    def names(self) -> list[str]:
        """Each word that may name a variable which it reads."""
        return re.findall(r"\w+", " ".join([self.rule.condition, *self._message[1::2]]))

    def is_hit(self, evaluate: Evaluate) -> bool:
        """Only a pass at which the condition holds is counted. Raises `WatchError`."""
        if self.rule.condition and not evaluate(self.rule.condition, BOOL)[0]:
            return False
        self._hits += 1
        count = self._hit_count
        return count is None or _HIT_TESTS[count[1]](self._hits, int(count[2]))

    def message(self, evaluate: Evaluate) -> str:
        pieces = self._message.copy()
        pieces[1::2] = [_shown(each, evaluate) for each in pieces[1::2]]
        return "".join(pieces)


def _mistake_in(condition: str, position: Position) -> str | None:
    """In a generic function it depends on the type arguments, so it is found only in a call."""
    analysis, offset = analyse(position.item), position.point.span.start
    if analysis.type_parameters_at(offset):
        return None
    variables = {local.name: local.type for local in locals_in_sight(analysis, offset)}
    try:
        check_watch(condition, position.item, variables, BOOL, lambda _: True)
    except Mistake as mistake:
        return str(mistake)
    return None


def _split(message: str) -> list[str]:
    """Text and expressions by turns: `a {b} c` is `a `, `b` and ` c`."""
    pieces, depth, at = [""], 0, 0
    while at < len(message):
        found = _MESSAGE_TOKEN.match(message, at) if depth else None
        token = found[0] if found else message[at]
        at += len(token)
        before, depth = depth, max(0, depth + (token == "{") - (token == "}"))
        if bool(before) != bool(depth):
            pieces.append("")
        else:
            pieces[-1] += token
    return [*pieces[:-2], "{".join(pieces[-2:])] if depth else pieces


def _shown(expression: str, evaluate: Evaluate) -> str:
    """Text is shown bare, as `format` shows it."""
    try:
        value, type = evaluate(expression, None)
    except WatchError as error:
        return f"<{error}>"
    if base_of(type) is STRING and len(value) <= PREVIEW_LENGTH:
        return decoded(value)
    return str(value) if base_of(type) is CHAR else preview(value, type)
