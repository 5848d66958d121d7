"""`ferrule.toml`: lint levels and excluded paths, for the commands and the editor alike."""

import os
import re
from collections.abc import Mapping
from typing import Literal, NamedTuple

from ferrule.diagnostics.catalogue import RULES, STRICT, STRICT_CODES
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
        try:
            with open(path, "rb") as file:
                return _from_table(os.path.dirname(path), _table_of(file.read()))
        except (OSError, SettingsError) as error:
            self.errors.append(f"{path}: {getattr(error, 'strerror', None) or error}")
            return Settings(os.path.dirname(path))


def known_code(name: str) -> str:
    """The code that `name` spells, with `-` or `_`. Raises `SettingsError`."""
    code = name.replace("_", "-")
    if code not in RULES:
        meant = closest(code, [*RULES, STRICT]) or next(
            (each for each in RULES if code and code in each), ""
        )
        suggestion = f": did you mean `{meant}`?" if meant else ""
        raise SettingsError(f"there is no diagnostic `{name}`{suggestion}")
    return code


def levels_named(name: str, level: Level) -> dict[str, Level]:
    """The level for the code that `name` spells, or for each of the `strict` ones."""
    return dict.fromkeys(STRICT_CODES if name == STRICT else [known_code(name)], level)


def _lint_levels(name: str, level: Level) -> dict[str, Level]:
    """As `levels_named`, for codes that may have this level."""
    levels = levels_named(name, level)
    for code in levels:
        if RULES[code].severity == "error" and level != "error":
            raise SettingsError(f"`{code}` is an error, and only warnings and hints have a level")
    return levels


def _table_of(data: bytes) -> dict[str, object]:
    import tomllib

    text, encoding, invalid_at = decode(data)
    if invalid_at is not None:
        line = len(LINE_BREAK.findall(text, 0, invalid_at)) + 1
        raise SettingsError(f"line {line} is not valid {encoding.codec.upper()}: save it as UTF-8")
    try:
        return tomllib.loads(_with_plain_spaces(LINE_BREAK.sub("\n", text)))
    except (ValueError, RecursionError) as error:
        has_curly_quotes = any(quote in text for quote in "“”‘’")
        advice = ': write " in place of the curly quotes' if has_curly_quotes else ""
        raise SettingsError(f"{error}{advice}") from None


def _with_plain_spaces(text: str) -> str:
    """Outside strings, a no-break space pasted from a web page is a space."""
    pieces = r"""#.*|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|(\xa0)"""
    return re.sub(pieces, lambda found: " " if found.group(1) else found.group(), text)


def _from_table(folder: str, table: dict[str, object]) -> Settings:
    for key in sorted(table.keys() - {"exclude", "lints"}):
        raise SettingsError(
            f"there is no setting `{key}`: the settings are `exclude` and `[lints]`"
        )
    exclude, lints = table.get("exclude", []), table.get("lints", {})
    if not isinstance(exclude, list) or not all(isinstance(each, str) for each in exclude):
        raise SettingsError('`exclude` must be a list of patterns, such as ["vendor/"]')
    if not isinstance(lints, dict):
        raise SettingsError("`lints` must be a table")
    levels: dict[str, Level] = {}
    # A code's own level wins over that of `strict`, wherever it stands.
    for name, word in sorted(lints.items(), key=lambda entry: entry[0] != STRICT):
        if name == "exclude":
            raise SettingsError("`exclude` must stand above `[lints]`")
        if (level := _LEVELS.get(str(word))) is None:
            choices = '"error", "warn", "hint" or "ignore"'
            raise SettingsError(f"the level of `{name}` must be {choices}, not `{word}`")
        levels |= _lint_levels(name, level)
    return Settings(folder, levels, tuple(exclude))
