"""Finds the source files in a folder."""

import os
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from ferrule.project import repository
from ferrule.project.ignore_rules import IgnoreRules, lines_of
from ferrule.project.settings import SettingsFinder

MANIFESTS = frozenset(["deps.fe", "build.fe", "Package.fe"])

_SKIPPED_FOLDERS = frozenset(["node_modules", "site-packages", "__pycache__"])


class _GitRules(NamedTuple):
    nearest_first: list[IgnoreRules]
    ignores_case: bool


class Discovery:
    """Leaves out manifests, hidden entries, and what git ignores or `ferrule.toml` excludes."""

    def __init__(self, settings: SettingsFinder) -> None:
        self._settings = settings
        self._git_rules: dict[str, _GitRules] = {}
        self._excludes: dict[str, IgnoreRules] = {}
        self._excluded_folders: dict[tuple[IgnoreRules, str], bool] = {}
        self.errors: list[OSError] = []
        self.entered: list[str] = []
        """The folders that were listed."""
        self.consulted: set[str] = set()
        """The paths of git's files that were read, or would have been if they existed."""

    def source_files(self, root: str) -> Iterator[str]:
        """Paths that start with `root`, in a stable order.

        Each folder is entered once, and through a link only if there is no other way to it.
        """
        seen = set()
        waived = self._rules_waived_in(os.path.abspath(root))
        pending = deque([root])
        while pending:
            folder = pending.pop()
            if (real := os.path.realpath(folder)) in seen:
                continue
            seen.add(real)
            folders = []
            for entry in self._entries(folder):
                is_folder = os.path.isdir(entry)
                if not is_folder and not entry.name.endswith(".fe"):
                    continue
                if self._is_left_out(os.path.abspath(entry), is_folder, waived):
                    continue
                if not is_folder:
                    yield entry.path
                elif entry.is_symlink():
                    pending.appendleft(entry.path)
                else:
                    folders.append(entry.path)
            pending += reversed(folders)

    def is_excluded(self, path: str, is_folder: bool = False) -> bool:
        """Whether `ferrule.toml` excludes what is at the absolute `path`, or a folder above it."""
        folder = os.path.dirname(path)
        rules = self._excludes_in(folder)
        if is_folder:
            return self._excludes_folder(rules, path)
        verdict = rules.verdict(path, False)
        return self._excludes_folder(rules, folder) if verdict is None else verdict

    def _entries(self, folder: str) -> list[os.DirEntry[str]]:
        self.entered.append(folder)
        try:
            with os.scandir(folder) as entries:
                return sorted(entries, key=lambda entry: entry.name)
        except OSError as error:
            self.errors.append(error)
            return []

    def _is_left_out(self, path: str, is_folder: bool, waived: list[IgnoreRules]) -> bool:
        folder, name = os.path.split(path)
        if name.startswith(".") or name in (_SKIPPED_FOLDERS if is_folder else MANIFESTS):
            return True
        rules = [each for each in self._git_rules_in(folder).nearest_first if each not in waived]
        if _is_ignored(rules, path, is_folder):
            return True
        if (excludes := self._excludes_in(folder)) in waived:
            return False
        if not is_folder:
            return bool(excludes.verdict(path, False))
        if excludes.verdict(path, True):
            return self._excludes_folder(excludes, folder) or not excludes.reopens(path)
        return excludes.empties(path)

    def _excludes_in(self, folder: str) -> IgnoreRules:
        settings = self._settings.for_folder(folder)
        if settings.folder not in self._excludes:
            lines = [pattern.rstrip("\t\r\n\xa0").encode() for pattern in settings.exclude]
            self._excludes[settings.folder] = IgnoreRules(settings.folder, lines)
        return self._excludes[settings.folder]

    def _excludes_folder(self, rules: IgnoreRules, folder: str) -> bool:
        if (rules, folder) not in self._excluded_folders:
            parent = os.path.dirname(folder)
            verdict = rules.empties(folder, despite_exceptions=True) or rules.verdict(folder, True)
            if verdict is None:
                verdict = parent != folder and self._excludes_folder(rules, parent)
            self._excluded_folders[rules, folder] = verdict
        return self._excluded_folders[rules, folder]

    def _rules_waived_in(self, root: str) -> list[IgnoreRules]:
        """Whoever names a folder wants its files, even if it is excluded or `root/**` ignored."""
        waived = [each for each in self._git_rules_in(root).nearest_first if each.empties(root)]
        excludes = self._excludes_in(root)
        return [*waived, excludes] if self._excludes_folder(excludes, root) else waived

    def _git_rules_in(self, folder: str) -> _GitRules:
        """A repository inside another has only its own rules."""
        if folder not in self._git_rules:
            parent = os.path.dirname(folder)
            self.consulted.add(os.path.join(folder, ".git"))
            if repository.is_root(folder):
                files, ignores_case = repository.ignore_settings(folder, self._read)
                inherited = [IgnoreRules(folder, self._read(each), ignores_case) for each in files]
            elif parent == folder:
                inherited, ignores_case = [], False
            else:
                inherited, ignores_case = self._git_rules_in(parent)
                # An ignored folder is entered only if it was named, and then its files are wanted.
                inherited = [] if _is_ignored(inherited, folder, True) else inherited
            lines = self._read(file := os.path.join(folder, ".gitignore"))
            # Git doesn't follow a link to this file.
            if lines and not os.path.islink(file):
                inherited = [IgnoreRules(folder, lines, ignores_case), *inherited]
            self._git_rules[folder] = _GitRules(inherited, ignores_case)
        return self._git_rules[folder]

    def _read(self, path: str) -> list[bytes]:
        self.consulted.add(path)
        return lines_of(path)


def _is_ignored(nearest_first: list[IgnoreRules], path: str, is_folder: bool) -> bool:
    for rules in nearest_first:
        if (verdict := rules.verdict(path, is_folder)) is not None:
            return verdict
    return False
