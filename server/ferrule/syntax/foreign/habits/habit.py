"""Describes a habit, and the place of a failure at which one is looked for."""

import re
from collections.abc import Callable
from typing import Literal, NamedTuple

from ferrule.diagnostics.model import Applicability
from ferrule.source.printable import shortened
from ferrule.syntax.foreign.habits.tokens import Span
from ferrule.syntax.foreign.writer import Change, Writer
from ferrule.syntax.recovery.candidates import open_brackets
from ferrule.syntax.recovery.first_failure import Probe
from ferrule.syntax.skeleton import STRAY
from ferrule.syntax.source_map import Copy, Piece, Rewritten


class Habit(NamedTuple):
    span: Span
    message: str
    help: str
    stand_in: list[Change]
    fix: str = ""
    """The title of the fix, if the stand-in is one. Otherwise the stand-in is only a rough one."""
    applicability: Applicability = "safe"
    covers: Span | None = None
    """A stretch in which nothing else is reported, as it would only follow from this."""
    topic: str = ""
    """Of an item's habits with one topic, such as its tuples, only the first is reported."""
    is_global: bool = False
    """Whether the stand-in declares as a constant what was meant as a variable."""
    code: str = "foreign-syntax"
    unless_float: Span | None = None
    """An operand for which the fix is only a guess, if it turns out to be a float."""
    is_reported: bool = True
    """If not, the stand-in is a foreign form, which has its own report."""


class Spot(Writer):
    """An item whose parsing fails after the offset `failure`."""

    def __init__(self, text: str, code: str, failure: int, probe: Probe, passable: str) -> None:
        """`passable` is the skeleton with any earlier mistakes mended, which `probe` parses."""
        super().__init__(text, code)
        self.failure = failure
        self._probe = probe
        self._passable = passable

    def expects(self, offset: int) -> Literal["type", "pattern", "value", "other"]:
        """What may start at `offset`, which is not past the failure."""
        failure = self._probe.first_failure(self._passable[:offset] + STRAY, offset, offset + 2)
        expected = failure.expected if failure else frozenset()
        if "wildcard_pattern" in expected:
            return "pattern"
        if "template_type" in expected and "&&" not in expected:
            return "type"
        return "value" if "integer" in expected else "other"

    def bracket_around(self, offset: int) -> str:
        """The innermost bracket that is open at `offset`, or "" at the top level."""
        return "".join([self.code[at] for at in open_brackets(self.code, offset)[-1:]])

    def starts_declaration(self, offset: int) -> bool:
        """Whether `offset` is outside any declaration, and not just in one that lacks a brace."""
        before = self.code[:offset]
        return (
            self.has_all_braces
            and self._passable.startswith(before)
            and not self.bracket_around(offset)
            and before.rstrip()[-1:] in ("", ";", "}")
        )

    @property
    def has_all_braces(self) -> bool:
        return self.code.count("{") == self.code.count("}")

    def shown(self, *pieces: Piece) -> str:
        """Code for a message: on one line, with each long copy cut short."""
        texts = [
            _on_one_line(self.text[each.start : each.end])
            if isinstance(each, Copy)
            else Rewritten(self.text, [each]).text
            for each in pieces
        ]
        return "".join(texts).replace("\0", "…")


def _on_one_line(text: str) -> str:
    """Keeps a space at either end, which may stand in a string."""
    line = shortened(text, 30)
    return " " * text.startswith(" ") + line + " " * bool(line and text.endswith(" "))


Match = re.Match[str]
Recogniser = Callable[[Spot, Match], Habit | None]


class Recognisers(list[tuple[re.Pattern[str], Recogniser]]):
    """Each is called with the matches of its pattern in the skeleton. Earlier ones win."""

    def on(self, pattern: str) -> Callable[[Recogniser], Recogniser]:
        def register(recogniser: Recogniser) -> Recogniser:
            self.append((re.compile(pattern, re.MULTILINE), recogniser))
            return recogniser

        return register


def put(span: Span, *pieces: Piece) -> Change:
    return Change(*span, pieces)


def part(found: Match, group: int | str) -> Copy:
    return Copy(*found.span(group))


def respelt(spot: Spot, span: Span, message: str, *pieces: Piece, help: str = "") -> Habit:
    """A habit whose fix puts `pieces` in the place of `span`."""
    shown = spot.shown(*pieces).strip()
    title = f"Change to `{shown}`" if shown else f"Remove `{spot.shown(Copy(*span)).strip()}`"
    help = help or (f"write `{shown}`" if shown else "remove it")
    return Habit(span, message, help, [put(span, *pieces)], title)


def unchecked(span: Span, whole: Span, message: str, help: str, *pieces: Piece) -> Habit:
    """A habit with no fix, where `pieces` stand for the `whole` construct."""
    return Habit(span, message, help, [put(whole, *pieces)], covers=whole)
