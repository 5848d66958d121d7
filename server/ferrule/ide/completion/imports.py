"""Modules and their names within an `import`, and names that an import would bring."""

import os
import re
from contextlib import suppress
from functools import partial

from ferrule.ide.completion.suggestion_list import Suggestion, Suggestions, Tier, Use
from ferrule.ide.declaration_text import module_documentation
from ferrule.ide.import_edits import import_edit, importable_modules, path_of_module
from ferrule.project.discovery import MANIFESTS
from ferrule.project.import_paths import candidate_files
from ferrule.project.locations import real_path
from ferrule.project.standard_library import standard_document
from ferrule.semantic.model.symbols import Module, Symbol

_SHORTEST_QUERY = 2
_IMPORT = re.compile(r"(?:^|[;}\n])\s*(?:pub\s+)?import\s+([\w.]*)\s*(\{[\w\s,]*)?$")


def add_within_import(found: Suggestions) -> bool:
    """If the cursor is in an import, adds what may stand there and returns True."""
    cursor = found.cursor
    start = cursor.word[0]
    statement = _IMPORT.search(cursor.code, 0, start) if "import" in cursor.code else None
    if statement is None:
        return False
    path = cursor.text[slice(*statement.span(1))]
    if statement[2] is None:
        if not path or path.endswith("."):
            _add_modules(found, path)
    elif re.search(r"[{,]\s*$", statement[2]):
        listed = cursor.text[statement.start(2) : start] + cursor.text[cursor.word[1] :]
        _add_exports(found, path, set(re.findall(r"\w+", listed.partition("}")[0])))
    elif not re.search(r"\bas\b[\w\s]*$", statement[2]):
        found.add(Tier.KEYWORD, Suggestion("as", "keyword", "as "))
    return True


def add_unimported(found: Suggestions, use: Use) -> None:
    """Public names of other modules, and `std`'s modules, each with the edit that imports it."""
    typed = found.query.text.lower()
    if len(typed) < _SHORTEST_QUERY:
        found.depends_on_query = True
        return
    scopes = (found.module.scope, found.module.prelude.exports)
    tables = [table.entries for scope in scopes for table in (scope.values, scope.types)]
    for module in importable_modules(found.workspace, found.document):
        exports = module.exports
        offered: dict[str, Symbol | None] = {**exports.types.entries}
        offered |= exports.values.entries if use != "type" else {}
        offered |= {module.standard_name.removeprefix("std."): None}
        for key, symbol in offered.items():
            if not key.lower().startswith(typed) or "." in key or any(key in t for t in tables):
                continue
            if path := path_of_module(found.document, module):
                make = partial(_with_import, found, path, key, symbol, use)
                found.add_lazily(Tier.UNIMPORTED, key, make)


def _with_import(
    found: Suggestions, path: str, name: str, symbol: Symbol | None, use: Use
) -> Suggestion:
    suggestion = found.for_symbol(name, symbol, use) if symbol else Suggestion(name, "module")
    edit = import_edit(found.document, path, name if symbol else None)
    detail = f"{suggestion.detail} (import {path})".lstrip()
    return suggestion._replace(detail=detail, edits=(edit,))


def _add_modules(found: Suggestions, prefix: str) -> None:
    """The next step of a path, from the known modules and from the folders on disk."""
    steps: dict[str, str] = {}
    for module in importable_modules(found.workspace, found.document):
        path = path_of_module(found.document, module)
        if path and path.startswith(prefix):
            step, dot, _ = path.removeprefix(prefix).partition(".")
            steps[step] = steps.get(step) or ("" if dot else module_documentation(module))
    for root in found.document.roots:
        with suppress(OSError), os.scandir(os.path.join(root, *prefix.split("."))) as entries:
            for entry in entries:
                is_source = entry.name.endswith(".fe") and entry.name not in (*MANIFESTS, "mod.fe")
                if entry.path != found.module.file and (is_source or _holds_sources(entry)):
                    steps.setdefault(entry.name.removesuffix(".fe"), "")
    for step, documentation in sorted(steps.items()):
        if step.isidentifier():
            found.add(Tier.DECLARED, Suggestion(step, "module", documentation=documentation))


def _holds_sources(entry: os.DirEntry[str]) -> bool:
    with suppress(OSError):
        return any(name.endswith(".fe") for name in os.listdir(entry))
    return False


def _add_exports(found: Suggestions, path: str, listed: set[str]) -> None:
    module = _module_at(found, path)
    if module is None:
        return
    exports = module.exports
    for key, symbol in (exports.types.entries | exports.values.entries).items():
        if key not in listed and "." not in key:
            found.add_symbol(Tier.DECLARED, key, symbol, "name")


def _module_at(found: Suggestions, path: str) -> Module | None:
    """Looks the module up by path, as a half-typed import may not have been linked."""
    document = standard_document(path)
    for file in candidate_files(found.document.roots, path):
        document = document or found.workspace.documents.get(real_path(file))
    return document.module if document else None
