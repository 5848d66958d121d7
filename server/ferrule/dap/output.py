"""What a program prints, as events. Writes are gathered, since an event for each would be slow."""

import io
import threading
import time
from collections import deque
from collections.abc import Callable
from itertools import groupby

from ferrule.dap.connection import Connection, Json

_SECONDS_BETWEEN_EVENTS = 0.03
_MOST_WRITES_HELD = 4096
"""A program that prints faster than the client reads has to wait."""
_LONGEST_HELD_WRITE = 4096


class Output:
    def __init__(self, connection: Connection, echo: Callable[[str], None]) -> None:
        """`echo` is given all that the program prints, too."""
        self._connection = connection
        self._echo = echo
        self._held: deque[tuple[str, str]] = deque()
        self._lock = threading.RLock()
        self._is_closed = False
        self.stdout = _Stream(self, "stdout")
        self.stderr = _Stream(self, "stderr")
        threading.Thread(target=self._flush_often, daemon=True).start()

    def hold(self, category: str, text: str) -> None:
        self._held.append((category, text))
        if len(self._held) > _MOST_WRITES_HELD or len(text) > _LONGEST_HELD_WRITE:
            self.flush()

    def flush(self) -> None:
        with self._lock:
            writes = [self._held.popleft() for _ in range(len(self._held))]
            for category, run in groupby(writes, key=lambda write: write[0]):
                if (text := "".join([write[1] for write in run])) and not self._is_closed:
                    self._connection.event("output", {"category": category, "output": text})
                    self._echo(text)

    def close(self) -> None:
        with self._lock:
            self.flush()
            self._is_closed = True

    def remark(self, text: str, place: Json | None = None) -> None:
        """A line of the debugger's own, in its place among the program's."""
        with self._lock:
            self.flush()
            body = {"category": "console", "output": f"{text}\n", **(place or {})}
            self._connection.event("output", body)

    def _flush_often(self) -> None:
        while True:
            time.sleep(_SECONDS_BETWEEN_EVENTS)
            self.flush()


class _Stream(io.StringIO):
    """Its `flush` does nothing, as what is written is sent in a moment anyway."""

    def __init__(self, output: Output, category: str) -> None:
        self._output = output
        self._category = category

    def write(self, text: str, /) -> int:
        self._output.hold(self._category, text)
        return len(text)
