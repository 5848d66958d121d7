"""Keeps a module's items in step with its text, parsing only those that an edit touches.

An *item* is a top-level declaration, and its *header* is the part that other items can see. Take
functions `a` to `e`, and an edit in the body of `c`. The text is cut into items again from `b`,
whose end depends on how `c` starts, until a cut falls where `d` now starts. `b` has the same text,
and is kept whole. `c` is parsed again, but has the same header, so it keeps its symbols and the
module needs no linking. `d` and `e` only move.
"""

from bisect import bisect_right

from ferrule.diagnostics.model import Diagnostic
from ferrule.semantic.model.dependencies import header_of
from ferrule.semantic.model.symbols import Item, Module
from ferrule.source.edits import Edit
from ferrule.syntax import ast
from ferrule.syntax.parsing import ParsedItem, parse_item
from ferrule.syntax.splitting import Cut, Splitter


def update_items(module: Module, text: str, edit: Edit) -> bool:
    """`text` is the text after `edit`. Returns whether the module must be linked again."""
    items = module.items
    splitter = Splitter(text)
    shift = len(edit.text) - (edit.end - edit.start)
    first = _first_affected(items, splitter, edit.start)
    position = items[first].start if items else 0
    last = first
    pieces: list[tuple[int, Cut]] = []
    while position < len(text):
        while last < len(items) and items[last].start + shift < position:
            last += 1
        # Once a cut below the edit meets the start of an old item, the rest are unchanged.
        is_past_edit = position > edit.end + shift and text[position - 1] == "\n"
        if is_past_edit and last < len(items) and items[last].start + shift == position:
            break
        pieces.append((position, cut := splitter.cut(position)))
        position = cut.end
    else:
        last = len(items)
    for item in items[last:] if shift else ():
        item.start += shift
    old = items[first:last]
    items[first:last] = new = _reuse(module, old, text, pieces)
    if new == old:
        return False
    module.imports = [
        (item, declaration)
        for item in items
        for declaration in item.parsed.declarations
        if isinstance(declaration, ast.ImportDeclaration)
    ]
    return True


def internal_error(error: Exception, text: str) -> Diagnostic:
    start = len(text) - len(text.lstrip())
    end = min(start + 1, len(text))
    if isinstance(error, MemoryError | RecursionError):
        return Diagnostic("limit-exceeded", start, end, "this declaration is too large to check")
    message = f"ferrule-ls failed on this declaration ({type(error).__name__}: {error})"
    help = "this is a fault of ferrule-ls, not of your program"
    return Diagnostic("internal-error", start, end, message, help=help)


def _first_affected(items: list[Item], splitter: Splitter, offset: int) -> int:
    """An item's end depends on the next one's first words, or on any later text if it is broken."""
    first = max(bisect_right(items, offset, key=lambda item: item.start) - 2, 0)
    for index, item in enumerate(items[:first]):
        if item.looks_ahead and splitter.cut(item.start).end != item.end:
            return index
    return first


def _reuse(module: Module, old: list[Item], text: str, pieces: list[tuple[int, Cut]]) -> list[Item]:
    """An item with the same text is kept whole; one with the same header keeps its symbols."""
    by_text = {item.parsed.text: item for item in old}
    same = [by_text.pop(text[start : cut.end], None) for start, cut in pieces]
    by_header = {header_of(item.parsed): item for item in by_text.values()}
    items = []
    for item, (start, cut) in zip(same, pieces, strict=True):
        if item is None:
            parsed = _parsed(text[start : cut.end])
            item = by_header.pop(header_of(parsed), None) if by_header else None
            item = item or Item(module, parsed)
            item.parsed = parsed
            item.replace_analysis(None)
        item.start, item.looks_ahead = start, cut.looks_ahead
        items.append(item)
    return items


def _parsed(text: str) -> ParsedItem:
    try:
        return parse_item(text)
    except Exception as error:
        parsed = ParsedItem(text, [])
        parsed.diagnostics.append(internal_error(error, text))
        return parsed
