"""The server's life: its handshake, and the loop that puts messages before background work."""

import logging
import os
import sys
from typing import BinaryIO

from lsprotocol import types
from pygls.capabilities import ServerCapabilitiesBuilder
from pygls.io_ import StdoutWriter

from ferrule.coverage.effort import PATIENCE, Hurry, working_with
from ferrule.lsp import document_sync, requests, workspace_folders
from ferrule.lsp.capabilities import fit_server_capabilities
from ferrule.lsp.connection import Connection, log
from ferrule.lsp.diagnostics import Publisher
from ferrule.lsp.garbage import SECONDS_OF_REST, Collector
from ferrule.lsp.inbox import Inbox, Message, document_uri
from ferrule.lsp.prover import ProofNews, Prover
from ferrule.lsp.session import Session
from ferrule.lsp.warm_up import warm_up
from ferrule.semantic.model.symbols import Item
from ferrule.source.text import ColumnUnit
from ferrule.transport import end_with_process

_UNITS: dict[str, ColumnUnit] = {"utf-8": "utf-8", "utf-32": "utf-32"}

# The edits that these return rest on verdicts, so they wait for any proof that they need.
_NEED_VERDICTS = (
    types.TEXT_DOCUMENT_RENAME,
    types.WORKSPACE_WILL_RENAME_FILES,
    types.CODE_ACTION_RESOLVE,
)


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
        self._prover = Prover(connection.inbox)
        # The pulls of diagnostics that wait for the background work.
        self._waiting: list[Message] = []
        connection.handles(types.INITIALIZE)(self._initialize)
        connection.handles(types.SHUTDOWN)(self._shut_down)
        for module in (document_sync, workspace_folders, *requests.MODULES):
            module.register(self._session)
        warm_up(connection)
        self._collector = Collector()

    def run(self) -> None:
        while True:
            try:
                with working_with(Hurry()):
                    message = self._next_message()
                    if message is None:
                        self._work()
                    elif message.get("method") == types.EXIT:
                        return
                    else:
                        self._receive(message)
                    self._answer_waiting()
                if self.connection.inbox.is_empty():
                    self._collector.collect_young()
            except BrokenPipeError:
                raise
            except Exception as error:
                log.error("background work failed: %r", error)
                log.debug("where it failed", exc_info=True)

    def _next_message(self) -> Message | None:
        """None if there is work to do instead."""
        inbox = self.connection.inbox
        if inbox.is_empty() and self._may_rest():
            self._session.refresh()
            item = self._publisher.item_to_prove() if self.connection.is_running else None
            if self._may_rest():
                return self._rest(meanwhile=item)
        self._prover.interrupt_if_outdated()
        return inbox.take(seconds=0)

    def _may_rest(self) -> bool:
        """The prover runs only then, so a report that waits for it goes before other work."""
        return not self._has_work() or self._publisher.awaits_proof()

    def _rest(self, meanwhile: Item | None) -> Message | None:
        if self._collector.is_worth_collecting_all():
            if (message := self._prover.wait_for_message(meanwhile, SECONDS_OF_REST)) is not None:
                return message
            self._collector.collect_all()
        return self._prover.wait_for_message(meanwhile, seconds=None)

    def _receive(self, message: Message) -> None:
        connection, method = self.connection, message.get("method")
        if isinstance(message, ProofNews):
            self._publisher.after_proof_news(message)
        elif self._must_wait(message):
            self._waiting.append(message)
        else:
            if method == types.SHUTDOWN:
                self._answer_waiting(all_of_them=True)
            with working_with(PATIENCE if method in _NEED_VERDICTS else Hurry()):
                connection.dispatch(message)
            if connection.is_running and "id" not in message:
                is_edit = method == types.TEXT_DOCUMENT_DID_CHANGE
                self._publisher.after_notification(document_uri(message), is_edit)

    def _has_work(self) -> bool:
        session = self._session
        return self.connection.is_running and bool(
            session.loading or session.chores or self._publisher.has_work()
        )

    def _work(self) -> None:
        session = self._session
        if not self._publisher.has_urgent_work():
            if session.chores:
                self._step_chore()
                return
            if session.loading:
                session.load_step()
                if not session.loading:
                    session.refresh()
                return
        session.refresh()
        if self._publisher.has_work():
            self._publisher.step()

    def _step_chore(self) -> None:
        chores = self._session.chores
        key = next(iter(chores))
        try:
            next(chores[key])
        except StopIteration:
            del chores[key]

    def _must_wait(self, message: Message) -> bool:
        method, request = message.get("method"), message.get("id")
        if not isinstance(request, int | str) or self.connection.inbox.is_cancelled(request):
            return False
        if not self.connection.is_running:
            return False
        if method == types.WORKSPACE_DIAGNOSTIC:
            return self._has_work() or not self._publisher.is_settled()
        is_pull = method == types.TEXT_DOCUMENT_DIAGNOSTIC
        return is_pull and not self._publisher.can_answer_pull(document_uri(message))

    def _answer_waiting(self, all_of_them: bool = False) -> None:
        for message in list(self._waiting):
            if all_of_them or not self._must_wait(message):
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
        fit_server_capabilities(session, capabilities)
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
