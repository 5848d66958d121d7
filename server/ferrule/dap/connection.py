"""Sends and receives the protocol's messages. Any thread may send."""

import json
import os
import re
import threading
from collections.abc import Callable, Iterator
from itertools import accumulate
from typing import Any, BinaryIO

from ferrule.transport import read_body

Json = dict[str, Any]

_DEEPEST_MESSAGE = 200
_NO_BRACKET = re.compile(rb'"(?:\\.|[^"\\])*+"?|[^"\[\]{}]+', re.DOTALL)


class RequestError(Exception):
    """A request can't be served. The message is its reply."""


class Connection:
    def __init__(self, input: BinaryIO, output: BinaryIO) -> None:
        self._input = input
        self._output = output
        self._lock = threading.RLock()
        self._sequence = 0
        self._awaited: dict[int, Callable[[Json], None]] = {}

    def requests(self) -> Iterator[Json]:
        """Ends when the client does. What can't be read is given as a request with no command."""
        while (body := read_body(self._input)) is not None:
            message = _parsed(body)
            if message.get("type") != "response":
                yield message
            elif isinstance(number := message.get("request_seq"), int) and number in self._awaited:
                self._awaited.pop(number)(message)

    def reply(self, request: Json, body: Json | None) -> None:
        self._respond(request, success=True, body=body or {})

    def refuse(self, request: Json, message: str, is_shown: bool = False) -> None:
        # The text is a variable, since the client would fill in any braces in the format itself.
        error = {"id": 1, "format": "{text}", "variables": {"text": message}, "showUser": True}
        self._respond(
            request, success=False, message=message, body={"error": error} if is_shown else {}
        )

    def event(self, name: str, body: Json | None = None) -> None:
        self._send({"type": "event", "event": name, "body": body or {}})

    def request(self, command: str, arguments: Json, on_reply: Callable[[Json], None]) -> None:
        with self._lock:
            self._awaited[self._sequence + 1] = on_reply
            self._send({"type": "request", "command": command, "arguments": arguments})

    def _respond(self, request: Json, **fields: object) -> None:
        number, command = request.get("seq"), request.get("command")
        number = number if isinstance(number, int) else 0
        command = command if isinstance(command, str) else ""
        self._send({"type": "response", "request_seq": number, "command": command, **fields})

    def _send(self, message: Json) -> None:
        with self._lock:
            self._sequence += 1
            body = json.dumps({"seq": self._sequence, **message}, separators=(",", ":")).encode()
            try:
                self._output.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
                self._output.flush()
            except OSError:
                os._exit(1)  # The client has gone, and the program must not outlive it.


def _parsed(body: bytes) -> Json:
    # While a program runs, Python's limit on recursion is too high to protect the parser.
    steps = [1 if byte in b"[{" else -1 for byte in _NO_BRACKET.sub(b"", body)]
    if max(accumulate(steps), default=0) > _DEEPEST_MESSAGE:
        return {}
    try:
        message = json.loads(body.decode())
    except ValueError:
        return {}
    return message if isinstance(message, dict) else {}
