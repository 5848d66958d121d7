"""Where a file is, when links or a disk that ignores case give it several paths.

A file's *real path* identifies it, so it is one module however it is reached. Its *locations* are
where it stands for its imports, its settings and its URI. If `app/src/shared` is a link to
`/common`, then `/common/lib.fe` has the location `app/src/shared/lib.fe`, and imports from
`app/src`. The real path is always a location too, by default the last.
"""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache


class Locations:
    def __init__(self) -> None:
        self._listed: dict[str, list[str]] = {}
        # A file that nobody listed is where the shortest link that has led to it is.
        self._reached: dict[str, tuple[str, bool]] = {}

    def copy(self) -> "Locations":
        copy = Locations()
        copy._listed, copy._reached = dict(self._listed), dict(self._reached)
        return copy

    def of(self, real: str) -> list[str]:
        """The file's locations, the main one first."""
        if listed := self._listed.get(real):
            return _with_real(listed, real)
        if real not in self._reached:
            return [real]
        link, is_second = self._reached[real]
        return [real, link] if is_second else [link, real]

    def links(self) -> set[str]:
        """The locations that are not real paths."""
        files = {*self._listed, *self._reached}
        return {each for real in files for each in self.of(real)} - files

    def add(self, path: str) -> str:
        """Takes note of a file that the user named or a folder listed. Returns its real path."""
        real, location = real_path(path), os.path.abspath(path)
        if location != real and real_path(location) != real:
            location = real  # It has a `..` after a link.
        if location not in (listed := self._listed.get(real, [])):
            self._listed[real] = [*listed, location]
        return real

    def list_as(self, other: "Locations") -> set[str]:
        """Takes over the other's listing. Returns the files whose locations have changed."""
        before = {real: self.of(real) for real in (*self._listed, *other._listed)}
        self._listed = other._listed
        return {real for real, locations in before.items() if self.of(real) != locations}

    def reach(self, real: str, link: str, roots: Iterable[str] = ()) -> bool:
        """Takes note of a way to a file. Returns whether its locations have changed.

        A link to something under the importer's own `roots` is only a second name for it.
        """
        known = self._reached.get(real)
        if link == real or (known and (len(known[0]), known[0]) <= (len(link), link)):
            return False
        self._reached[real] = link, any(is_within(real, real_path(root)) for root in roots)
        return real not in self._listed

    def forget_broken_links(self) -> set[str]:
        """Returns the files that a link no longer leads to."""
        broken = {real for real, (link, _) in self._reached.items() if real_path(link) != real}
        for real in broken:
            del self._reached[real]
        return broken


def real_path(path: str) -> str:
    """The path without links, in the letter case that the disk has."""
    path = os.path.realpath(path)
    folder, name = os.path.split(path)
    # One probe tells a disk that heeds case, and spares it the listing of each folder.
    if name != name.swapcase() and not os.path.lexists(os.path.join(folder, name.swapcase())):
        return path
    return _as_stored(path)


def is_within(path: str, folder: str) -> bool:
    return path == folder or path.startswith(os.path.join(folder, ""))


def folders_above(path: str) -> Iterator[str]:
    """The folders that hold `path`, the nearest first."""
    while (folder := os.path.dirname(path)) != path:
        yield (path := folder)


def _with_real(listed: list[str], real: str) -> list[str]:
    links = sorted(each for each in listed if each != real)
    return [real, *links] if real in listed else [*links, real]


def _as_stored(path: str) -> str:
    folder, name = os.path.split(path)
    if not name:
        return path
    folder = _as_stored(folder)
    with suppress(OSError):
        names = _names_in(folder, os.stat(folder).st_mtime_ns)
        if name not in names and os.path.lexists(path):
            name = next((each for each in names if each.casefold() == name.casefold()), name)
    return os.path.join(folder, name)


@lru_cache(256)
def _names_in(folder: str, modified_at: int) -> frozenset[str]:
    return frozenset(os.listdir(folder))
