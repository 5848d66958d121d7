"""Finds the source files in a folder."""

import os
import re
from collections.abc import Callable, Iterable, Iterator

from ferrule.project.settings import SettingsFinder
from ferrule.source.encoding import decode
from ferrule.source.text import LINE_BREAK

MANIFESTS = frozenset(["deps.fe", "build.fe", "Package.fe"])

_SKIPPED_FOLDERS = frozenset(["node_modules", "site-packages", "__pycache__"])
_PRIVATE_IGNORES = os.path.join(".git", "info", "exclude")

Patterns = tuple[str, Callable[[str], bool | None]]
"""A folder, and whether its patterns ignore a relative path, keep it, or don't mention it."""


class Discovery:
    """Leaves out manifests, hidden entries, and what `.gitignore` or `ferrule.toml` excludes."""

    def __init__(self, settings: SettingsFinder) -> None:
        self._settings = settings
        self._ignores: dict[str, list[Patterns]] = {}
        self._excludes: dict[str, list[Patterns]] = {}
        self.errors: list[OSError] = []

    def source_files(self, root: str) -> Iterator[str]:
        """Paths that start with `root`, in a stable order. Each folder is entered once."""
        seen = set()
        pending = [root]
        while pending:
            folder = pending.pop()
            if (real := os.path.realpath(folder)) in seen:
                continue
            seen.add(real)
            folders = []
            for entry in self._entries(folder):
                is_folder = os.path.isdir(entry)
                is_candidate = is_folder or entry.name.endswith(".fe")
                if is_candidate and not self._is_left_out(os.path.abspath(entry), is_folder):
                    if is_folder:
                        folders.append(entry.path)
                    else:
                        yield entry.path
            pending += reversed(folders)

    def includes(self, root: str, path: str) -> bool:
        """Whether `source_files(root)` would list a file at `path`. Both are absolute."""
        if not path.endswith(".fe") or not path.startswith(os.path.join(root, "")):
            return False
        is_folder = False
        while len(path) > len(root):
            if self._is_left_out(path, is_folder):
                return False
            path, is_folder = os.path.dirname(path), True
        return True

    def is_excluded(self, path: str, is_folder: bool = False) -> bool:
        """Whether `ferrule.toml` excludes what is at the absolute `path`."""
        return _is_ignored(self._excludes_in(os.path.dirname(path)), path, is_folder)

    def _entries(self, folder: str) -> list[os.DirEntry[str]]:
        try:
            with os.scandir(folder) as entries:
                return sorted(entries, key=lambda entry: entry.name)
        except OSError as error:
            self.errors.append(error)
            return []

    def _is_left_out(self, path: str, is_folder: bool) -> bool:
        folder, name = os.path.split(path)
        if name.startswith(".") or name in (_SKIPPED_FOLDERS if is_folder else MANIFESTS):
            return True
        if _is_ignored(self._ignores_in(folder), path, is_folder):
            return True
        # An excluded folder is entered only if it was named, and then its files are wanted.
        excludes = self._excludes_in(folder)
        return _is_ignored(excludes, path, is_folder) and not _is_ignored(excludes, folder, True)

    def _excludes_in(self, folder: str) -> list[Patterns]:
        settings = self._settings.for_folder(folder)
        if settings.folder not in self._excludes:
            self._excludes[settings.folder] = _compiled(settings.folder, settings.exclude)
        return self._excludes[settings.folder]

    def _ignores_in(self, folder: str) -> list[Patterns]:
        """The `.gitignore` files that apply, nearest first, up to the repository's root."""
        if folder not in self._ignores:
            parent = os.path.dirname(folder)
            is_top = parent == folder or os.path.exists(os.path.join(folder, ".git"))
            own = _compiled(folder, _lines_of(os.path.join(folder, ".gitignore")))
            if is_top:
                inherited = _compiled(folder, _lines_of(os.path.join(folder, _PRIVATE_IGNORES)))
            else:
                inherited = self._ignores_in(parent)
            # An ignored folder is entered only if it was named, and then its files are wanted.
            if _is_ignored(inherited, folder, True):
                inherited = []
            self._ignores[folder] = own + inherited
        return self._ignores[folder]


def _is_ignored(patterns: list[Patterns], path: str, is_folder: bool) -> bool:
    for folder, verdict_on in patterns:
        relative = os.path.relpath(path, folder).replace(os.sep, "/")
        verdict = None if relative == "." else verdict_on(relative + "/" * is_folder)
        if verdict is not None:
            return verdict
    return False


def _compiled(folder: str, lines: Iterable[str]) -> list[Patterns]:
    if not lines:
        return []
    from pathspec import GitIgnoreSpec

    def is_valid(line: str) -> bool:
        try:
            GitIgnoreSpec.from_lines([line])
        except (ValueError, re.error):
            return False  # Git skips a malformed pattern too.
        return True

    spec = GitIgnoreSpec.from_lines(filter(is_valid, lines))
    return [(folder, lambda relative: spec.check_file(relative).include)]


def _lines_of(path: str) -> list[str]:
    try:
        with open(path, "rb") as file:
            lines = LINE_BREAK.split(decode(file.read()).text)
    except OSError:
        return []
    return [line for line in lines if line and not line.startswith("#")]
