"""URIs and paths. Replies spell a URI as the client did."""

import os
from pathlib import Path
from urllib.parse import quote, unquote_to_bytes, urlsplit

from pygls.uris import to_fs_path


class Uris:
    def __init__(self) -> None:
        self._spellings: dict[str, str] = {}
        # The workspace's folders: each real path, with the client's URI for it.
        self.folders: dict[str, str] = {}

    def remember(self, path: str, uri: str) -> None:
        self._spellings[path] = uri

    def uri_of(self, path: str) -> str:
        """A file that the client never named is spelt like a folder or a file that it did."""
        if path in self._spellings or not os.path.isabs(path):
            return self._spellings.get(path, path)
        known = dict(self.folders)
        for file, uri in self._spellings.items():
            if os.path.dirname(file) == os.path.dirname(path):
                if path_of(parent := uri.rpartition("/")[0]) == os.path.dirname(file):
                    known.setdefault(os.path.dirname(file), parent)
                break
        for folder in sorted(known, key=len, reverse=True):
            if path.startswith(inside := os.path.join(folder, "")):
                relative = os.fsencode(path.removeprefix(inside).replace(os.sep, "/"))
                return f"{known[folder].rstrip('/')}/{quote(relative)}"
        return Path(path).as_uri()


def path_of(uri: str) -> str:
    """The real path of a file's URI. Any other URI stands for itself."""
    try:
        parts = urlsplit(uri)
        if parts.scheme.lower() != "file":
            return uri
        if os.name == "nt":
            return os.path.realpath(to_fs_path(uri) or uri)
        return os.path.realpath(os.fsdecode(unquote_to_bytes(parts.path)))
    except ValueError:
        return uri
