"""Describes one foreign form: its message, the text to check in its place, and perhaps a fix."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from tree_sitter import Node

from ferrule.diagnostics.model import Diagnostic, Fix
from ferrule.syntax.foreign.writer import Change
from ferrule.syntax.recovery.repair import Repaired

# These markers stand only in the text that is checked, never in a fix. Each parses as a name.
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


class TypeFacts(NamedTuple):
    """What the checker knows of the expression that a fix depends on."""

    sort: Literal["string", "integer", "float", "sequence", "iterable", "other"] = "other"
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
    """The changes that make the text that is checked in the form's place."""
    title: str = ""
    rewrite: Callable[[TypeFacts], list[Change]] | None = None
    """Makes the fix. If this is None or returns no changes, the form has no fix."""
    depends_on: Node | None = None
    """The expression whose type `rewrite` needs to know."""
    builtins: tuple[str, ...] = ()
    """The built-ins that the fix calls. It is not offered if the program redefines one."""
    is_partial: bool = False
    """Whether `stand_in` leaves code out, so that the body can't be judged as a whole."""
    ends_without_semicolon: int | None = None
    """Where the form needs no `;` in its own language, so that a missing one is part of it."""


class PendingFix(NamedTuple):
    """A reported form whose fix waits for the checker."""

    diagnostic: Diagnostic
    depends_on: tuple[int, int] | None
    builtins: tuple[str, ...]
    fixes: Callable[[TypeFacts], tuple[Fix, ...]]


class ForeignForms(NamedTuple):
    """What the checker is told of an item's foreign forms."""

    pending: list[PendingFix]
    spans: list[tuple[int, int]]
    """The stretches that were rewritten."""
    covered: tuple[tuple[int, int], ...] = ()
    """The stretches whose stand-ins are too rough for their errors to be the author's."""
    has_global: bool = False
    """Whether the item's constant was written as a variable."""


class Translation(NamedTuple):
    repaired: Repaired
    """Its errors are the real syntax errors, and its layers include the rewrites."""
    reports: list[Diagnostic]
    foreign: ForeignForms | None
    """None if the item turns out to be only broken Ferrule."""
    is_partial: bool
    """Whether the rewritten text leaves out some of the author's code."""


def with_fix(place: Node, message: str, title: str, changes: list[Change], help: str = "") -> Form:
    """A form whose `changes` make both the text to check and the fix."""
    return Form(*place.byte_range, message, help, changes, title, lambda _: changes)


def without_fix(place: Node, message: str, help: str, stand_in: list[Change]) -> Form:
    return Form(*place.byte_range, message, help, stand_in)
