"""The server's life: its handshake, and the loop that puts messages before background work."""

import gc
import logging
import os
import sys
from typing import BinaryIO

from lsprotocol import types
from pygls.capabilities import ServerCapabilitiesBuilder
from pygls.io_ import StdoutWriter

from ferrule.lsp import document_sync, requests, workspace_folders
from ferrule.lsp.connection import Connection, log
from ferrule.lsp.diagnostics import Publisher
from ferrule.lsp.inbox import Inbox, Message, document_uri, end_with_process
from ferrule.lsp.session import Session
from ferrule.source.text import ColumnUnit

_UNITS: dict[str, ColumnUnit] = {"utf-8": "utf-8", "utf-32": "utf-32"}


def serve(input: BinaryIO, output: BinaryIO) -> int:
    """Returns the exit status: 0 only if the client asked to shut down first."""
    _configure_process()
    server = Server(Connection(Inbox(input)))
    server.connection.protocol.set_writer(StdoutWriter(output))
    server.run()
    return 0 if server.connection.is_shut_down else 1


class Server:
    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self._session = Session(connection)
        self._publisher = Publisher(self._session)
        # `workspace/diagnostic` needs every file checked, so it waits for the background work.
        self._waiting: list[Message] = []
        connection.handles(types.INITIALIZE)(self._initialize)
        connection.handles(types.SHUTDOWN)(self._shut_down)
        for module in (document_sync, workspace_folders, *requests.MODULES):
            module.register(self._session)

    def run(self) -> None:
        inbox = self.connection.inbox
        while True:
            message = inbox.take(wait=not self._has_work())
            if message is not None and message.get("method") == types.EXIT:
                return
            try:
                if message is None:
                    self._work()
                else:
                    self._receive(message)
            except BrokenPipeError:
                raise
            except Exception as error:
                log.error("background work failed: %r", error)
                log.debug("where it failed", exc_info=True)

    def _receive(self, message: Message) -> None:
        connection, method = self.connection, message.get("method")
        if method == types.WORKSPACE_DIAGNOSTIC and self._has_work():
            self._waiting.append(message)
            return
        if method in (types.SHUTDOWN, types.CANCEL_REQUEST):
            self._answer_waiting(only_cancelled=method == types.CANCEL_REQUEST)
        connection.dispatch(message)
        if connection.is_running and "id" not in message:
            self._publisher.after_notification(document_uri(message))

    def _has_work(self) -> bool:
        return self.connection.is_running and bool(
            self._session.loading or self._waiting or self._publisher.has_work()
        )

    def _work(self) -> None:
        session = self._session
        if session.loading and session.outdated.keys().isdisjoint(session.versions):
            session.load_step()
            return
        session.refresh()
        if self._publisher.has_work():
            self._publisher.step()
        else:
            self._answer_waiting(only_cancelled=False)

    def _answer_waiting(self, only_cancelled: bool) -> None:
        for message in list(self._waiting):
            if not only_cancelled or self.connection.inbox.is_cancelled(message.get("id")):
                self._waiting.remove(message)
                self.connection.dispatch(message)

    def _initialize(self, params: types.InitializeParams) -> types.InitializeResult:
        session, protocol = self._session, self.connection.protocol
        session.capabilities = params.capabilities
        options = params.initialization_options
        session.options = options if isinstance(options, dict) else {}
        encoding = ServerCapabilitiesBuilder.choose_position_encoding(params.capabilities)
        session.unit = _UNITS.get(getattr(encoding, "value", encoding), "utf-16")
        roots = [folder.uri for folder in params.workspace_folders or ()]
        root = params.root_uri or (params.root_path and session.uris.uri_of(params.root_path))
        workspace_folders.add_folders(session, roots or ([root] if root else []))
        end_with_process(params.process_id)
        offered = set(protocol.fm.features)
        self._publisher.client_pulls = _should_pull(session, params.client_info)
        if session.supports("text_document.diagnostic") and not self._publisher.client_pulls:
            offered -= {types.TEXT_DOCUMENT_DIAGNOSTIC, types.WORKSPACE_DIAGNOSTIC}
        capabilities = ServerCapabilitiesBuilder(
            params.capabilities,
            offered,
            protocol.fm.feature_options,
            list(protocol.fm.commands),
            types.TextDocumentSyncKind.Incremental,
            position_encoding=encoding,
        ).build()  # type: ignore[no-untyped-call]
        if not protocol.fm.commands:
            capabilities.execute_command_provider = None
        self.connection.is_initialized = True
        return types.InitializeResult(capabilities, protocol.server_info)

    def _shut_down(self, params: None) -> None:
        self.connection.is_shut_down = True


def _should_pull(session: Session, client: types.ClientInfo | None) -> bool:
    """Neovim 0.11 pulls only for the buffer that was edited, and can't be told to pull again."""
    is_neovim = client is not None and client.name == "Neovim"
    can_refresh = session.supports("workspace.diagnostics.refresh_support")
    return session.supports("text_document.diagnostic") is not None and (
        can_refresh or not is_neovim
    )


def _configure_process() -> None:
    is_debugging = os.environ.get("FERRULE_LOG") == "debug"
    logging.basicConfig(format="%(name)s: %(message)s")
    log.setLevel(logging.DEBUG if is_debugging else logging.WARNING)
    logging.getLogger("pygls").setLevel(logging.WARNING if is_debugging else logging.CRITICAL)
    # The reader must get its turn soon, for background work to yield to a keystroke.
    sys.setswitchinterval(0.001)
    # A full collection walks every tree in the workspace: keep it rare.
    gc.freeze()
    gc.set_threshold(20_000, 20, 50)
