"""What every handler needs: the workspace, the client's abilities, and positions both ways."""

import os
from collections import deque
from collections.abc import Callable, Generator
from typing import Any, Protocol

from lsprotocol import types

from ferrule.lsp.connection import Connection
from ferrule.lsp.uris import Uris, path_of
from ferrule.project.discovery import Discovery
from ferrule.project.document import Document
from ferrule.project.workspace import Workspace
from ferrule.source.edits import Edit
from ferrule.source.text import ColumnUnit


class Disk(Protocol):
    """What handlers ask of `disk_sync.py`, which is built on the session."""

    client_watches: bool

    def scan_soon(self) -> None: ...

    def catch_up(self, new_files: bool = True) -> None: ...


class Session:
    disk: Disk

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self.workspace = Workspace()
        self.uris = Uris(self.workspace.locations)
        self.capabilities = types.ClientCapabilities()
        self.options: dict[str, Any] = {}
        self.unit: ColumnUnit = "utf-16"
        self.buffers: dict[str, Document] = {}
        """The open documents, by URI."""
        self.versions: dict[str, int] = {}
        """The version of each open document, by path."""
        self.members: set[str] = set()
        """The paths of the source files in the workspace's folders."""
        self.outdated: dict[str, None] = {}
        """The paths whose diagnostics the client may not have."""
        self.loading: deque[Generator[None, None, None]] = deque()
        """The scans of the workspace that are under way. Each step reads one file."""
        self.chores: dict[object, Generator[None, None, None]] = {}
        """What requests have left to do, by a key of their own. It runs when no message waits."""
        self.on_disk_change: list[Callable[[], None]] = []
        """These are called once watched files have been read again and linked."""
        self.on_link: list[Callable[[list[str]], None]] = []
        """These are called with the paths of the documents that were just linked."""

    def supports(self, capability: str) -> Any:
        """A client capability by its dotted name, such as `workspace.apply_edit`, or None."""
        value: Any = self.capabilities
        for name in capability.split("."):
            value = getattr(value, name, None)
        return value

    def document(self, uri: str) -> Document | None:
        """The open buffer, else the file on disk, with the workspace linked and ready to ask."""
        document = self.buffers.get(uri)
        if document is None:
            try:
                document = self.workspace.load(path_of(uri))
            except (OSError, ValueError):
                return None
            if not document.is_open:
                self.uris.remember(document.path, uri)
        self.refresh()
        return document

    def open_buffer(self, uri: str, text: str, version: int) -> None:
        real = path = path_of(uri)
        if uri in self.buffers:
            path = self.buffers[uri].path
        elif path in self.versions:
            # One file under two names is two buffers, each with its own text.
            path = f"{path} ({hash(uri)})"
        self.uris.opened_as.setdefault(uri, real)
        self.uris.remember(path, uri)
        self.buffers[uri] = self.workspace.open(path, text)
        self.versions[path] = version
        self.outdated[path] = None
        if path == real and self.workspace.locations.reach(real, self.uris.location(uri)):
            self.workspace.relink([path])

    def close_buffer(self, uri: str) -> None:
        if document := self.buffers.pop(uri, None):
            del self.versions[document.path], self.uris.opened_as[uri]
            self.workspace.close(document)
            self.outdated[document.path] = None

    def is_excluded(self, path: str) -> bool:
        """Whether `ferrule.toml` excludes the file at one of its locations."""
        if path in self.members or not os.path.isabs(path):
            return False
        discovery = Discovery(self.workspace.settings)
        return any(map(discovery.is_excluded, self.workspace.locations.of(path)))

    def resolve_folders(self) -> None:
        """Finds the workspace's folders on disk. A link on the way to one may have changed."""
        paths = {path_of(uri): uri for uri in self.uris.folder_uris}
        self.uris.folders = {path: uri for path, uri in paths.items() if os.path.isabs(path)}
        root = next(iter(self.uris.folders), None)
        has_src = root is not None and os.path.isdir(os.path.join(root, "src"))
        self.workspace.default_root = os.path.join(root, "src") if root and has_src else root

    def refresh(self) -> None:
        if linked := [document.path for document in self.workspace.refresh()]:
            self.outdated.update(dict.fromkeys(linked))
            for listener in self.on_link:
                listener(linked)

    def finish_loading(self) -> None:
        """Reads the rest of the workspace, for a request such as rename that needs every file."""
        while self.loading:
            self.connection.stop_if_cancelled()
            self.load_step()
        self.refresh()

    def load_step(self) -> None:
        try:
            next(self.loading[0])
        except StopIteration:
            self.loading.popleft()

    def offset(self, document: Document, position: types.Position) -> int:
        return document.source.offset(position.line, position.character, self.unit)

    def span(self, document: Document, range: types.Range) -> tuple[int, int]:
        start, end = self.offset(document, range.start), self.offset(document, range.end)
        return min(start, end), max(start, end)

    def position(self, document: Document, offset: int) -> types.Position:
        return types.Position(*document.source.position(offset, self.unit))

    def range(self, document: Document, start: int, end: int) -> types.Range:
        return types.Range(self.position(document, start), self.position(document, end))

    def location(self, path: str, start: int, end: int) -> types.Location:
        range = self.range(self.workspace.document_at(path), start, end)
        return types.Location(self.uris.uri_of(path), range)

    def text_edit(self, document: Document, edit: Edit) -> types.TextEdit:
        return types.TextEdit(self.range(document, edit.start, edit.end), edit.text)

    def workspace_edit(self, edits: dict[str, list[Edit]]) -> types.WorkspaceEdit:
        """`edits` are by path. They carry each document's version, where the client checks it."""
        changes = {
            path: [self.text_edit(self.workspace.document_at(path), edit) for edit in each]
            for path, each in edits.items()
        }
        if not self.supports("workspace.workspace_edit.document_changes"):
            return types.WorkspaceEdit({self.uris.uri_of(path): changes[path] for path in changes})
        versioned = [types.TextDocumentEdit(self.identifier(at), changes[at]) for at in changes]
        return types.WorkspaceEdit(document_changes=versioned)

    def identifier(self, path: str) -> types.OptionalVersionedTextDocumentIdentifier:
        uri, version = self.uris.uri_of(path), self.versions.get(path)
        return types.OptionalVersionedTextDocumentIdentifier(uri=uri, version=version)
