"""Keeps the workspace in step with the disk.

An event is only a hint. The files that it names are read at once, and unless it was a plain write
to a known file, a *scan* follows: it lists the folders as `ferrule check` would, and compares all
that the workspace holds with the disk. So no outcome depends on which events came, or in what
order. A scan runs in small steps between messages, and ends by telling the watcher what to watch.
"""

import os
import time
from collections.abc import Generator, Iterable, Iterator
from contextlib import suppress

from ferrule.ide.references import with_imported
from ferrule.lsp.progress import Progress
from ferrule.lsp.session import Session
from ferrule.lsp.uris import path_of, written_path
from ferrule.lsp.watcher import Watcher, watched_for
from ferrule.project.discovery import Discovery
from ferrule.project.locations import Locations, folders_above, is_within, real_path
from ferrule.project.settings import FILE_NAME, SettingsFinder

DISK_CHANGED = "ferrule/diskChanged"
"""The notification that the watcher's thread posts to the server's own loop."""

_RULES = (FILE_NAME, ".gitignore", ".git")
_FILES_TO_LINK_AT_ONCE = 16

Steps = Generator[None, None, None]


class DiskSync:
    def __init__(self, session: Session) -> None:
        self._session = session
        self.client_watches = False
        self.watcher = Watcher(self._post)
        # What the last scan looked at, besides source files.
        self._entered: set[str] = set()
        self._ignore_files: set[str] = set()
        # The names of the folders and links that matter, as a deleted one can't be examined.
        self._names: set[str] = set()
        self._candidates: set[str] = set()
        self._is_scan_queued = False
        session.on_link.append(self._watch_new_imports)

    def notice(self, paths: Iterable[str]) -> None:
        """Takes note that something may have happened at each path, which may be a link."""
        session, documents = self._session, self._session.workspace.documents
        for path in paths:
            name = os.path.basename(path)
            if name.endswith(".fe") or path in documents:
                real = real_path(path)
                if session.workspace.reload(real):
                    session.outdated[real] = None
                if real != path or real not in session.members or not os.path.isfile(real):
                    self.scan_soon()
            elif name in _RULES or name in self._names or os.path.isdir(path):
                self.scan_soon()
        self._tell_listeners()

    def scan_soon(self) -> None:
        """A scan that is under way goes on, so that a stream of events can't starve it."""
        if not self._is_scan_queued:
            self._is_scan_queued = True
            self._session.loading.append(self._scan(trusts_times=True))

    def start_again(self, trusts_times: bool = True) -> None:
        while self._session.loading:
            self._session.loading.pop().close()
        self._is_scan_queued = True
        self._session.loading.append(self._scan(trusts_times))

    def catch_up(self, new_files: bool = True) -> None:
        """Reads the disk now, for an edit: events come late, and a closed file has no version."""
        if new_files:
            self.start_again(trusts_times=False)
            self._session.finish_loading()
        else:
            for _ in self._compare(trusts_times=True):
                self._session.connection.stop_if_cancelled()
            self._tell_listeners()

    def _post(self, paths: list[str]) -> None:
        self._session.connection.inbox.post({"method": DISK_CHANGED, "params": {"paths": paths}})

    def _scan(self, trusts_times: bool) -> Steps:
        self._is_scan_queued = False
        session, workspace = self._session, self._session.workspace
        started = time.thread_time()
        if workspace.settings.has_changed():
            workspace.settings = SettingsFinder()
            session.outdated.update(dict.fromkeys(workspace.documents))
        folders = session.uris.folders
        session.resolve_folders()
        if session.uris.folders != folders:
            session.outdated.update(dict.fromkeys(session.members))  # Their URIs may differ.
        discovery, listing = Discovery(workspace.settings), Locations()
        paths: dict[str, None] = {}
        for folder in list(session.uris.folders):
            for path in discovery.source_files(folder):
                paths[listing.add(path)] = None
                yield
        self._entered, self._ignore_files = set(discovery.entered), set(discovery.consulted)
        workspace.relink(workspace.locations.list_as(listing))
        self._follow_links_of_buffers()
        yield from self._compare(trusts_times)
        self.watcher.scan_seconds = time.thread_time() - started
        gone = {path for path in session.members if path not in paths}
        session.members -= gone | (session.members - workspace.documents.keys())
        session.outdated.update(dict.fromkeys(gone))
        yield from self._load([path for path in paths if path not in session.members])
        self._forget_unused_documents()
        self._tell_listeners()
        yield
        self._update_watcher()

    def _compare(self, trusts_times: bool) -> Iterator[None]:
        session, workspace = self._session, self._session.workspace
        changed = []
        for path in workspace.compare_with_disk(trusts_times):
            if path is not None:
                session.outdated[path] = None
                changed.append(path)
            yield
        # An importer's related locations may have moved.
        documents = [workspace.documents[path] for path in changed if path in workspace.documents]
        for document in workspace.with_importers(documents) if documents else ():
            session.outdated[document.path] = None

    def _load(self, paths: list[str]) -> Steps:
        session = self._session
        progress = Progress(session, len(paths))
        try:
            for done, path in enumerate(paths):
                progress.report(done)
                with suppress(OSError):
                    session.members.add(session.workspace.load(path).path)
                    session.outdated[path] = None
                if done % _FILES_TO_LINK_AT_ONCE == 0:
                    session.refresh()  # Otherwise the next keystroke would link them all.
                yield
        finally:
            progress.end()

    def _follow_links_of_buffers(self) -> None:
        """A buffer stands for the file that its URI means now."""
        session = self._session
        for uri, document in list(session.buffers.items()):
            if session.uris.opened_as[uri] != path_of(uri):
                text, version = document.text, session.versions[document.path]
                session.close_buffer(uri)
                session.open_buffer(uri, text, version)
        for path in session.uris.forget_stale_spellings():
            session.outdated[path] = None

    def _forget_unused_documents(self) -> None:
        session, documents = self._session, self._session.workspace.documents
        session.refresh()
        wanted = (session.members | session.versions.keys()) & documents.keys()
        used = {each.file for each in with_imported([documents[path].module for path in wanted])}
        for path in documents.keys() - used:
            del documents[path]

    def _tell_listeners(self) -> None:
        self._session.refresh()
        for listener in self._session.on_disk_change:
            listener()

    def _watch_new_imports(self, linked: Iterable[str]) -> None:
        documents = self._session.workspace.documents
        if not self._session.loading and any(
            not self._candidates.issuperset(documents[path].candidates) for path in linked
        ):
            self._session.loading.append(self._update_watcher_later())

    def _update_watcher_later(self) -> Steps:
        yield
        self._update_watcher()

    def _update_watcher(self) -> None:
        session, workspace = self._session, self._session.workspace
        documents = [each for each in workspace.documents.values() if os.path.isabs(each.path)]
        candidates = {
            candidate: real
            for each in workspace.documents.values()
            for candidate, real in each.candidates.items()
        }
        self._candidates = set(candidates)
        links = workspace.locations.links()
        links |= {
            session.uris.location(uri) for uri in session.buffers
        } - workspace.documents.keys()
        links |= {candidate for candidate, real in candidates.items() if candidate != real}
        links = set(filter(os.path.isabs, links))
        files = {each.path for each in documents} | set(candidates.values())
        holders = self._entered | set(map(os.path.dirname, files | links))
        above = holders.union(*map(folders_above, holders))
        self._names = set(map(os.path.basename, above))

        def is_outside(path: str) -> bool:
            return not any(is_within(path, folder) for folder in session.uris.folders)

        def is_ours(path: str) -> bool:
            return not self.client_watches or is_outside(path)

        folders = set(map(real_path, self._entered))
        probes = links | set(filter(os.path.isabs, map(written_path, session.uris.folder_uris)))
        probes |= {each for each in self._entered if each not in folders}
        probes |= {
            each for each in self._ignore_files if os.path.dirname(each) not in self._entered
        }
        for folder in above - self._entered:
            if is_ours(folder):
                probes |= {os.path.join(folder, FILE_NAME), os.path.join(folder, "src")}
        # A listed folder's watch tells of the folders that are made in it.
        unseen = {
            parent
            for parent in set(map(os.path.dirname, files)) - folders
            if is_ours(parent) and not _is_missing_from(folders, parent)
        }
        files = {file for file in files if os.path.dirname(file) in unseen}
        self.watcher.watch(watched_for(set(filter(is_ours, folders)), files, probes))


def _is_missing_from(folders: set[str], folder: str) -> bool:
    """Whether `folder` doesn't exist, and making it would start in one of the `folders`."""
    nearest = next(filter(os.path.isdir, [folder, *folders_above(folder)]), folder)
    return nearest != folder and nearest in folders
