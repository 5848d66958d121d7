"""Reads and writes source files."""

import errno
import os
import stat
import time
from contextlib import suppress
from typing import NamedTuple

from ferrule.diagnostics.model import Diagnostic
from ferrule.project.document import TOO_LARGE, Document
from ferrule.source.encoding import decode
from ferrule.source.limits import MAX_FILE_BYTES

_COARSEST_CLOCK_NS = 3_000_000_000
"""A file that was written this recently may be written again without a change to its times."""


def read_into(document: Document) -> bool:
    """Returns whether the bytes are new. Raises `OSError` where the file can't be read."""
    status = os.stat(document.path)
    if not stat.S_ISREG(status.st_mode):
        # Opening a named pipe would wait for ever.
        raise OSError(errno.EINVAL, "Not a regular file", document.path)
    with open(document.path, "rb") as file:
        data = file.read(min(status.st_size + 4096, MAX_FILE_BYTES + 1))
    is_new = hash(data) != document.digest
    if is_new:
        set_bytes(document, data)
    document.digest, document.stamp = hash(data), (status.st_mtime_ns, status.st_size)
    is_settled = time.time_ns() - max(status.st_mtime_ns, status.st_ctime_ns) > _COARSEST_CLOCK_NS
    document.status = _summary(status) if is_settled else None
    return is_new


def status_of(path: str) -> tuple[int, ...] | None:
    """What changes when the file is written or replaced, even if its size and time are kept."""
    try:
        return _summary(os.stat(path))
    except (OSError, ValueError):
        return None


def _summary(status: os.stat_result) -> tuple[int, ...]:
    if stat.S_ISDIR(status.st_mode):
        return status.st_ino, status.st_mode  # A folder's times change with each entry.
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def set_bytes(document: Document, data: bytes) -> None:
    if len(data) > MAX_FILE_BYTES:
        document.refuse("", TOO_LARGE)
        return
    text, document.encoding, invalid_at = decode(data)
    if invalid_at is None:
        document.set_text(text)
        return
    if text[invalid_at] == "\0":
        message = "this file is not UTF-8: it looks like UTF-16 without a byte-order mark"
    else:
        message = f"these bytes are not valid {document.encoding.codec.upper()}"
    help = "save the file as UTF-8"
    document.refuse(
        text, Diagnostic("invalid-encoding", invalid_at, invalid_at + 1, message, help=help)
    )


def stamp_of(path: str) -> tuple[int, int] | None:
    """The file's modification time and size, which change when the file does."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size


class Rewrite(NamedTuple):
    """New bytes for the file at a real path, so that a symbolic link to it stays a link."""

    path: str
    data: bytes
    stamp: tuple[int, int] | None
    """The stamp that the file had when it was read."""

    def write(self) -> None:
        """Replaces the file in one step, keeping its owner and permissions. Raises `OSError`."""
        import tempfile

        path = self.path
        status = os.stat(path)
        if not status.st_mode & 0o222 or not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, "The file is read-only", path)
        handle, temporary = tempfile.mkstemp(dir=os.path.dirname(path), prefix=".ferrule-")
        try:
            with os.fdopen(handle, "wb") as file:
                file.write(self.data)
                file.flush()
                os.fsync(handle)
            _copy_attributes(path, status, temporary)
            if stamp_of(path) != self.stamp:
                raise OSError(errno.EBUSY, "The file changed after it was read", path)
            os.replace(temporary, path)
        except BaseException:
            with suppress(FileNotFoundError):
                os.unlink(temporary)
            raise


def rewrite_of(document: Document, text: str) -> Rewrite:
    """`text` in the document's own encoding."""
    return Rewrite(document.path, document.encoding.encode(text), document.stamp)


def _copy_attributes(source: str, status: os.stat_result, target: str) -> None:
    if hasattr(os, "chown"):
        # These are set one by one, as a user may be allowed to set the group but not the owner.
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with suppress(OSError):
                os.chown(target, owner, group)
    if hasattr(os, "listxattr"):
        with suppress(OSError):
            for name in os.listxattr(source):  # Access control lists are among these.
                os.setxattr(target, name, os.getxattr(source, name))
    os.chmod(target, stat.S_IMODE(status.st_mode))
