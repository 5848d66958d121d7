"""Names the fields in a new pattern."""

from collections.abc import Sequence

from ferrule.coverage.patterns import Pattern
from ferrule.coverage.printing import pattern_text
from ferrule.coverage.shapes import Shape
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.names.lookup import Names

# A field may have any name, but these would not read as a variable in the arm's body.
_KEYWORDS = (
    *("_", "as", "break", "check", "const", "continue", "defer", "else", "ensure", "err", "false"),
    *("for", "function", "if", "in", "inout", "map_error", "match", "null", "ok", "return"),
    *("true", "var", "where", "while"),
)


def with_named_fields(
    analysis: Analysis, offset: int, patterns: Sequence[Pattern], shape: Shape
) -> list[str]:
    """Each pattern's source, with names for its variants' fields that hide nothing at `offset`."""
    locals, names = analysis.locals_at(offset), Names(analysis)
    used: set[str] = set()

    def bind(field: str) -> str:
        name = stem = field[0].lower() + field[1:]
        number = 1
        while name in used or name in locals or name in _KEYWORDS or names.find_value(name):
            number += 1
            name = f"{stem}{number}"
        used.add(name)
        return name

    texts = []
    for pattern in patterns:
        used.clear()
        texts.append(pattern_text(pattern, shape, bind))
    return texts
