"""What every handler needs: the workspace, the client's abilities, and positions both ways."""

from collections import deque
from collections.abc import Callable, Generator
from typing import Any

from lsprotocol import types

from ferrule.lsp.connection import Connection
from ferrule.lsp.uris import Uris, path_of
from ferrule.project.document import Document
from ferrule.project.workspace import Workspace
from ferrule.source.edits import Edit
from ferrule.source.text import ColumnUnit


class Session:
    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self.workspace = Workspace()
        self.uris = Uris()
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

    def refresh(self) -> None:
        for document in self.workspace.refresh():
            self.outdated[document.path] = None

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
