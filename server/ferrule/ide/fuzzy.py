"""Matches names against the few letters that a user typed."""

import re
from collections.abc import Iterable, Mapping
from typing import TypeVar

Entry = TypeVar("Entry")


class Query:
    def __init__(self, text: str) -> None:
        self.text = text
        self._lowered = text.lower()
        letters = [re.escape(letter) for letter in self._lowered[:100]]
        in_order = "".join(f"[^{letter}]*+{letter}" for letter in letters)
        self._scattered = re.compile(in_order, re.IGNORECASE)

    def sift(self, entries: Mapping[str, Entry]) -> Iterable[tuple[str, Entry]]:
        """Quickly drops most of the entries whose names have no rank."""
        if not self.text:
            return entries.items()
        return [(name, entries[name]) for name in filter(self._scattered.match, entries)]

    def rank(self, name: str) -> int | None:
        """From 0, the best: equal, a prefix, a prefix in any case, a substring, scattered."""
        lowered = name.lower()
        if lowered.startswith(self._lowered):
            return 0 if name == self.text else 1 if name.startswith(self.text) else 2
        if not self._scattered.match(lowered):
            return None
        if self._lowered in lowered:
            return 3
        first = self._lowered[0]
        starts_word = lowered[0] == first or f"_{first}" in lowered or first.upper() in name
        return 4 if starts_word else None
