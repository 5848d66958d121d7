"""Gives imports new paths. `import a.b;` names its module `b`, so each `b.f()` must follow.

If the new name is taken or a keyword, the import lists what is used instead. With a variable called
`core`, `import lib;` and `lib.one()` become `import core { one };` and `one()`.
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ferrule.ide.occurrences import Occurrence, occurrences_in
from ferrule.ide.references import items_mentioning
from ferrule.ide.rename.edits import RESERVED
from ferrule.project.document import Document, analyse
from ferrule.project.workspace import Workspace
from ferrule.semantic.model.dependencies import import_path
from ferrule.semantic.model.symbols import Item, Local, Module, TypeParameter
from ferrule.source.edits import Edit
from ferrule.syntax import ast


class Respelling(NamedTuple):
    item: Item
    node: ast.ImportDeclaration
    path: str


class _Use(NamedTuple):
    item: Item
    qualifier: ast.Name
    member: ast.Name | None


def respell_imports(
    workspace: Workspace, document: Document, respellings: list[Respelling]
) -> Iterator[tuple[str, Edit]]:
    """Each edit with its file, as other files use a module that this one re-exports."""
    module = document.module
    vacated = {each.node.path[-1].text for each in respellings if each.node.names is None}
    vacated -= {each.node.path[-1].text for each in respellings if _keeps_its_name(each)}
    claimed: set[str] = set()
    for respelling in respellings:
        item, node, path = respelling
        old, new = node.path[-1].text, path.rpartition(".")[2]
        edits: list[Edit] = []
        if node.names is None and not _keeps_its_name(respelling):
            uses = _uses(module, module.imported.entries[import_path(node)], old)
            is_taken = new in claimed or new in RESERVED or _is_taken(module, new, uses, vacated)
            if is_taken and not node.is_public and all(use.member for use in uses):
                names, edits = _unqualified(document, uses, claimed)
                path += f" {{ {', '.join(names)} }}" if names else " {}"
            else:
                claimed.add(new)
                edits = [_replaced(use.item, use.qualifier, new) for use in uses]
                if node.is_public:
                    yield from _reexported_uses(workspace, document, node, new)
        edits.append(Edit(item.start + node.path[0].start, item.start + node.path[-1].end, path))
        yield from ((document.path, edit) for edit in edits)


def _keeps_its_name(respelling: Respelling) -> bool:
    return respelling.node.path[-1].text == respelling.path.rpartition(".")[2]


def _uses(module: Module, imported: Module, name: str) -> list[_Use]:
    return [
        _Use(item, each.name, after.name if after and _are_joined(item, each, after) else None)
        for item in items_mentioning(module, [name])
        for before, each, after in _with_neighbours(item)
        if each.name.text == name and each.target is imported and each.role != "import"
        if not (before and _are_joined(item, before, each))
    ]


def _with_neighbours(
    item: Item,
) -> Iterator[tuple[Occurrence | None, Occurrence, Occurrence | None]]:
    names = occurrences_in(analyse(item))
    return zip([None, *names], names, [*names[1:], None], strict=False)


def _are_joined(item: Item, first: Occurrence, second: Occurrence) -> bool:
    return item.parsed.text[first.name.end : second.name.start].strip() == "."


def _is_taken(module: Module, name: str, uses: list[_Use], vacated: set[str]) -> bool:
    """Whether a module of this name would clash, hide something, or be hidden at a use."""
    scope = module.scope
    tables = (scope.values, scope.types, scope.variants)
    if name not in vacated and any(name in table.entries for table in tables):
        return True
    builtin = module.prelude.exports
    is_builtin = any(name in each.entries for each in (builtin.values, builtin.types))
    using = {use.item for use in uses}
    return any(
        item in using if isinstance(each.target, Local | TypeParameter) else is_builtin
        for item in items_mentioning(module, [name])
        for each in occurrences_in(analyse(item), spellings={name})
    )


def _unqualified(
    document: Document, uses: list[_Use], claimed: set[str]
) -> tuple[list[str], list[Edit]]:
    """The entries of an import's list, and the edits that use them."""
    module = document.module
    names: dict[str, str] = {}
    edits = []
    for item, qualifier, member in uses:
        assert member is not None
        if member.text not in names:
            name = member.text
            if name in claimed or _is_taken(module, name, uses, set()):
                prefix = qualifier.text.capitalize() if name[0].isupper() else f"{qualifier.text}_"
                name = prefix + name
                while name in claimed or re.search(rf"\b{name}\b", document.text):
                    name += "_"
            names[member.text] = name
            claimed.add(name)
        start, end = item.start + qualifier.start, item.start + member.end
        edits.append(Edit(start, end, names[member.text]))
    return [old if old == new else f"{old} as {new}" for old, new in names.items()], edits


def _reexported_uses(
    workspace: Workspace, exporter: Document, node: ast.ImportDeclaration, new: str
) -> Iterator[tuple[str, Edit]]:
    """After `pub import old;` in `a.fe`, others may say `a.old.f()` or `import a { old };`."""
    old = node.path[-1].text
    for document in workspace.with_importers([exporter]):
        module = document.module
        for item, declaration in module.imports:
            if module.imported.entries.get(import_path(declaration)) is exporter.module:
                for entry in declaration.names or ():
                    if entry.name.text == old:
                        text = new if entry.alias else f"{new} as {old}"
                        yield document.path, _replaced(item, entry.name, text)
        for item in items_mentioning(module, [old]):
            for before, each in pairwise(occurrences_in(analyse(item))):
                is_member = before.target is exporter.module and _are_joined(item, before, each)
                if is_member and each.name.text == old and each.role != "import":
                    yield document.path, _replaced(item, each.name, new)


def _replaced(item: Item, name: ast.Name, text: str) -> Edit:
    return Edit(item.start + name.start, item.start + name.end, text)
