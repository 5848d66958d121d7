"""Keeps each item's part of a whole-file answer, as editors ask again after every keystroke."""

from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

from ferrule.lsp.session import Session
from ferrule.project.document import Document
from ferrule.semantic.model.symbols import Item
from ferrule.source.text import line_start

Part = TypeVar("Part")

_MOST_DEAD_ITEMS = 16


class ItemCache(Generic[Part]):
    """`stamp` gives all that an item's part depends on, and `compute` the part itself."""

    def __init__(
        self,
        session: Session,
        stamp: Callable[[Document, Item], object],
        compute: Callable[[Document, Item], Part],
    ) -> None:
        self._session = session
        self._stamp = stamp
        self._compute = compute
        self._kept: dict[str, dict[Item, tuple[object, Part]]] = {}

    def parts(self, document: Document, items: Iterable[Item]) -> list[Part]:
        for path in self._kept.keys() - self._session.versions.keys():
            del self._kept[path]
        kept = self._kept.setdefault(document.path, {})
        if len(kept) > len(document.module.items) + _MOST_DEAD_ITEMS:
            for item in kept.keys() - document.module.items:
                del kept[item]
        parts = []
        for item in items:
            stamp, known = self._stamp(document, item), kept.get(item)
            if known is None or known[0] != stamp:
                self._session.connection.stop_if_cancelled()
                known = kept[item] = stamp, self._compute(document, item)
            parts.append(known[1])
        return parts


def text_before(document: Document, item: Item) -> str:
    """What precedes the item on its first line, and so moves its columns. Usually nothing."""
    text = document.text
    if item.start == 0 or text[item.start - 1] in "\r\n":
        return ""
    return text[line_start(text, item.start) : item.start]


def text_and_place(document: Document, item: Item) -> object:
    """All that the positions of an item's syntax depend on."""
    return item.parsed, document.source.position(item.start)[0], text_before(document, item)


def items_in(document: Document, start: int, end: int) -> list[Item]:
    return [item for item in document.module.items if item.start <= end and start <= item.end]
