"""Reads messages ahead of the server, so that it can see what is cancelled or superseded."""

import json
import threading
from collections import deque
from typing import Any, BinaryIO

from ferrule.transport import read_body

Message = dict[str, Any]
RequestId = int | str

END_OF_INPUT: Message = {"method": "exit"}
UNREADABLE: Message = {}


class Inbox:
    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self._messages: deque[Message] = deque()
        self._arrivals = threading.Semaphore(0)
        # The requests that are not answered yet, and whether each is cancelled.
        self._open_requests: dict[RequestId, bool] = {}
        threading.Thread(target=self._read_all, daemon=True).start()

    def take(self, seconds: float | None) -> Message | None:
        """Waits that long for a message, or else for ever."""
        return self._messages.popleft() if self._arrivals.acquire(timeout=seconds) else None

    def is_empty(self) -> bool:
        return not self._messages

    def is_cancelled(self, request: RequestId | None) -> bool:
        return request is not None and self._open_requests.get(request, False)

    def mark_answered(self, request: RequestId) -> None:
        self._open_requests.pop(request, None)

    def has_change_to(self, uri: str | None) -> bool:
        return any(
            message.get("method") == "textDocument/didChange" and document_uri(message) == uri
            for message in self._messages.copy()
        )

    def _read_all(self) -> None:
        try:
            while (body := read_body(self._stream)) is not None:
                self._receive(body)
        except OSError:
            pass
        finally:
            self.post(END_OF_INPUT)

    def _receive(self, body: bytes) -> None:
        try:
            message = json.loads(body)
        except (ValueError, RecursionError):
            self.post(UNREADABLE)
            return
        message = message if isinstance(message, dict) else {"id": None}
        params = message.get("params")
        if message.get("method") == "$/cancelRequest" and isinstance(params, dict):
            request = params.get("id")
            if isinstance(request, int | str) and request in self._open_requests:
                self._open_requests[request] = True
        elif "method" in message and isinstance(message.get("id"), int | str):
            self._open_requests[message["id"]] = False
        self.post(message)

    def post(self, message: Message) -> None:
        """Queues a message. Any thread may call this, which is how it wakes the loop."""
        self._messages.append(message)
        self._arrivals.release()


def document_uri(message: Message) -> str | None:
    params = message.get("params")
    document = params.get("textDocument") if isinstance(params, dict) else None
    uri = document.get("uri") if isinstance(document, dict) else None
    return uri if isinstance(uri, str) else None
