"""Writes new patterns, with names that mean the right thing at their spot."""

from collections.abc import Sequence

from ferrule.coverage.patterns import Pattern
from ferrule.coverage.printing import pattern_text
from ferrule.coverage.shapes import ChoiceShape, Shape
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.declared_types import errors_of
from ferrule.semantic.names.lookup import Names
from ferrule.semantic.names.spelling import Speller
from ferrule.semantic.reachability.shapes import DeclaredShape

# A field may have any name, but these would not read as a variable in the arm's body.
_KEYWORDS = (
    *("_", "as", "break", "check", "const", "continue", "defer", "else", "ensure", "err", "false"),
    *("for", "function", "if", "in", "inout", "map_error", "match", "null", "ok", "return"),
    *("true", "var", "where", "while"),
)


def pattern_texts(
    analysis: Analysis, offset: int, patterns: Sequence[Pattern], shape: Shape
) -> list[str]:
    """Each pattern for a message, where a variant that has no spelling goes by its full name."""
    writer = _PatternWriter(analysis, offset)
    return [pattern_text(pattern, shape, None, writer.spell) for pattern in patterns]


def pattern_sources(
    analysis: Analysis, offset: int, patterns: Sequence[Pattern], shape: Shape, names_fields: bool
) -> list[str]:
    """The patterns as source. One closing `_` stands for all those that can't be spelt."""
    writer = _PatternWriter(analysis, offset)
    texts = [writer.source(pattern, shape, names_fields) for pattern in patterns]
    return [text for text in texts if text] + ["_"] * ("" in texts)


def with_named_fields(
    analysis: Analysis, offset: int, patterns: Sequence[Pattern], shape: Shape
) -> list[str]:
    """The patterns as source, with names for their fields that hide nothing at `offset`."""
    return pattern_sources(analysis, offset, patterns, shape, names_fields=True)


class _PatternWriter:
    def __init__(self, analysis: Analysis, offset: int) -> None:
        self._locals = analysis.locals_at(offset)
        self._names = Names(analysis)
        self._speller = Speller(analysis, offset)
        self._bound: set[str] = set()
        self._is_spelt = True

    def source(self, pattern: Pattern, shape: Shape, names_fields: bool) -> str:
        self._bound, self._is_spelt = set(), True
        text = pattern_text(pattern, shape, self._bind if names_fields else None, self.spell)
        return text if self._is_spelt else ""

    def spell(self, shape: ChoiceShape, index: int) -> str:
        name = shape.constructors[index].name
        if not isinstance(shape, DeclaredShape):
            return name
        variant = shape.variants[index]
        # A pattern looks in the matched type first, so only a name that two share needs a path.
        if variant is None or name == variant.name:
            return name
        text = self._speller.variant(variant, errors_of(filter(None, shape.variants)))
        self._is_spelt &= bool(text)
        return text or name

    def _bind(self, field: str) -> str:
        name = stem = field[0].lower() + field[1:]
        number = 1
        while self._is_taken(name):
            number += 1
            name = f"{stem}{number}"
        self._bound.add(name)
        return name

    def _is_taken(self, name: str) -> bool:
        is_known = name in self._bound or name in self._locals or name in _KEYWORDS
        return is_known or self._names.find_value(name) is not None
