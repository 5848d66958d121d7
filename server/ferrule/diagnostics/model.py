"""Diagnostics and fixes. Offsets are relative to their item until `project` places them."""

from typing import Literal, NamedTuple, Protocol

from ferrule.source.edits import Edit

Severity = Literal["error", "warning", "hint"]

Applicability = Literal["safe", "unsafe", "manual"]
"""`safe` keeps the meaning (`--fix`), `unsafe` adds placeholders, `manual` is a guess to review."""


class Anchor(Protocol):
    """Something with a place in a file, which moves as the text before it is edited."""

    @property
    def file(self) -> str: ...

    @property
    def start(self) -> int: ...


class FileStart(NamedTuple):
    """The anchor of offsets that are already absolute."""

    file: str
    start: int = 0


class Related(NamedTuple):
    start: int
    end: int
    message: str
    anchor: Anchor | None = None
    """What the offsets count from, where that isn't the diagnostic's own item."""


class Fix(NamedTuple):
    title: str
    edits: tuple[Edit, ...]
    """Written with LF; placing a fix gives it the file's own line endings."""
    applicability: Applicability = "manual"
    is_preferred: bool = False
    placeholder: str = ""
    """Text that is a tab stop wherever the edits insert it."""
    offered_in: tuple[int, int] | None = None
    """Where an editor offers the fix, if that is more than the diagnostic's own span."""
    is_translation: bool = False
    """Whether it puts Ferrule for another language's name, and so gives the code its types."""


class Diagnostic(NamedTuple):
    code: str
    start: int
    end: int
    message: str
    label: str = ""
    """A few words to show under the span."""
    notes: tuple[str, ...] = ()
    help: str = ""
    related: tuple[Related, ...] = ()
    fixes: tuple[Fix, ...] = ()
    missing: tuple[str, ...] | None = None
    example: str | None = None
    severity: Severity = "error"
    """`project` sets this from the catalogue and the settings."""
    suggestion: str = ""
    """The name or the operator that the author probably meant to write."""


def replacement(title: str, start: int, end: int, text: str) -> tuple[Fix, ...]:
    """The `fixes` of a diagnostic whose one remedy is a single edit for the user to review."""
    return (Fix(title, (Edit(start, end, text),), is_preferred=True),)
