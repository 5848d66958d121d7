"""Keeps each item's part of a whole-file answer, as editors ask again after every keystroke."""

from collections.abc import Callable, Generator, Iterable
from typing import Generic, TypeVar

from ferrule.coverage.effort import own_allowance
from ferrule.lsp.diagnostics import CHARACTERS_CHECKED_AT_ONCE
from ferrule.lsp.requests.client_refresh import Refresher
from ferrule.lsp.session import Session
from ferrule.project.document import Document
from ferrule.semantic.model.symbols import Item
from ferrule.semantic.passes import current_analysis
from ferrule.source.text import SourceText, line_start
from ferrule.syntax.parsing import ParsedItem

Part = TypeVar("Part")

_Kept = dict[Item, tuple[object, Part, ParsedItem]]
"""Each item's stamp, its part, and the tree that the part was made from."""

_MOST_DEAD_ITEMS = 16


class ItemCache(Generic[Part]):
    """`stamp` gives all that an item's part depends on, and `compute` the part itself.

    With a `refresher`, an answer doesn't wait for an edit's many dependants. They keep their old
    parts until a chore has made the new ones, and then the client is told to ask again.
    """

    def __init__(
        self,
        session: Session,
        stamp: Callable[[Document, Item], object],
        compute: Callable[[Document, Item], Part],
        refresher: Refresher | None = None,
    ) -> None:
        self._session = session
        self._stamp = stamp
        self._compute = compute
        self._refresher = refresher
        self._kept: dict[str, _Kept[Part]] = {}

    def parts(self, document: Document, items: Iterable[Item]) -> list[Part]:
        for path in self._kept.keys() - self._session.versions.keys():
            del self._kept[path]
        kept = self._kept.setdefault(document.path, {})
        if len(kept) > len(document.module.items) + _MOST_DEAD_ITEMS:
            for item in kept.keys() - document.module.items:
                del kept[item]
        may_lag = self._refresher is not None and self._refresher.is_supported()
        parts, lagging, computed = [], [], 0
        for item in items:
            known = kept.get(item)
            is_late = may_lag and computed > CHARACTERS_CHECKED_AT_ONCE
            if is_late and known is not None and known[2] is item.parsed:
                if current_analysis(item) is None or known[0] != self._stamp(document, item):
                    lagging.append(item)
            elif self._renew(document, item, kept):
                computed += len(item.parsed.text)
            parts.append(kept[item][1])
        if lagging:
            chore = self._catch_up(document, document.source, lagging, kept)
            self._session.chores[self, document] = chore
        return parts

    def _renew(self, document: Document, item: Item, kept: _Kept[Part]) -> bool:
        """Returns whether the part had to be computed."""
        stamp, known = self._stamp(document, item), kept.get(item)
        if known is not None and known[0] == stamp:
            return False
        self._session.connection.stop_if_cancelled()
        with own_allowance():
            kept[item] = stamp, self._compute(document, item), item.parsed
        return True

    def _catch_up(
        self, document: Document, source: SourceText, items: list[Item], kept: _Kept[Part]
    ) -> Generator[None, None, None]:
        for item in items:
            if document.source is not source:
                break  # After another edit, the items may be gone.
            self._renew(document, item, kept)
            yield
        if self._refresher is not None:
            self._refresher.refresh()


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
