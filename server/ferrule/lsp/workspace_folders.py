"""The workspace's folders, and the notifications that tell of changes on disk."""

import atexit
import os
from concurrent.futures import Future
from typing import Any

from lsprotocol import types

from ferrule.lsp.disk_sync import DISK_CHANGED, DiskSync
from ferrule.lsp.session import Session
from ferrule.lsp.uris import written_path
from ferrule.project.settings import FILE_NAME

_WATCHED = ("**/*.fe", f"**/{FILE_NAME}", "**/.gitignore")


def register(session: Session) -> None:
    handles = session.connection.handles
    session.disk = disk = DiskSync(session)
    atexit.register(disk.watcher.stop)

    @handles(types.INITIALIZED)
    def initialized(params: types.InitializedParams) -> None:
        if session.supports("workspace.did_change_watched_files.dynamic_registration"):
            _ask_client_to_watch(session, disk)
        disk.scan_soon()

    @handles(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)
    def did_change_folders(params: types.DidChangeWorkspaceFoldersParams) -> None:
        removed = {written_path(folder.uri) for folder in params.event.removed}
        uris = session.uris
        uris.folder_uris = [uri for uri in uris.folder_uris if written_path(uri) not in removed]
        add_folders(session, [folder.uri for folder in params.event.added])
        session.outdated.update(dict.fromkeys(session.members))  # Their URIs may differ.
        disk.start_again()

    @handles(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    def did_change_files(params: types.DidChangeWatchedFilesParams) -> None:
        locations = [session.uris.location(change.uri) for change in params.changes]
        disk.notice(filter(os.path.isabs, locations))

    @handles(DISK_CHANGED)
    def did_change_disk(params: Any) -> None:
        if params.paths:
            disk.notice(params.paths)
        else:
            disk.scan_soon()


def add_folders(session: Session, uris: list[str]) -> None:
    session.uris.folder_uris += uris
    session.resolve_folders()


def _ask_client_to_watch(session: Session, disk: DiskSync) -> None:
    def answered(answer: Future[None]) -> None:
        if answer.cancelled() or answer.exception() is not None:
            disk.client_watches = False
            disk.scan_soon()

    watchers = [types.FileSystemWatcher(pattern) for pattern in _WATCHED]
    # A folder that is moved or deleted is reported without its files.
    made_or_deleted = types.WatchKind.Create | types.WatchKind.Delete
    watchers.append(types.FileSystemWatcher("**/*", made_or_deleted))
    options = types.DidChangeWatchedFilesRegistrationOptions(watchers)
    method = types.WORKSPACE_DID_CHANGE_WATCHED_FILES
    params = types.RegistrationParams([types.Registration("ferrule-files", method, options)])
    disk.client_watches = True
    session.connection.client_register_capability(params).add_done_callback(answered)
