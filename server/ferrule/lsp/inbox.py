"""Reads messages ahead of the server, so that it can see what is cancelled or superseded."""

import json
import os
import threading
import time
from collections import deque
from typing import Any, BinaryIO

Message = dict[str, Any]
RequestId = int | str

END_OF_INPUT: Message = {"method": "exit"}
UNREADABLE: Message = {}

_MAX_MESSAGE_BYTES = 1 << 28


class Inbox:
    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self._messages: deque[Message] = deque()
        self._arrivals = threading.Semaphore(0)
        # The requests that are not answered yet, and whether each is cancelled.
        self._open_requests: dict[RequestId, bool] = {}
        threading.Thread(target=self._read_all, daemon=True).start()

    def take(self, wait: bool) -> Message | None:
        return self._messages.popleft() if self._arrivals.acquire(wait) else None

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
            while (body := self._read_body()) is not None:
                self._receive(body)
        except OSError:
            pass
        finally:
            self.post(END_OF_INPUT)

    def _read_body(self) -> bytes | None:
        length = None
        while line := self._stream.readline(1 << 16):
            # A header may follow the tail of a message whose length was given too short.
            _, found, value = line.lower().rpartition(b"content-length:")
            if found and value.strip().isdigit():
                length = int(value[:20])
            elif not line.strip() and length is not None:
                if length > _MAX_MESSAGE_BYTES:
                    return b""
                body = self._stream.read(length)
                return body if len(body) == length else None
        return None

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


def end_with_process(pid: int | None) -> None:
    """Ends this process when the client does, even if something else keeps our stdin open."""

    def watch(pid: int) -> None:
        while _is_running(pid):
            time.sleep(0.5)
        os._exit(1)

    # A client outside our container has a process that we can't see. On Windows, signal 0 would
    # send Ctrl-C. In both cases the server ends only when stdin does.
    if pid and pid > 0 and os.name == "posix" and _is_running(pid):
        threading.Thread(target=watch, args=(pid,), daemon=True).start()


def _is_running(pid: int) -> bool:
    try:
        os.kill(pid, 0)
    except PermissionError:
        return True
    except (OSError, OverflowError):
        return False
    return True
