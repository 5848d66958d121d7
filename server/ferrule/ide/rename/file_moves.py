"""Updates imports when files or folders are moved, so that each means the file that it did.

That includes an import of a file that stays, if the move would put another in front of it.
"""

import os
from collections import defaultdict
from collections.abc import Callable
from functools import cache

from ferrule.ide.rename.edits import RESERVED
from ferrule.ide.rename.qualifiers import Respelling, respell_imports
from ferrule.project.document import Document
from ferrule.project.import_paths import import_roots, spellings
from ferrule.project.moves import DiskAfterMoves
from ferrule.project.standard_library import standard_document
from ferrule.project.workspace import Workspace
from ferrule.semantic.model.dependencies import import_path
from ferrule.source.edits import Edit
from ferrule.source.printable import printable
from ferrule.syntax import ast
from ferrule.syntax.parsing import parse_item


def edits_for_moves(
    workspace: Workspace, moves: dict[str, str], warn: Callable[[str], None] = lambda _: None
) -> dict[str, list[Edit]]:
    """`moves` maps old locations to new ones. The edits are by old path: they are made first.

    `warn` is given a sentence for each import that can't be kept.
    """
    disk = DiskAfterMoves(workspace, moves)
    is_folder = cache(disk.is_folder)
    meaning = cache(lambda roots, path: disk.meaning(list(roots), path))
    edits: defaultdict[str, list[Edit]] = defaultdict(list)
    for document in workspace.documents.values():
        module = document.module
        if not module.imports or module.standard_name:
            continue
        is_file = os.path.isabs(document.path)
        locations = disk.locations(document.path, []) if is_file else []
        roots = import_roots(*locations, is_folder=is_folder) if is_file else document.roots
        if not roots:
            continue  # The move overwrites it.
        respellings = []
        for item, node in module.imports:
            written = import_path(node)
            imported = module.imported.entries.get(written)
            if imported is None or imported.standard_name:
                continue
            if (meant := meaning(tuple(roots), written)) == imported.file:
                continue
            spelling = _spelling(disk, document, roots, imported.file)
            if spelling and not _exports_a_keyword(node, spelling):
                respellings.append(Respelling(item, node, spelling))
            else:
                outcome = "will mean another file" if meant else "will find no file"
                name = printable(os.path.basename(document.path))
                warn(f"After this move, `import {written}` in {name} {outcome}.")
        for path, edit in respell_imports(workspace, document, respellings):
            edits[path].append(edit)
    return dict(edits)


def _spelling(disk: DiskAfterMoves, importer: Document, roots: list[str], file: str) -> str | None:
    used = [candidate for candidate, real in importer.candidates.items() if real == file]
    for spelling in spellings(roots, disk.locations(file, used)):
        if disk.meaning(roots, spelling) == file and _can_be_written(spelling):
            return spelling
    return None


def _exports_a_keyword(node: ast.ImportDeclaration, spelling: str) -> bool:
    return node.is_public and node.names is None and spelling.rpartition(".")[2] in RESERVED


def _can_be_written(spelling: str) -> bool:
    """A step may be a keyword, and `std.text` never means a file of the project."""
    parsed = parse_item(f"import {spelling};")
    paths = [
        import_path(each) for each in parsed.declarations if type(each) is ast.ImportDeclaration
    ]
    return paths == [spelling] and not parsed.diagnostics and not standard_document(spelling)
