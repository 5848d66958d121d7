"""Ever larger pieces of syntax around the cursor, for "expand selection"."""

from ferrule.ide.cursor import Cursor, word_at
from ferrule.ide.folding import bracket_pairs
from ferrule.syntax import ast


def selections(cursor: Cursor) -> list[tuple[int, int]]:
    """Innermost first, each within the next. The spans are relative to the item."""
    text, offset = cursor.text, cursor.offset
    spans = [word_at(text, offset), _trimmed(text, 0, len(text)), *cursor.parsed.comments]
    for node in cursor.path:
        spans.append((node.start, node.end))
        if isinstance(node, ast.StringLiteral):
            spans.append((node.start + 1, node.end - 1))
    for opener, closer in bracket_pairs(cursor.code):
        if opener <= offset <= closer:
            spans += [(opener, closer + 1), _trimmed(text, opener + 1, closer)]
    nested: list[tuple[int, int]] = []
    low = high = offset
    for start, end in sorted(spans, key=lambda span: span[1] - span[0]):
        if start <= low and high <= end and end - start > high - low:
            nested.append((start, end))
            low, high = start, end
    return nested


def _trimmed(text: str, start: int, end: int) -> tuple[int, int]:
    inside = text[start:end]
    return end - len(inside.lstrip()), start + len(inside.rstrip())
