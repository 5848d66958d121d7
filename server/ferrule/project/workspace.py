"""The documents that are checked together.

To *link* a module is to resolve its imports and make its symbols. An edit only marks its document,
and `refresh` then links each marked document with all that import it. An import's *candidates* are
the files that it may mean: `import a;` has `a.fe` and `a/mod.fe`. They are remembered even if they
are missing, so that creating `a.fe` links the importer again.
"""

import os
from collections import defaultdict
from contextlib import suppress

from ferrule.diagnostics.model import Diagnostic
from ferrule.project.discovery import MANIFESTS
from ferrule.project.document import Document
from ferrule.project.file_diagnostics import placed_diagnostics
from ferrule.project.file_io import read_into, stamp_of
from ferrule.project.import_paths import candidate_files, import_roots
from ferrule.project.settings import Level, SettingsFinder
from ferrule.project.standard_library import prelude, standard_document, standard_name_of
from ferrule.semantic.model.dependencies import import_path
from ferrule.semantic.model.symbols import Item, Module
from ferrule.semantic.names.linking import link
from ferrule.source.limits import allow_deep_recursion


class Workspace:
    def __init__(self) -> None:
        allow_deep_recursion()
        self.documents: dict[str, Document] = {}
        self.settings = SettingsFinder()
        # These levels come from the command line, and win over `ferrule.toml`.
        self.levels: dict[str, Level] = {}
        # Where a buffer without a file looks for imports.
        self.default_root: str | None = None
        # Maps each candidate to the files whose imports may mean it.
        self._importers_by_candidate: defaultdict[str, set[str]] = defaultdict(set)

    def load(self, path: str) -> Document:
        """The document at `path`, read from disk unless it is known. Raises `OSError`."""
        path = os.path.realpath(path)
        if path not in self.documents:
            document = self._new_document(path)
            read_into(document)
            self._add(document)
        return self.documents[path]

    def open(self, path: str, text: str) -> Document:
        """A buffer, which hides the file. `path` is a real path, or a URI if there is no file."""
        document = self.documents.get(path) or self._add(self._new_document(path))
        document.is_open = True
        document.set_text(text)
        return document

    def close(self, document: Document) -> None:
        document.is_open, document.stamp = False, None
        self.reload(document.path)

    def reload(self, path: str) -> None:
        """Takes note that the file at the real `path` may have been made, changed or deleted."""
        document = self.documents.get(path)
        if document is None:
            self._relink_importers_of(path)
        elif not document.is_open:
            try:
                read_into(document)
            except OSError:
                del self.documents[path]
                self._relink_importers_of(path)

    def reload_changed_files(self) -> set[str]:
        """Polls the disk, for when no watcher reports changes. Returns the changed paths."""
        closed = [each for each in self.documents.values() if not each.is_open]
        changed = {each.path for each in closed if stamp_of(each.path) != each.stamp}
        awaited = self._importers_by_candidate.keys() - self.documents.keys()
        changed.update(filter(os.path.isfile, awaited))
        for path in changed:
            self.reload(path)
        return changed

    def refresh(self) -> list[Document]:
        """Links what changed. Returns the documents whose diagnostics may differ for it."""
        changed = [document for document in self.documents.values() if document.needs_link]
        if not changed:
            return changed
        known = set(self.documents)
        for document in changed:
            self._resolve_imports(document)
            for module in document.module.imported.entries.values():
                if module.file not in known and module.file in self.documents:
                    known.add(module.file)
                    changed.append(self.documents[module.file])
        affected = self.with_importers(changed)
        for document in affected:
            document.needs_link = False
        link([document.module for document in affected])
        return affected

    def with_importers(self, documents: list[Document]) -> list[Document]:
        """The documents, and those that import them, directly or not."""
        importers: defaultdict[Module, list[Document]] = defaultdict(list)
        for document in self.documents.values():
            for module in document.module.imported.entries.values():
                importers[module].append(document)
        found = dict.fromkeys(documents)
        pending = list(documents)
        while pending:
            for importer in importers[pending.pop().module]:
                if importer not in found:
                    found[importer] = None
                    pending.append(importer)
        return list(found)

    def diagnostics(self, document: Document, items: list[Item] | None = None) -> list[Diagnostic]:
        """The diagnostics of the document, or of some of its items. Call `refresh` first."""
        if os.path.basename(document.path) in MANIFESTS:
            return []
        return placed_diagnostics(
            document, self.levels_for(document), document.module.items if items is None else items
        )

    def levels_for(self, document: Document) -> dict[str, Level]:
        folder = (
            os.path.dirname(document.path) if os.path.isabs(document.path) else self.default_root
        )
        levels = self.settings.for_folder(folder or "").levels
        return {**levels, **self.levels}

    def document_at(self, path: str) -> Document:
        """The document of a symbol's or a related location's file, which may be a standard one."""
        document = self.documents.get(path) or standard_document(standard_name_of(path))
        if document is None:
            raise KeyError(path)
        return document

    def _new_document(self, path: str) -> Document:
        return Document(Module(path, prelude(), standard_name_of(path)))

    def _add(self, document: Document) -> Document:
        self.documents[document.path] = document
        self._relink_importers_of(document.path)
        return document

    def _relink_importers_of(self, path: str) -> None:
        for importer in self._importers_by_candidate.get(path, ()):
            if document := self.documents.get(importer):
                document.needs_link = True

    def _resolve_imports(self, document: Document) -> None:
        imported = document.module.imported.entries
        imported.clear()
        roots = import_roots(document.path) or ([self.default_root] if self.default_root else [])
        for name in dict.fromkeys(import_path(node) for _, node in document.module.imports):
            found = standard_document(name) if name.startswith("std.") else None
            for path in candidate_files(roots, name) if found is None else ():
                self._importers_by_candidate[os.path.realpath(path)].add(document.path)
                with suppress(OSError):
                    found = self.load(path)
                    break
            if found is not None:
                imported[name] = found.module
