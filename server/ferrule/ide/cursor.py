"""A position in a file, with the one item that a request there needs to look at."""

import re
from dataclasses import dataclass
from functools import cached_property

from ferrule.project.document import Document, analyse
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.symbols import Item
from ferrule.semantic.passes import check_item
from ferrule.syntax import ast
from ferrule.syntax.parsing import ParsedItem
from ferrule.syntax.skeleton import skeleton_of
from ferrule.syntax.walk import path_to

LITERALS = (
    ast.IntegerLiteral,
    ast.FloatLiteral,
    ast.StringLiteral,
    ast.BytesLiteral,
    ast.CharacterLiteral,
    ast.BooleanLiteral,
    ast.NullLiteral,
)

_WORD_PART = re.compile(r"\w*")


@dataclass
class Cursor:
    item: Item
    parsed: ParsedItem
    """The item's own tree, or that of an edited copy (see `speculative_parse`)."""
    offset: int
    """Relative to the item."""

    @property
    def text(self) -> str:
        return self.parsed.text

    @cached_property
    def analysis(self) -> Analysis:
        is_own = self.parsed is self.item.parsed
        return analyse(self.item) if is_own else check_item(self.item, self.parsed)

    @cached_property
    def code(self) -> str:
        """The item's text with comments blanked and strings filled: safe to search for tokens."""
        return skeleton_of(self.text).code

    @cached_property
    def path(self) -> list[ast.Node]:
        return nodes_at(self.parsed, self.offset)

    @cached_property
    def word(self) -> tuple[int, int]:
        """The span of the name or keyword that the cursor touches, which may be empty."""
        return word_at(self.code, self.offset)


def cursor_at(document: Document, offset: int) -> Cursor | None:
    item = document.item_at(offset)
    return Cursor(item, item.parsed, offset - item.start) if item else None


def nodes_at(parsed: ParsedItem, offset: int) -> list[ast.Node]:
    """The nodes that hold `offset`, from the declaration inward."""
    for declaration in reversed(parsed.declarations):
        if path := path_to(declaration, offset):
            # A made-up name, such as the field in `err Lost { … }`, yields to a word at its place.
            is_hidden = path[-1].start == path[-1].end < word_at(parsed.text, offset)[1]
            return path_to(declaration, offset + 1) if is_hidden else path
    return []


def word_at(text: str, offset: int) -> tuple[int, int]:
    start = offset
    while start and (text[start - 1].isalnum() or text[start - 1] == "_"):
        start -= 1
    rest = _WORD_PART.match(text, offset)
    return start, rest.end() if rest else offset
