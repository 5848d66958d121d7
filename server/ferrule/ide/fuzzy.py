"""Matches names against the few letters that a user typed."""

import re


class Query:
    def __init__(self, text: str) -> None:
        self.text = text
        self._lowered = text.lower()
        letters = [re.escape(letter) for letter in self._lowered[:100]]
        self._scattered = re.compile("".join(f"[^{letter}]*+{letter}" for letter in letters))

    def rank(self, name: str) -> int | None:
        """Lower is better: the name, its start, the same in any case, a part, scattered letters."""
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
