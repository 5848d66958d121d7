"""Reads and writes source files."""

import errno
import os
import stat
from contextlib import suppress

from ferrule.diagnostics.model import Diagnostic
from ferrule.project.document import TOO_LARGE, Document
from ferrule.source.encoding import decode
from ferrule.source.limits import MAX_FILE_BYTES


def read_into(document: Document) -> None:
    """Raises `OSError` where the file can't be read."""
    status = os.stat(document.path)
    if not stat.S_ISREG(status.st_mode):
        # Opening a named pipe would wait for ever.
        raise OSError(errno.EINVAL, "Not a regular file", document.path)
    with open(document.path, "rb") as file:
        set_bytes(document, file.read(min(status.st_size + 4096, MAX_FILE_BYTES + 1)))
    document.stamp = status.st_mtime_ns, status.st_size


def set_bytes(document: Document, data: bytes) -> None:
    if len(data) > MAX_FILE_BYTES:
        document.refuse("", TOO_LARGE)
        return
    text, document.encoding, invalid_at = decode(data)
    if invalid_at is None:
        document.set_text(text)
        return
    message = f"these bytes are not valid {document.encoding.codec.upper()}"
    help = "save the file as UTF-8"
    document.refuse(
        text, Diagnostic("invalid-encoding", invalid_at, invalid_at + 1, message, help=help)
    )


def stamp_of(path: str) -> tuple[int, int] | None:
    """Changes when the file does."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size


def write_back(document: Document, text: str) -> None:
    """Replaces the file in one step, keeping its encoding, owner and permissions.

    `document.path` is a real path, so a symbolic link to it stays a link. Raises `OSError`.
    """
    import tempfile

    path = document.path
    status = os.stat(path)
    if not status.st_mode & 0o222 or not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "The file is read-only", path)
    if stamp_of(path) != document.stamp:
        raise OSError(errno.EBUSY, "The file changed while it was being checked", path)
    handle, temporary = tempfile.mkstemp(dir=os.path.dirname(path), prefix=".ferrule-")
    try:
        with os.fdopen(handle, "wb") as file:
            file.write(document.encoding.encode(text))
            file.flush()
            os.fsync(handle)
        if hasattr(os, "chown"):
            with suppress(PermissionError):
                os.chown(temporary, status.st_uid, status.st_gid)
        os.chmod(temporary, stat.S_IMODE(status.st_mode))
        os.replace(temporary, path)
    except BaseException:
        os.unlink(temporary)
        raise
    document.stamp = stamp_of(path)
