"""The disk as it will be once some files, folders or links have moved."""

import os

from ferrule.project.import_paths import candidate_files
from ferrule.project.locations import folders_above, is_within, real_path
from ferrule.project.workspace import Workspace

_MOST_LINKS = 40


class DiskAfterMoves:
    """Files are named by the real paths that they have now. Moving a link leaves its target."""

    def __init__(self, workspace: Workspace, moves: dict[str, str]) -> None:
        self._workspace = workspace
        entries = {_entry(old): _entry(new) for old, new in moves.items()}
        self._forward = moves | entries
        self._back = {new: old for old, new in entries.items()}

    def file_at(self, path: str) -> str | None:
        """The file that `path` will lead to."""
        origin = self._origin(self._resolved(path))
        if origin is None or (origin in self._workspace.documents):
            return origin
        return real_path(origin) if os.path.isfile(origin) else None

    def is_folder(self, path: str) -> bool:
        real = self._resolved(path)
        if real is None:
            return False
        origin = self._origin(real)
        is_made = any(real in folders_above(new) for new in self._back)
        return is_made or (origin is not None and os.path.isdir(origin))

    def meaning(self, roots: list[str], module_path: str) -> str | None:
        """The file that an import will mean."""
        return next(filter(None, map(self.file_at, candidate_files(roots, module_path))), None)

    def locations(self, file: str, also: list[str]) -> list[str]:
        """Where the file will stand, going by its locations now and `also` these."""
        real = _replaced(file, self._forward)
        found = []
        for location in [*also, *self._workspace.locations.of(file)]:
            found.append(_replaced(location, self._forward))
            # The move may be spelt another way than this location, which sees it through a link.
            for folder in folders_above(location) if location != file else ():
                target = self._resolved(folder)
                if target and target != folder and is_within(real, target):
                    found.append(folder + real[len(target) :])
        return [each for each in dict.fromkeys(found) if self.file_at(each) == file]

    def _origin(self, entry: str | None) -> str | None:
        """Where what will be at `entry` is now."""
        if entry is None or any(is_within(entry, new) for new in self._back):
            return entry and _replaced(entry, self._back)
        return None if any(is_within(entry, old) for old in self._back.values()) else entry

    def _resolved(self, path: str, links: int = 0) -> str | None:
        """The real path that `path` will have, or None in a loop of links."""
        parent, name = os.path.split(path)
        if not name:
            return path if parent == path else self._resolved(parent, links)
        if links > _MOST_LINKS or (folder := self._resolved(parent, links)) is None:
            return None
        entry = os.path.normpath(os.path.join(folder, name))
        origin = self._origin(entry)
        if origin is not None and os.path.islink(origin):
            return self._resolved(os.path.join(folder, os.readlink(origin)), links + 1)
        return entry


def _entry(path: str) -> str:
    folder, name = os.path.split(path)
    return os.path.join(real_path(folder), name)


def _replaced(path: str, moves: dict[str, str]) -> str:
    old = max((each for each in moves if is_within(path, each)), key=len, default=None)
    return path if old is None else moves[old] + path[len(old) :]
