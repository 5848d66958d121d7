"""Writes imports, and names that may need one."""

import re
from collections import defaultdict

from ferrule.project.document import Document
from ferrule.project.import_paths import import_of
from ferrule.project.standard_library import PRELUDE, standard_document, standard_names
from ferrule.project.workspace import Workspace
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.dependencies import import_path
from ferrule.semantic.model.symbols import Module, Symbol
from ferrule.semantic.names.spelling import Speller
from ferrule.source.edits import Edit
from ferrule.source.text import line_end
from ferrule.syntax import ast

# A file's header is its opening comments, if a blank line follows them. Imports go below it.
_HEADER = re.compile(r"\ufeff?(?:(?://(?!/)[^\r\n]*+(?>\r\n?|\n))++(?:[ \t]*(?>\r\n?|\n))++)?")


def importable_modules(workspace: Workspace, document: Document) -> list[Module]:
    """The workspace's other modules, and then those of `std`."""
    standard = [standard_document(name) for name in standard_names() if name != PRELUDE]
    own = [each for each in workspace.documents.values() if not each.module.standard_name]
    return [each.module for each in (*own, *standard) if each and each is not document]


def path_of_module(document: Document, module: Module) -> str | None:
    """How `document` spells an import of `module`, if it can."""
    for path, imported in document.module.imported.entries.items():
        if imported is module:
            return path
    return module.standard_name or import_of(document, module.file)


def import_edit(document: Document, path: str, name: str | None) -> Edit:
    """Imports `name` from the module at `path`, or else the module itself."""
    for item, declaration in document.module.imports if name else ():
        if import_path(declaration) == path and declaration.names and not declaration.is_public:
            at = item.start + declaration.names[-1].end
            return Edit(at, at, f", {name}")
    line = f"import {path} {{ {name} }};" if name else f"import {path};"
    return document.source.with_own_line_endings(_new_line(document, line))


class ImportingSpeller(Speller):
    """Imports a type that has no spelling yet, under an alias if its name is taken."""

    def __init__(self, document: Document, analysis: Analysis, offset: int) -> None:
        super().__init__(analysis, offset)
        self._document = document
        self._imported: dict[Symbol, tuple[str, str]] = {}

    def type_name(self, symbol: Symbol, in_expression: bool = False) -> str:
        if name := super().type_name(symbol, in_expression):
            return name
        module = symbol.item.module
        if symbol not in self._imported:
            is_exported = module.exports.types.entries.get(symbol.name) is symbol
            path = path_of_module(self._document, module) if is_exported else None
            if path is None or module is module.prelude:
                return ""
            self._imported[symbol] = path, self._free_name(symbol.name)
        return self._imported[symbol][1]

    def imports(self, written: list[str]) -> list[Edit]:
        """The imports that the `written` spellings need."""
        used = {name for text in written for name in re.findall(r"\w+", text)}
        entries: defaultdict[str, list[str]] = defaultdict(list)
        for symbol, (path, name) in self._imported.items():
            if name in used:
                entries[path].append(name if name == symbol.name else f"{symbol.name} as {name}")
        return [import_edit(self._document, path, ", ".join(e)) for path, e in entries.items()]

    def _free_name(self, stem: str) -> str:
        names = self._names
        taken = {*self._type_parameters, *[name for _, name in self._imported.values()]}
        name, number = stem, 1
        while name in taken or names.find_type(name) or names.find_value(name):
            number += 1
            name = f"{stem}{number}"
        return name


def _new_line(document: Document, line: str) -> Edit:
    text, module = document.text, document.module
    packages = [
        (item, declaration)
        for item in module.items[:1]
        for declaration in item.parsed.declarations
        if isinstance(declaration, ast.PackageDeclaration)
    ]
    if not module.imports and not packages:
        header = _HEADER.match(text)
        at = header.end() if header else 0
        return Edit(at, at, f"{line}\n\n")
    item, declaration = (module.imports or packages)[-1]
    at = item.start + declaration.end
    if re.fullmatch(r"\s*(//.*)?", text[at : line_end(text, at)]):
        at = line_end(text, at)
    return Edit(at, at, f"\n{line}" if module.imports else f"\n\n{line}")
