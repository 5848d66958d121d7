"""The workspace's folders: loading their files, and following changes on disk."""

import os
import time
import uuid
from collections.abc import Generator
from contextlib import suppress

from lsprotocol import types

from ferrule.lsp.session import Session
from ferrule.lsp.uris import path_of
from ferrule.project.discovery import Discovery
from ferrule.project.settings import FILE_NAME, SettingsFinder

_WATCHED = ("**/*.fe", f"**/{FILE_NAME}", "**/.gitignore")
_FILES_TO_LINK_AT_ONCE = 16
_FILES_WORTH_A_PROGRESS_BAR = 20


def register(session: Session) -> None:
    connection = session.connection

    @connection.handles(types.INITIALIZED)
    def initialized(params: types.InitializedParams) -> None:
        if _can_watch(session):
            watchers = [types.FileSystemWatcher(pattern) for pattern in _WATCHED]
            # A folder that is moved or deleted is reported without its files.
            made_or_deleted = types.WatchKind.Create | types.WatchKind.Delete
            watchers.append(types.FileSystemWatcher("**/*", made_or_deleted))
            options = types.DidChangeWatchedFilesRegistrationOptions(watchers)
            method = types.WORKSPACE_DID_CHANGE_WATCHED_FILES
            registration = types.Registration("ferrule-files", method, options)
            connection.client_register_capability(types.RegistrationParams([registration]))
        _scan_again(session)

    @connection.handles(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)
    def did_change_folders(params: types.DidChangeWorkspaceFoldersParams) -> None:
        for folder in params.event.removed:
            session.uris.folders.pop(path_of(folder.uri), None)
        add_folders(session, [folder.uri for folder in params.event.added])
        _scan_again(session)

    @connection.handles(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    def did_change_files(params: types.DidChangeWatchedFilesParams) -> None:
        paths = {path_of(change.uri) for change in params.changes}
        discovery = Discovery(session.workspace.settings)
        needs_scan = False
        for path in paths:
            if os.path.basename(path) in (FILE_NAME, ".gitignore"):
                _forget_settings(session)
                needs_scan = True
            elif path.endswith(".fe") or path in session.workspace.documents:
                _reload_file(session, discovery, path)
            else:
                needs_scan = needs_scan or _holds_sources(session, discovery, path)
        if needs_scan:
            _reload_changed_files(session)
            _scan_again(session)
        session.refresh()
        for listener in session.on_disk_change:
            listener()


def add_folders(session: Session, uris: list[str]) -> None:
    folders = session.uris.folders
    folders.update({path: uri for uri in uris if os.path.isabs(path := path_of(uri))})
    root = next(iter(folders), None)
    has_src = root is not None and os.path.isdir(os.path.join(root, "src"))
    session.workspace.default_root = os.path.join(root, "src") if root and has_src else root


def notice_changes_on_disk(session: Session) -> None:
    """After a buffer is opened or saved, looks for changes that no file watcher reports."""
    if not _can_watch(session) or not session.uris.folders:
        _reload_changed_files(session)
        if session.workspace.settings.has_changed():
            _forget_settings(session)
            _scan_again(session)
    discovery = Discovery(session.workspace.settings)
    for path in session.versions.keys() - session.members:
        if os.path.isfile(path) and _is_member(session, discovery, path):
            session.members.add(path)


def _can_watch(session: Session) -> bool:
    return bool(session.supports("workspace.did_change_watched_files.dynamic_registration"))


def _is_member(session: Session, discovery: Discovery, path: str) -> bool:
    return any(discovery.includes(folder, path) for folder in session.uris.folders)


def _holds_sources(session: Session, discovery: Discovery, path: str) -> bool:
    if os.path.isdir(path):
        return _is_member(session, discovery, os.path.join(path, "any.fe"))
    inside = os.path.join(path, "")
    return any(each.startswith(inside) for each in session.workspace.documents)


def _reload_file(session: Session, discovery: Discovery, path: str) -> None:
    session.workspace.reload(path)
    session.outdated[path] = None
    session.members.discard(path)
    if _is_member(session, discovery, path):
        _load_member(session, path)


def _reload_changed_files(session: Session) -> None:
    session.outdated.update(dict.fromkeys(session.workspace.reload_changed_files()))


def _forget_settings(session: Session) -> None:
    session.workspace.settings = SettingsFinder()
    session.outdated.update(dict.fromkeys(session.workspace.documents))


def _load_member(session: Session, path: str) -> None:
    with suppress(OSError):
        path = session.workspace.load(path).path
        if path not in session.members:
            session.members.add(path)
            session.outdated[path] = None


def _scan_again(session: Session) -> None:
    while session.loading:
        session.loading.pop().close()
    session.loading.append(_scan(session))


def _scan(session: Session) -> Generator[None, None, None]:
    discovery = Discovery(session.workspace.settings)
    paths = []
    for folder in list(session.uris.folders):
        for path in discovery.source_files(folder):
            paths.append(os.path.realpath(path))
            yield
    session.outdated.update(dict.fromkeys(session.members.difference(paths)))
    session.members.intersection_update(paths)
    unread = [path for path in paths if path not in session.members]
    progress = _Progress(session, len(unread))
    try:
        for done, path in enumerate(unread):
            progress.report(done)
            _load_member(session, path)
            if done % _FILES_TO_LINK_AT_ONCE == 0:
                session.refresh()  # Otherwise the next keystroke would link them all.
            yield
    finally:
        progress.end()


class _Progress:
    def __init__(self, session: Session, total: int) -> None:
        self._connection = session.connection
        self._total = total
        self._token = str(uuid.uuid4())
        self._is_shown = False
        self._reported_at = 0.0
        if total >= _FILES_WORTH_A_PROGRESS_BAR and session.supports("window.work_done_progress"):
            self._is_shown = True
            self._connection.window_work_done_progress_create(
                types.WorkDoneProgressCreateParams(self._token)
            )
            self._send(types.WorkDoneProgressBegin("Loading Ferrule files", percentage=0))

    def report(self, done: int) -> None:
        if self._is_shown and time.monotonic() - self._reported_at > 0.1:
            self._reported_at = time.monotonic()
            message, percentage = f"{done}/{self._total}", 100 * done // self._total
            self._send(types.WorkDoneProgressReport(message=message, percentage=percentage))

    def end(self) -> None:
        if self._is_shown:
            self._send(types.WorkDoneProgressEnd())

    def _send(self, value: object) -> None:
        self._connection.progress(types.ProgressParams(self._token, value))
