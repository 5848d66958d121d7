"""What the language server and the debug adapter share: framed messages on the standard streams."""

import os
import threading
import time
from typing import BinaryIO

_MAX_MESSAGE_BYTES = 1 << 28


def read_body(stream: BinaryIO) -> bytes | None:
    """The next message, or None at the end. One that is too long is given as empty."""
    length = None
    while line := stream.readline(1 << 16):
        # A header may follow the tail of a message whose length was given too short.
        _, found, value = line.lower().rpartition(b"content-length:")
        if found and value.strip().isdigit():
            length = int(value[:20])
        elif not line.strip() and length is not None:
            if length > _MAX_MESSAGE_BYTES:
                return b""
            body = stream.read(length)
            return body if len(body) == length else None
    return None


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
