"""A file as the checker sees it: items, the names that they declare, and what they looked up."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Generic, TypeVar

from ferrule.diagnostics.model import Diagnostic
from ferrule.semantic.model.symbols import Symbol, Variant
from ferrule.syntax import ast
from ferrule.syntax.parsing import ParsedItem

if TYPE_CHECKING:
    from ferrule.semantic.model.analysis import Analysis

Entry = TypeVar("Entry")


class Table(Generic[Entry]):
    """A dictionary with an identity, so that a lookup in it can be remembered and repeated."""

    __slots__ = ("entries",)

    def __init__(self) -> None:
        self.entries: dict[str, Entry] = {}


class Namespace:
    __slots__ = ("values", "types", "variants")

    def __init__(self) -> None:
        self.values: Table[Symbol] = Table()
        self.types: Table[Symbol] = Table()
        self.variants: Table[tuple[Variant, ...]] = Table()


class Dependencies:
    """The lookups that a result rests on, failed ones too. It holds while they answer the same."""

    __slots__ = ("answers", "saw_all_names")

    def __init__(self) -> None:
        self.answers: dict[tuple[Table[Any], str], object] = {}
        self.saw_all_names: bool = False

    def look_up(self, table: Table[Entry], name: str) -> Entry | None:
        found = self.answers[table, name] = table.entries.get(name)
        return found

    def have_changed(self) -> bool:
        if self.saw_all_names:
            return True
        for (table, name), answer in self.answers.items():
            if table.entries.get(name) != answer:
                return True
        return False


class Item:
    """A stretch of a file, usually one declaration. It outlives edits to a function's body."""

    __slots__ = (
        "module",
        "parsed",
        "start",
        "looks_ahead",
        "symbols",
        "declared",
        "dependencies",
        "analysis",
        "revision",
    )

    def __init__(self, module: Module, parsed: ParsedItem, start: int = 0) -> None:
        self.module = module
        self.parsed = parsed
        self.start = start
        self.looks_ahead = False
        # Every symbol that the header declares, by where its name starts. None until linked.
        self.symbols: dict[int, Symbol] | None = None
        # The top-level ones: their key in a table, and whether they are public.
        self.declared: list[tuple[str, Symbol, bool]] = []
        self.dependencies = Dependencies()
        self.analysis: Analysis | None = None
        # The module's revision at which `analysis` was last known to hold.
        self.revision = -1

    @property
    def file(self) -> str:
        return self.module.file

    @property
    def end(self) -> int:
        return self.start + len(self.parsed.text)


class Module:
    __slots__ = (
        "file",
        "standard_name",
        "prelude",
        "items",
        "scope",
        "exports",
        "imports",
        "imported",
        "revision",
        "refusal",
    )

    def __init__(self, file: str, prelude: Module | None, standard_name: str = "") -> None:
        self.file = file
        # `std.text` and the like, for the modules whose functions may be built in.
        self.standard_name = standard_name
        self.prelude = prelude or self
        self.items: list[Item] = []
        self.scope = Namespace()
        self.exports = Namespace()
        # Set by `project`: the import declarations, and the module that each path leads to.
        self.imports: list[tuple[Item, ast.ImportDeclaration]] = []
        self.imported: Table[Module] = Table()
        self.revision = 0
        # Why the file isn't checked at all, if it isn't.
        self.refusal: Diagnostic | None = None


def import_path(declaration: ast.ImportDeclaration) -> str:
    return ".".join([name.text for name in declaration.path])


def header_of(parsed: ParsedItem) -> object:
    """All that other items can see of this one."""
    match parsed.declarations:
        case [ast.FunctionDeclaration(body=ast.Block(start=start), can_fail=can_fail)]:
            return parsed.text[:start], can_fail, parsed.trusted_until <= start
        case [ast.TestDeclaration()]:
            return "test"
    return parsed.text
