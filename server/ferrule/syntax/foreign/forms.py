"""What is made of one foreign form: an explanation, a text to check, and perhaps a fix."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from tree_sitter import Node

from ferrule.diagnostics.model import Diagnostic, Fix
from ferrule.syntax.foreign.writer import Change

# Only text that is checked holds these; each parses as a name.
UNKNOWN = "\0"
"""A value or a type that nothing is known of."""
SPREAD = "…"
"""The field that stands for `...base`."""
REMAINING = "‥"
"""The field that stands for Rust's `..base`."""
POSITIONAL = "№"
"""The field that stands for each part of a positional pattern."""
POSITIONAL_REST = "№№"
"""The field that stands for a `..` among those parts that isn't last."""


class Answer(NamedTuple):
    """What the checker knows of the expression that a fix depends on."""

    sort: Literal["string", "integer", "sequence", "iterable", "other"] = "other"
    spelling: str = ""
    """Its type as a function's result, or "" if that can't be written here."""
    variants: tuple[tuple[str, ...], ...] = ()
    """For each variant of its union, the texts that are both its value and its pattern."""


class Form(NamedTuple):
    start: int
    end: int
    message: str
    help: str
    stand_in: list[Change]
    """Makes the text that is checked in the form's place."""
    title: str = ""
    rewrite: Callable[[Answer], list[Change]] | None = None
    """Makes the fix. There is none without it, or where it gives no changes."""
    depends_on: Node | None = None
    """The expression that `rewrite` needs an answer about."""
    builtins: tuple[str, ...] = ()
    """What the fix calls, which the program must not have redefined."""
    is_partial: bool = False
    """Whether `stand_in` leaves code out, so that the body can't be judged as a whole."""


class Pending(NamedTuple):
    """A reported form whose fix waits for the checker."""

    diagnostic: Diagnostic
    depends_on: tuple[int, int] | None
    builtins: tuple[str, ...]
    fixes: Callable[[Answer], tuple[Fix, ...]]


class Habits(NamedTuple):
    """What the checker is told of an item's foreign forms."""

    pending: list[Pending]
    spans: list[tuple[int, int]]
    """The stretches that were rewritten."""


def sure(place: Node, message: str, title: str, changes: list[Change], help: str = "") -> Form:
    """A form whose one rewrite is both checked and offered."""
    return Form(*place.byte_range, message, help, changes, title, lambda _: changes)


def unsure(place: Node, message: str, help: str, stand_in: list[Change]) -> Form:
    return Form(*place.byte_range, message, help, stand_in)
