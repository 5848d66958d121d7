"""Edits to the workspace that are made to see what follows from them, and then rolled back."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import accumulate

from ferrule.ide.actions.action import Changes
from ferrule.project.document import Document
from ferrule.project.workspace import Workspace
from ferrule.source.edits import Edit, difference


class TrialEdits:
    """Restores each text on exit. Editing a copy instead would mean checking every file anew."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._originals: dict[Document, list[str]] = {}

    def __enter__(self) -> "TrialEdits":
        return self

    def __exit__(self, *exception: object) -> None:
        for document, items in self._originals.items():
            document.set_text("".join(items))
        self._workspace.refresh()

    def include(self, document: Document) -> None:
        """Call this before the document changes."""
        self._originals.setdefault(document, _item_texts(document))

    def changes(self) -> Changes:
        """All that was done so far, as edits to the original texts."""
        edits = {
            document.path: list(_edits_between(items, _item_texts(document)))
            for document, items in self._originals.items()
        }
        return Changes({path: each for path, each in edits.items() if each})


def _item_texts(document: Document) -> list[str]:
    return [item.parsed.text for item in document.module.items] or [document.text]


def _edits_between(old_items: list[str], new_items: list[str]) -> Iterator[Edit]:
    """Comparing item by item keeps a long file quick."""
    if len(old_items) != len(new_items):
        old_items, new_items = ["".join(old_items)], ["".join(new_items)]
    start = 0
    for old, new in zip(old_items, new_items, strict=True):
        if old != new:
            old_lines, new_lines = _lines(old), _lines(new)
            starts = list(accumulate(map(len, old_lines), initial=start))
            matcher = SequenceMatcher(None, old_lines, new_lines)
            for tag, first, past, new_first, new_past in matcher.get_opcodes():
                if tag != "equal":
                    lines = "".join(old_lines[first:past]), "".join(new_lines[new_first:new_past])
                    yield _trimmed(starts[first], *lines)
        start += len(old)


def _trimmed(start: int, old: str, new: str) -> Edit:
    """Leaves out what the lines share, so that the editor's cursor and marks stay put."""
    edit = difference(old, new)
    if any(old[:offset].endswith("\r") for offset in (edit.start, edit.end)):
        edit = Edit(0, len(old), new)  # No position lies inside a CRLF.
    return Edit(start + edit.start, start + edit.end, edit.text)


def _lines(text: str) -> list[str]:
    return re.findall(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", text)
