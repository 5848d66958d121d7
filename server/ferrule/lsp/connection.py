"""Dispatches messages, by the protocol's rules on lifecycle, errors and cancelling."""

import logging
from collections.abc import Callable
from typing import Any, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInternalError
from pygls.lsp.server import LanguageServer
from pygls.protocol import LanguageServerProtocol

from ferrule import __version__
from ferrule.lsp.enumerations import without_unknown_values
from ferrule.lsp.inbox import UNREADABLE, Inbox, Message, RequestId, document_uri
from ferrule.lsp.json_text import JsonText, record

_Handler = TypeVar("_Handler", bound=Callable[[Any], Any])

# Whole-file answers that a client asks for again after each change.
_SUPERSEDED_BY_CHANGES = frozenset(
    [
        types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL,
        types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL_DELTA,
        types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE,
        types.TEXT_DOCUMENT_INLAY_HINT,
    ]
)

log = logging.getLogger("ferrule-ls")


class RequestFailed(JsonRpcException):
    """A request that can't be done, with a message for the user."""

    CODE = types.LSPErrorCodes.RequestFailed.value
    MESSAGE = "Request failed"


class _Protocol(LanguageServerProtocol):
    def _register_builtin_features(self) -> None:
        """Registers none, as pygls's documents misplace edits and its handlers leak futures."""

    def structure_message(self, data: Message) -> Any:
        try:
            return super().structure_message(data)
        except JsonRpcException:
            # This comes second, so that an ordinary message isn't walked twice.
            expected = self.get_message_type(data.get("method") or "")
            known = without_unknown_values(data, expected)
            if known == data:
                raise
            return super().structure_message(known)

    def _send_response(self, msg_id: RequestId, result: Any = None, error: Any = None) -> None:
        if isinstance(result, JsonText):
            self._result_types.pop(msg_id, None)
            self.send_fields({"id": msg_id, "result": result})
        else:
            super()._send_response(msg_id, result, error)

    def send_fields(self, fields: Message) -> None:
        assert self.writer is not None
        body = record({"jsonrpc": "2.0", **fields}).encode()
        self.writer.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))


class Connection(LanguageServer):
    """Handlers run one at a time, in the order in which their messages came."""

    protocol: _Protocol

    def __init__(self, inbox: Inbox) -> None:
        super().__init__("ferrule-ls", __version__, protocol_cls=_Protocol)
        self.inbox = inbox
        self.is_initialized = False
        self.is_shut_down = False
        self._current_request: RequestId | None = None

    @property
    def is_running(self) -> bool:
        return self.is_initialized and not self.is_shut_down

    def handles(self, method: str, options: object = None) -> Callable[[_Handler], _Handler]:
        """Registers a handler of `params`. A fault in it is one error reply, with no traceback."""

        def register(handler: _Handler) -> _Handler:
            def guarded(params: Any) -> Any:
                try:
                    return handler(params)
                except (JsonRpcException, BrokenPipeError):
                    raise
                except Exception as error:
                    log.error("%s failed: %r", method, error)
                    log.debug("where it failed", exc_info=True)
                    message = f"ferrule-ls failed on {method}: {error!r}"
                    raise JsonRpcInternalError(message) from None

            self.feature(method, options)(guarded)
            return handler

        return register

    def report_server_error(self, error: Exception, source: object) -> None:
        """The reply has the error. pygls would also open a pop-up."""

    def stop_if_cancelled(self) -> None:
        """A long request calls this now and then, so that the client can cancel it."""
        if self.inbox.is_cancelled(self._current_request):
            raise JsonRpcException("cancelled", types.LSPErrorCodes.RequestCancelled.value)

    def dispatch(self, message: Message) -> None:
        method, request = message.get("method"), message.get("id")
        if message is UNREADABLE:
            self._refuse(None, types.ErrorCodes.ParseError, "the message is not JSON")
        elif method is None and ("result" in message or "error" in message):
            self._hand_over(message)
        elif not isinstance(method, str) or not isinstance(request, int | str | None):
            request = request if isinstance(request, int | str) else None
            self._refuse(request, types.ErrorCodes.InvalidRequest, "this is no JSON-RPC request")
        elif request is None:
            if self.is_running and method in self.protocol.fm.features:
                self._hand_over({"method": method, "params": message.get("params")})
        else:
            self._current_request = request
            self._answer(method, request, message)
            self._current_request = None
        if isinstance(request, int | str) and method is not None:
            self.inbox.mark_answered(request)

    def _answer(self, method: str, request: RequestId, message: Message) -> None:
        codes, lsp_codes = types.ErrorCodes, types.LSPErrorCodes
        is_notification = method in types.METHOD_TO_TYPES and not types.METHOD_TO_TYPES[method][1]
        if self.is_shut_down:
            self._refuse(request, codes.InvalidRequest, "the server is shut down")
        elif self.is_initialized == (method == types.INITIALIZE):
            code = codes.InvalidRequest if self.is_initialized else codes.ServerNotInitialized
            self._refuse(request, code, "`initialize` comes first, and only once")
        elif is_notification or method not in self.protocol.fm.features:
            self._refuse(request, codes.MethodNotFound, f"there is no request `{method}`")
        elif self.inbox.is_cancelled(request):
            self._refuse(request, lsp_codes.RequestCancelled, "cancelled")
        elif method in _SUPERSEDED_BY_CHANGES and self.inbox.has_change_to(document_uri(message)):
            self._refuse(request, lsp_codes.ContentModified, "the document has changed")
        else:
            fields = ("id", "method") if method == types.SHUTDOWN else ("id", "method", "params")
            if not self._hand_over({field: message.get(field) for field in fields}):
                self._refuse(request, codes.InvalidParams, f"these are not the params of {method}")

    def _hand_over(self, message: Message) -> bool:
        try:
            structured = self.protocol.structure_message({**message, "jsonrpc": "2.0"})
        except JsonRpcException:
            log.warning("malformed message: %s", message.get("method", "a response"))
            return False
        self.protocol.handle_message(structured)
        return True

    def _refuse(
        self, request: RequestId | None, code: types.ErrorCodes | types.LSPErrorCodes, reason: str
    ) -> None:
        error = {"code": code.value, "message": reason}
        self.protocol._send_data({"jsonrpc": "2.0", "id": request, "error": error})
