"""Writes imports, and names that may need one."""

import re
from collections import defaultdict

from ferrule.project.document import Document
from ferrule.project.import_paths import module_path_to
from ferrule.project.standard_library import PRELUDE, standard_document, standard_names
from ferrule.project.workspace import Workspace
from ferrule.semantic.model.dependencies import import_path
from ferrule.semantic.model.symbols import Module, ModuleSymbol, TypeSymbol, Variant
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
    return module.standard_name or module_path_to(document.path, module.file)


def import_edit(document: Document, path: str, name: str | None) -> Edit:
    """Imports `name` from the module at `path`, or else the module itself."""
    for item, declaration in document.module.imports if name else ():
        if import_path(declaration) == path and declaration.names and not declaration.is_public:
            at = item.start + declaration.names[-1].end
            return Edit(at, at, f", {name}")
    line = f"import {path} {{ {name} }};" if name else f"import {path};"
    return document.source.with_own_line_endings(_new_line(document, line))


class TypeNamer:
    """Names types in one file, and notes the imports that those names need."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._needed: dict[str, str] = {}

    def can_spell(self, symbol: TypeSymbol) -> bool:
        return bool(self._name_in_scope(symbol) or self._path_to_import(symbol))

    def spell(self, symbol: TypeSymbol) -> str:
        name = self._name_in_scope(symbol)
        if name is None and (path := self._path_to_import(symbol)):
            self._needed[symbol.name] = path
        return name or symbol.name

    def spell_error(self, error: Variant) -> str:
        owner = self.spell(error.owner)
        return owner if error.owner.kind == "error" else f"{owner}.{error.name}"

    def imports(self) -> list[Edit]:
        names: defaultdict[str, list[str]] = defaultdict(list)
        for name, path in self._needed.items():
            names[path].append(name)
        return [import_edit(self._document, path, ", ".join(each)) for path, each in names.items()]

    def _name_in_scope(self, symbol: TypeSymbol) -> str | None:
        module = self._document.module
        for table in (module.scope.types, module.prelude.exports.types):
            for name, found in table.entries.items():
                if found is symbol and name.isidentifier():
                    return name
        for name, found in module.scope.values.entries.items():
            if isinstance(found, ModuleSymbol) and _exports(found.module, symbol):
                return f"{name}.{symbol.name}"
        return None

    def _path_to_import(self, symbol: TypeSymbol) -> str | None:
        is_free = symbol.name not in self._document.module.scope.types.entries
        can_import = is_free and _exports(symbol.item.module, symbol)
        return path_of_module(self._document, symbol.item.module) if can_import else None


def _exports(module: Module, symbol: TypeSymbol) -> bool:
    return module.exports.types.entries.get(symbol.name) is symbol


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
