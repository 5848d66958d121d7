"""What an item can see of other items, and the record of what it looked up there."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar
from weakref import WeakSet

from ferrule.diagnostics.model import Diagnostic
from ferrule.syntax import ast
from ferrule.syntax.parsing import ParsedItem

Entry = TypeVar("Entry")

bodies_read: WeakSet[ParsedItem] = WeakSet()
"""The items whose bodies decide something about other items, as in `aliasing.call_reach`."""


class Table(Generic[Entry]):
    """A dictionary with an identity, so that a lookup in it can be remembered and repeated."""

    def __init__(self) -> None:
        self.entries: dict[str, Entry] = {}


class Dependencies:
    """The lookups behind a result, failed ones too. The result holds until an answer changes."""

    def __init__(self) -> None:
        self.answers: dict[tuple[Table[Any], str], object] = {}
        self.saw_all_names: bool = False
        self._has_expired = False
        self._results: dict[tuple[Callable[..., object], tuple[object, ...]], object] = {}

    def look_up(self, table: Table[Entry], name: str) -> Entry | None:
        found = self.answers[table, name] = table.entries.get(name)
        return found

    def ask(self, question: Callable[..., Entry], *arguments: object) -> Entry:
        """For what no one table holds. It is asked again after each link, so it should be cheap."""
        result = self._results[question, arguments] = question(*arguments)
        return result

    def expire(self) -> None:
        self._has_expired = True

    def have_changed(self) -> bool:
        if self.saw_all_names or self._has_expired:
            return True
        for (table, name), answer in self.answers.items():
            if table.entries.get(name) != answer:
                return True
        return any(ask(*arguments) != result for (ask, arguments), result in self._results.items())


class Checked:
    """The part of an `Analysis` that an item or a symbol needs to know in order to keep one."""

    def __init__(self, dependencies: Dependencies) -> None:
        self.diagnostics: list[Diagnostic] = []
        self.dependencies = dependencies

    def release(self) -> None:
        """Called when it no longer holds."""


def import_path(declaration: ast.ImportDeclaration) -> str:
    return ".".join([name.text for name in declaration.path])


def header_of(parsed: ParsedItem) -> object:
    """All that other items can see of this one."""
    if parsed in bodies_read:
        return parsed.text
    match parsed.declarations:
        case [ast.FunctionDeclaration(body=ast.Block(start=start), can_fail=can_fail)]:
            return parsed.text[:start], can_fail, parsed.trusted_until <= start
        case [ast.TestDeclaration()]:
            return "test"
    return parsed.text
