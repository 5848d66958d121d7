"""Updates imports when files or folders are moved."""

import os

from ferrule.ide.occurrences import occurrences_in
from ferrule.ide.references import references_in
from ferrule.project.document import analyse
from ferrule.project.import_paths import candidate_files, import_roots, module_path_to
from ferrule.project.workspace import Workspace
from ferrule.semantic.model.dependencies import import_path
from ferrule.semantic.model.symbols import Module
from ferrule.source.edits import Edit


def edits_for_moves(workspace: Workspace, moves: dict[str, str]) -> dict[str, list[Edit]]:
    """`moves` maps old paths to new ones. The edits are by old path: they are made first."""

    def moved(path: str) -> str:
        for old, new in moves.items():
            if path == old or path.startswith(os.path.join(old, "")):
                return new + path.removeprefix(old)
        return path

    edits: dict[str, list[Edit]] = {}
    for path, document in workspace.documents.items():
        module = document.module
        for item, node in module.imports:
            imported = module.imported.entries.get(import_path(node))
            if imported is None or imported.standard_name:
                continue
            importer, file = moved(path), moved(imported.file)
            is_unmoved = (importer, file) == (path, imported.file)
            if is_unmoved or file in candidate_files(import_roots(importer), import_path(node)):
                continue
            if file.endswith(".fe") and (spelling := module_path_to(importer, file)):
                start, end = item.start + node.path[0].start, item.start + node.path[-1].end
                edits.setdefault(path, []).append(Edit(start, end, spelling))
                if node.names is None:
                    edits[path] += _qualifiers(module, imported, spelling.rpartition(".")[2])
    return edits


def _qualifiers(module: Module, imported: Module, new: str) -> list[Edit]:
    """Renames the `b` of each `b.f()`, unless `new` is taken: an error is better than capture."""
    for item in module.items:
        names = occurrences_in(analyse(item)) if new in item.parsed.text else []
        if any(each.name.text == new and each.role != "import" for each in names):
            return []
    return [
        Edit(item.start + occurrence.name.start, item.start + occurrence.name.end, new)
        for item, occurrence in references_in(module, imported)
        if occurrence.role != "import"
    ]
