"""Every mention of a name, across files. Only items whose text holds the name are checked."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from ferrule.ide.occurrences import Occurrence, Target, occurrences_in, target_of
from ferrule.project.document import Document, analyse
from ferrule.project.workspace import Workspace
from ferrule.semantic.model.symbols import Item, Local, Module, Symbol, TypeParameter
from ferrule.syntax import ast

_WITHIN_ITEM = (Local, TypeParameter)


class Reference(NamedTuple):
    item: Item
    occurrence: Occurrence


def references(workspace: Workspace, target: Target) -> Iterator[Reference]:
    if isinstance(target, _WITHIN_ITEM):
        yield from references_in(target.item.module, target)
        return
    for document in documents_seeing(workspace, target):
        yield from references_in(document.module, target)


def references_in(module: Module, target: Target) -> Iterator[Reference]:
    wanted = identity(target)
    spellings = spellings_of(module, target)
    items = (
        [target.item] if isinstance(target, _WITHIN_ITEM) else items_mentioning(module, spellings)
    )
    for item in items:
        for occurrence in occurrences_in(analyse(item), spellings=spellings):
            if occurrence.target and identity(occurrence.target) == wanted:
                yield Reference(item, occurrence)


def items_mentioning(module: Module, words: Collection[str]) -> list[Item]:
    found = {item: None for word in words for item in module.items if word in item.parsed.text}
    return sorted(found, key=lambda item: item.start)


def identity(target: Target) -> object:
    """Identifies a symbol by position, as a standard file open in the editor has its own copies."""
    if isinstance(target, Symbol):
        return target.item.file, target.item.start + target.start
    return target.file if isinstance(target, Module) else target


def documents_seeing(workspace: Workspace, target: Target) -> list[Document]:
    """The documents that may use `target`. Indirect importers count, as they can reach fields."""
    module = target.item.module if isinstance(target, Symbol) else target
    if isinstance(module, Module) and not module.standard_name:
        return workspace.with_importers([workspace.documents[module.file]])
    documents = list(workspace.documents.values())
    if isinstance(module, Module) and module.file not in workspace.documents:
        documents.append(workspace.document_at(module.file))
    return documents


def imported_names(module: Module, target: Target) -> list[ast.ImportedName]:
    """The entries of the module's imports that bring `target` in."""
    wanted = identity(target)
    return [
        entry
        for item, declaration in module.imports
        for entry in declaration.names or ()
        if (symbol := analyse(item).definitions.get(entry.name))
        and (found := target_of(symbol))
        and identity(found) == wanted
    ]


def with_imported(modules: list[Module]) -> list[Module]:
    """The modules, and those that they import, directly or not. The nearest come first."""
    found = list(modules)
    seen = set(found)
    for module in found:
        unseen = [each for each in module.imported.entries.values() if each not in seen]
        seen.update(unseen)
        found += dict.fromkeys(unseen)
    return found


def spellings_of(module: Module, target: Target) -> set[str]:
    """The target's own name, and the names under which imports may bring it to this module."""
    nearby = [module, *module.imported.entries.values()]
    if isinstance(target, Module):
        paths = [path for each in nearby for path in each.imported.entries]
        spellings = {path.rpartition(".")[2] for path in paths}
    else:
        spellings = {target.name}
    if not isinstance(target, _WITHIN_ITEM):
        for each in nearby:
            for entry in imported_names(each, target):
                spellings.update([entry.name.text, (entry.alias or entry.name).text])
    return spellings
