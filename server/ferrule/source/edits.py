"""Replacements in a text. Every offset in this project counts code points."""

from collections.abc import Iterable
from typing import NamedTuple


class Edit(NamedTuple):
    start: int
    end: int
    text: str


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    """Applies edits that don't overlap. Insertions at one place keep their order."""
    pieces = []
    position = 0
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
        pieces += [text[position : edit.start], edit.text]
        position = edit.end
    pieces.append(text[position:])
    return "".join(pieces)


def difference(old: str, new: str) -> Edit:
    """The one smallest edit that turns `old` into `new`."""
    shortest = min(len(old), len(new))
    # Comparing slices, long ones first, is far faster than comparing each character in Python.
    prefix, step = 0, 1 << 16
    while step:
        while (end := prefix + step) <= shortest and old[prefix:end] == new[prefix:end]:
            prefix = end
        step >>= 4
    old_end, new_end, step = len(old), len(new), 1 << 16
    while step:
        while (
            min(old_end, new_end) - step >= prefix
            and old[old_end - step : old_end] == new[new_end - step : new_end]
        ):
            old_end -= step
            new_end -= step
        step >>= 4
    return Edit(prefix, old_end, new[prefix:new_end])
