"""The `ferrule-ls` command."""

import argparse
import os
import sys
from contextlib import suppress
from typing import NoReturn

from ferrule import __version__
from ferrule.transport import end_with_process

if sys.platform == "linux":
    import fcntl

_PIPE_BYTES = 1 << 20


def main() -> NoReturn:
    parser = argparse.ArgumentParser(
        prog="ferrule-ls", description="The language server for Ferrule. An editor starts it."
    )
    parser.add_argument("--stdio", action="store_true", help="talk over stdio (the default)")
    parser.add_argument("--clientProcessId", type=int, metavar="PID", help="end when PID does")
    parser.add_argument("--version", action="version", version=f"ferrule-ls {__version__}")
    arguments = parser.parse_args()

    # The protocol gets its own copy of stdout; whatever else is printed goes to stderr.
    output = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    if sys.platform == "linux":
        with suppress(OSError):  # A long message then needn't wait for the client to read it.
            fcntl.fcntl(output, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
    try:
        from ferrule.lsp.server import serve

        end_with_process(arguments.clientProcessId)
        status = serve(sys.stdin.buffer, output)
    except (KeyboardInterrupt, BrokenPipeError):
        status = 1
    sys.stderr.flush()
    os._exit(status)  # An ordinary exit would wait for the thread that reads stdin.
