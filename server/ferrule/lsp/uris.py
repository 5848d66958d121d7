"""URIs and paths. Replies spell a URI as the client did."""

import os
from pathlib import Path
from urllib.parse import quote, unquote_to_bytes, urlsplit

from pygls.uris import to_fs_path

from ferrule.project.locations import Locations, is_within, real_path


class Uris:
    def __init__(self, locations: Locations) -> None:
        self._locations = locations
        self._spellings: dict[str, str] = {}
        self.folder_uris: list[str] = []
        # The workspace's folders: each real path, with the client's URI for it.
        self.folders: dict[str, str] = {}
        # The real path that each buffer's URI had when it was opened.
        self.opened_as: dict[str, str] = {}

    def remember(self, path: str, uri: str) -> None:
        self._spellings[path] = uri

    def forget_stale_spellings(self) -> list[str]:
        """A closed file goes by its main location. Returns the files whose URIs change."""
        stale = [
            path
            for path, uri in self._spellings.items()
            if uri not in self.opened_as and self.location(uri) != self._locations.of(path)[0]
        ]
        for path in stale:
            del self._spellings[path]
        return stale

    def location(self, uri: str) -> str:
        """The path of a URI, which keeps the links below a workspace folder."""
        path = written_path(uri)
        if not os.path.isabs(path):
            return uri
        for real, folder_uri in self.folders.items():
            if is_within(path, written := written_path(folder_uri)):
                return os.path.normpath(os.path.join(real, os.path.relpath(path, written)))
        return path

    def uri_of(self, path: str) -> str:
        """A file that the client never named is spelt like a folder or a file that it did."""
        if path in self._spellings or not os.path.isabs(path):
            return self._spellings.get(path, path)
        path = self._locations.of(path)[0]
        known = dict(self.folders)
        for file, uri in self._spellings.items():
            if os.path.dirname(file) == os.path.dirname(path):
                if self.location(parent := uri.rpartition("/")[0]) == os.path.dirname(file):
                    known.setdefault(os.path.dirname(file), parent)
                break
        for folder in sorted(known, key=len, reverse=True):
            if path.startswith(inside := os.path.join(folder, "")):
                relative = os.fsencode(path.removeprefix(inside).replace(os.sep, "/"))
                return f"{known[folder].rstrip('/')}/{quote(relative)}"
        return Path(path).as_uri()


def path_of(uri: str) -> str:
    """The real path of a file's URI. Any other URI stands for itself."""
    path = written_path(uri)
    return real_path(path) if os.path.isabs(path) else uri


def written_path(uri: str) -> str:
    """As `path_of`, but with its links."""
    try:
        parts = urlsplit(uri)
        if parts.scheme.lower() != "file":
            return uri
        path = to_fs_path(uri) if os.name == "nt" else os.fsdecode(unquote_to_bytes(parts.path))
    except ValueError:
        return uri
    return os.path.normpath(path) if path and "\0" not in path else uri
