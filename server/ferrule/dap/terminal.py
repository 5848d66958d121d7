"""A program's standard input, from a terminal of the editor's.

The program runs in the adapter, whose own input is the protocol. So the editor is asked to run a
*relay* in a terminal, which passes on what is typed and shows what is printed. They talk through a
socket in a private folder, or on Windows a named pipe. Each ends when the other does.
"""

import io
import os
import shutil
import sys
import tempfile
import threading
import uuid
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import connection as pipes
from queue import SimpleQueue
from typing import Any

from ferrule.dap.connection import Connection, Json

_SECONDS_TO_OPEN = 60
_LONGEST_REPLAY = 4000


class Terminal(io.BufferedIOBase):
    """It opens at the first read, unless it was opened before."""

    def __init__(
        self,
        connection: Connection,
        command: list[str],
        on_failure: Callable[[str], None],
        on_hang_up: Callable[[], None],
    ) -> None:
        # Where the client is to run the relay. None leaves the input empty.
        self.kind: str | None = None
        self._connection = connection
        self._command = command
        self._on_failure = on_failure
        self._on_hang_up = on_hang_up
        self._typed: SimpleQueue[bytes] = SimpleQueue()
        self._unread = b""
        self._relay: Any = None
        self._folder: str | None = None
        # What was printed before it opened, such as a prompt.
        self._unshown = ""
        self._lock = threading.Lock()

    def open(self) -> None:
        if self.kind is None or self._folder is not None:
            return
        self._folder = tempfile.mkdtemp(prefix="ferrule-")
        pipe = rf"\\.\pipe\ferrule-{uuid.uuid4()}"
        address = pipe if sys.platform == "win32" else os.path.join(self._folder, "terminal")
        try:
            listener = pipes.Listener(address)
        except OSError as error:
            self._fail(str(error))
            return
        threading.Thread(target=self._listen, args=(listener,), daemon=True).start()
        timer = threading.Timer(_SECONDS_TO_OPEN, self._fail, ["it didn't start in time"])
        timer.daemon = True
        timer.start()
        words = [*self._command, "--terminal", address]
        request = {"kind": self.kind, "title": "Ferrule", "cwd": os.getcwd(), "args": words}
        self._connection.request("runInTerminal", request, self._answered)

    def read1(self, size: int = -1, /) -> bytes:
        self.open()
        if not self._unread and self.kind is not None:
            self._unread = self._typed.get()
            if not self._unread:
                self._typed.put(b"")  # The end of the input lasts.
        size = len(self._unread) if size < 0 else size
        data, self._unread = self._unread[:size], self._unread[size:]
        return data

    def show(self, text: str) -> None:
        with self._lock:
            if self._relay is None:
                self._unshown = (self._unshown + text)[-_LONGEST_REPLAY:]
                return
            with suppress(OSError):
                self._relay.send_bytes(text.encode(errors="replace"))

    def remove_socket(self) -> None:
        if self._folder is not None:
            shutil.rmtree(self._folder, ignore_errors=True)

    def _answered(self, reply: Json) -> None:
        if not reply.get("success"):
            self._fail(str(reply.get("message") or "the editor refused"))

    def _fail(self, reason: str) -> None:
        if self._relay is None and self.kind is not None:
            self.kind = None
            self._on_failure(f"The program's input is empty, as there is no terminal: {reason}")
            self._typed.put(b"")

    def _listen(self, listener: pipes.Listener) -> None:
        with listener:
            relay = listener.accept()
        self.remove_socket()
        with suppress(EOFError, OSError):
            with self._lock:
                self._relay = relay
                relay.send_bytes(self._unshown.encode(errors="replace"))
            while True:
                self._typed.put(relay.recv_bytes())
        self._on_hang_up()


def relay(address: str) -> None:
    """Runs in the terminal. An empty message stands for the end of the input."""
    adapter = pipes.Client(address)

    def pass_input() -> None:
        with suppress(OSError):
            while data := os.read(0, 1 << 16):
                adapter.send_bytes(data)
        with suppress(OSError):
            adapter.send_bytes(b"")

    threading.Thread(target=pass_input, daemon=True).start()
    with suppress(EOFError, ConnectionError):
        while True:
            sys.stdout.write(adapter.recv_bytes().decode())
            sys.stdout.flush()
