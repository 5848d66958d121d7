"""`ferrule.toml`: lint levels and excluded paths, for the commands and the editor alike."""

import os
from collections.abc import Mapping
from typing import Literal, NamedTuple

from ferrule.diagnostics.catalogue import RULES
from ferrule.diagnostics.model import Severity
from ferrule.diagnostics.wording import closest
from ferrule.source.encoding import decode
from ferrule.source.text import LINE_BREAK

FILE_NAME = "ferrule.toml"

Level = Severity | Literal["ignore"]

_LEVELS: dict[str, Level] = {
    "error": "error",
    "warn": "warning",
    "warning": "warning",
    "hint": "hint",
    "ignore": "ignore",
    "allow": "ignore",
}


class SettingsError(Exception):
    """A setting is malformed. The message is for the user."""


class Settings(NamedTuple):
    folder: str = ""
    levels: Mapping[str, Level] = {}
    exclude: tuple[str, ...] = ()
    """Patterns as in `.gitignore`, relative to `folder`."""


class SettingsFinder:
    """Finds the settings of a folder: those of the nearest `ferrule.toml` at or above it."""

    __slots__ = ("_by_folder", "errors")

    def __init__(self) -> None:
        self._by_folder: dict[str, Settings] = {}
        # A malformed file counts as empty, and is noted here.
        self.errors: list[str] = []

    def for_folder(self, folder: str) -> Settings:
        if folder not in self._by_folder:
            parent = os.path.dirname(folder)
            if os.path.isabs(folder) and os.path.isfile(path := os.path.join(folder, FILE_NAME)):
                self._by_folder[folder] = self._read(path)
            else:
                self._by_folder[folder] = (
                    self.for_folder(parent) if parent != folder else Settings()
                )
        return self._by_folder[folder]

    def has_changed(self) -> bool:
        """Whether reading the files again would give other settings."""
        fresh = SettingsFinder()
        is_same = all(
            fresh.for_folder(folder) == known for folder, known in self._by_folder.items()
        )
        return not is_same or set(fresh.errors) != set(self.errors)

    def _read(self, path: str) -> Settings:
        import tomllib

        try:
            with open(path, "rb") as file:
                text, _, invalid_at = decode(file.read())
            if invalid_at is not None:
                raise SettingsError("the file is not valid UTF-8")
            return _from_table(os.path.dirname(path), tomllib.loads(LINE_BREAK.sub("\n", text)))
        except (OSError, tomllib.TOMLDecodeError, SettingsError) as error:
            self.errors.append(f"{path}: {getattr(error, 'strerror', None) or error}")
            return Settings(os.path.dirname(path))


def lint_code(name: str, level: Level) -> str:
    """The code that `name` spells, with `-` or `_`. Raises `SettingsError`."""
    code = name.replace("_", "-")
    if code not in RULES:
        raise SettingsError(f"there is no diagnostic `{name}`{_suggestion(code, RULES)}")
    if RULES[code].severity == "error" and level != "error":
        raise SettingsError(f"`{code}` is an error, and only warnings and hints have a level")
    return code


def _from_table(folder: str, table: dict[str, object]) -> Settings:
    for key in table.keys() - {"exclude", "lints"}:
        raise SettingsError(
            f"there is no setting `{key}`: the settings are `exclude` and `[lints]`"
        )
    exclude, lints = table.get("exclude", []), table.get("lints", {})
    if not isinstance(exclude, list) or not all(isinstance(each, str) for each in exclude):
        raise SettingsError('`exclude` must be a list of patterns, such as ["vendor/"]')
    if not isinstance(lints, dict):
        raise SettingsError("`lints` must be a table")
    levels = {}
    for name, word in lints.items():
        if (level := _LEVELS.get(str(word))) is None:
            raise SettingsError(
                f'the level of `{name}` must be "error", "warn", "hint" or "ignore"'
            )
        levels[lint_code(name, level)] = level
    return Settings(folder, levels, tuple(exclude))


def _suggestion(name: str, known: Mapping[str, object]) -> str:
    return f": did you mean `{meant}`?" if (meant := closest(name, known)) else ""
