"""Finds a git repository's root and its settings for ignoring files, without running git."""

import os
import re
from collections.abc import Callable
from typing import NamedTuple

_SECTION = re.compile(r"\s*\[([^\]]*)\]")
_SETTING = re.compile(r'\s*(\w+)\s*=\s*((?:"[^"]*"|[^"#;])*)')


class IgnoreSettings(NamedTuple):
    files: list[str]
    """The ignore files that lie outside the work tree, strongest first."""
    ignores_case: bool


def is_root(folder: str) -> bool:
    return os.path.exists(os.path.join(folder, ".git"))


def root_of(folder: str) -> str | None:
    """The nearest repository's root at or above the absolute `folder`."""
    while not is_root(folder):
        if folder == (folder := os.path.dirname(folder)):
            return None
    return folder


def ignore_settings(root: str, read: Callable[[str], list[bytes]]) -> IgnoreSettings:
    """`read` gives a file's lines, and none if it is missing."""
    git = os.path.join(root, ".git")
    # In a submodule or a linked work tree, `.git` is a file that names the folder.
    for line in read(git)[:1]:
        git = os.path.join(root, os.fsdecode(line.removeprefix(b"gitdir: ")))
        for common in read(os.path.join(git, "commondir"))[:1]:
            git = os.path.join(git, os.fsdecode(common))
    git, home = os.path.normpath(git), os.path.expanduser("~")
    user = os.path.join(os.environ.get("XDG_CONFIG_HOME") or os.path.join(home, ".config"), "git")
    core = {"excludesfile": os.path.join(user, "ignore")}
    for folder, name in ((user, "config"), (home, ".gitconfig"), (git, "config")):
        core |= _core_settings(read(os.path.join(folder, name)))
    users_file = os.path.join(root, os.path.expanduser(core["excludesfile"]))
    ignores_case = core.get("ignorecase", "").lower() in ("true", "yes", "on", "1")
    return IgnoreSettings([os.path.join(git, "info", "exclude"), users_file], ignores_case)


def _core_settings(lines: list[bytes]) -> dict[str, str]:
    """dulwich's reader of this format takes longer to import than a small check takes."""
    settings, section = {}, ""
    for line in map(os.fsdecode, lines):
        if header := _SECTION.match(line):
            section, line = header[1].lower(), line[header.end() :]
        if section == "core" and (setting := _SETTING.match(line)):
            settings[setting[1].lower()] = setting[2].strip().replace('"', "").replace("\\\\", "\\")
    return settings
