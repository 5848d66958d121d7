"""One entry of the catalogue."""

from typing import NamedTuple

from ferrule.diagnostics.model import Severity


class Rule(NamedTuple):
    code: str
    severity: Severity
    explanation: str
    """Markdown. The first sentence stands alone as a summary."""
    example: str
    """A program that has this diagnostic and no other. The tests hold it to that."""
    is_unnecessary: bool = False
    """Whether editors fade the span out."""
    is_strict: bool = False
    """Whether it is off until a flag or a setting gives it a level."""

    @property
    def default_level(self) -> str:
        return "off" if self.is_strict else self.severity

    @property
    def summary(self) -> str:
        return self.explanation.split(". ")[0].rstrip(".") + "."
