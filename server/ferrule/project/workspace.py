"""The documents that are checked together.

To *link* a module is to resolve its imports and make its symbols. An edit only marks its document,
and `refresh` then links each marked document with all that import it. An import's *candidates* are
the files that it may mean: `import a;` has `a.fe` and `a/mod.fe`. They are remembered even if they
are missing, so that creating `a.fe` links the importer again.
"""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache

from ferrule.diagnostics.model import Diagnostic
from ferrule.project.discovery import MANIFESTS
from ferrule.project.document import Document
from ferrule.project.file_diagnostics import placed_diagnostics
from ferrule.project.file_io import read_into, status_of
from ferrule.project.import_paths import candidate_files, import_roots
from ferrule.project.locations import Locations, real_path
from ferrule.project.settings import Level, Settings, SettingsFinder
from ferrule.project.standard_library import RESERVED, prelude, standard_document, standard_name_of
from ferrule.semantic.model.dependencies import import_path
from ferrule.semantic.model.symbols import Item, Module
from ferrule.semantic.names.linking import link
from ferrule.source.limits import allow_deep_recursion


class Workspace:
    def __init__(self) -> None:
        allow_deep_recursion()
        self.documents: dict[str, Document] = {}
        self.locations = Locations()
        self.settings = SettingsFinder()
        # These levels come from the command line, and win over `ferrule.toml`.
        self.levels: dict[str, Level] = {}
        # Where a buffer without a file looks for imports.
        self.default_root: str | None = None
        # Maps each candidate to the files whose imports may mean it.
        self._importers_by_candidate: defaultdict[str, set[str]] = defaultdict(set)

    def empty_copy(self) -> "Workspace":
        """A workspace without documents, in which imports mean what they do here."""
        copy = Workspace()
        copy.default_root, copy.locations = self.default_root, self.locations.copy()
        return copy

    def load(self, path: str) -> Document:
        """The document at `path`, read from disk unless it is known. Raises `OSError`."""
        path = path if path in self.documents else real_path(path)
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
        document.is_open, document.digest = False, None
        self.reload(document.path)

    def reload(self, path: str) -> bool:
        """Looks again at the real `path`. Returns whether a known file has changed or is gone."""
        document = self.documents.get(path)
        if document is None:
            self._relink_importers_of(path)
        if document is None or document.is_open:
            return False
        with suppress(OSError, ValueError):
            # A link may have taken the file's place, or its name may have changed case.
            if real_path(path) == path:
                return read_into(document)
        self.forget(path)
        return True

    def forget(self, path: str) -> None:
        del self.documents[path]
        self._relink_importers_of(path)

    def relink(self, paths: Iterable[str]) -> None:
        for path in paths:
            if document := self.documents.get(path):
                document.needs_link = True

    def reload_changed_files(self) -> set[str]:
        """Polls the disk. Returns the files that have changed, or whose imports have."""
        return {path for path in self.compare_with_disk() if path}

    def compare_with_disk(self, trusts_times: bool = True) -> Iterator[str | None]:
        """As `reload_changed_files`, with a step for each file: its path if it has changed."""
        moved = self.locations.forget_broken_links()
        self.relink(moved)
        yield from moved
        for path, document in list(self.documents.items()):
            is_same = trusts_times and document.status and document.status == status_of(path)
            is_same = is_same and real_path(path) == path
            yield path if not is_same and self.reload(path) else None
        real_of = cache(real_path)
        for path, document in list(self.documents.items()):
            is_stale = document.roots != self._roots_of(path) or any(
                real_of(candidate) != real or (real not in self.documents and _is_readable(real))
                for candidate, real in document.candidates.items()
            )
            is_news = is_stale and not document.needs_link
            document.needs_link |= is_stale
            yield path if is_news else None

    def refresh(self) -> list[Document]:
        """Links what changed. Returns the documents whose diagnostics may differ for it."""
        pending = [document for document in self.documents.values() if document.needs_link]
        if not pending:
            return pending
        changed: dict[Document, None] = {}
        while pending:
            for document in pending:
                document.needs_link = False
                pending += self._resolve_imports(document)
            changed.update(dict.fromkeys(pending))
            # A file that was just read may be what another's import was missing.
            pending = [document for document in self.documents.values() if document.needs_link]
        affected = self.with_importers(list(changed))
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
        return {**self.settings_of(document.path).levels, **self.levels}

    def settings_of(self, path: str) -> Settings:
        """The settings at the first of the file's locations that has any."""
        if not os.path.isabs(path):
            return self.settings.for_folder(self.default_root or "")
        found = (self.settings.for_folder(os.path.dirname(at)) for at in self.locations.of(path))
        return next((settings for settings in found if settings.folder), Settings())

    def document_at(self, path: str) -> Document:
        """The document of a symbol's or a related location's file, which may be a standard one."""
        document = self.documents.get(path) or standard_document(standard_name_of(path))
        if document is None:
            raise KeyError(path)
        return document

    def _new_document(self, path: str) -> Document:
        return Document(Module(path, prelude(), standard_name_of(path)), self.locations)

    def _add(self, document: Document) -> Document:
        self.documents[document.path] = document
        self._relink_importers_of(document.path)
        return document

    def _relink_importers_of(self, path: str) -> None:
        for importer in self._importers_by_candidate.get(path, ()):
            if (document := self.documents.get(importer)) and path in document.candidates.values():
                document.needs_link = True

    def _roots_of(self, path: str) -> list[str]:
        roots = import_roots(*self.locations.of(path))
        return roots or ([self.default_root] if self.default_root else [])

    def _resolve_imports(self, document: Document) -> list[Document]:
        """Returns the documents that it read or found a location for, whose imports are next."""
        imported = document.module.imported.entries
        imported.clear()
        document.roots, document.candidates = self._roots_of(document.path), {}
        following = []
        for name in dict.fromkeys(import_path(node) for _, node in document.module.imports):
            found = standard_document(name) if name in RESERVED else None
            for path in candidate_files(document.roots, name) if found is None else ():
                real = real_path(path)
                is_new = real not in self.documents
                with suppress(OSError):
                    found = self.load(real)
                document.candidates[path] = real
                self._importers_by_candidate[real].add(document.path)
                if found is not None:
                    if self.locations.reach(real, path, document.roots) or is_new:
                        following.append(found)
                    break
            if found is None and name.startswith("std."):
                found = standard_document(name)
            if found is not None:
                imported[name] = found.module
        return following


def _is_readable(path: str) -> bool:
    return os.path.isfile(path) and os.access(path, os.R_OK)
