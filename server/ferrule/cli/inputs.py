"""From the paths on a command line to documents."""

import os
import sys

from ferrule.cli.terminal import UsageError, print_error
from ferrule.project.discovery import MANIFESTS, Discovery
from ferrule.project.document import Document
from ferrule.project.files import set_bytes
from ferrule.project.workspace import Workspace
from ferrule.source.limits import MAX_FILE_BYTES


class Inputs:
    """Reports what can't be read, and goes on with the rest."""

    __slots__ = ("workspace", "names", "has_failed")

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        # Each file by its real path, and as the user would spell it.
        self.names: dict[str, str] = {}
        self.has_failed = False

    def find(self, paths: list[str]) -> list[str]:
        """The real paths of the files named, and of the source files in the folders named."""
        discovery = Discovery(self.workspace.settings)
        for path in paths or ["."]:
            if os.path.isdir(path):
                files = [file.removeprefix("." + os.sep) for file in discovery.source_files(path)]
            else:
                is_manifest = os.path.basename(path) in MANIFESTS and os.path.exists(path)
                files = [] if is_manifest else [path]
            for file in files:
                self.names.setdefault(os.path.realpath(file), file)
        for error in discovery.errors:
            self.fail(error.filename, error)
        self._require_valid_settings()
        return list(self.names)

    def load(self, path: str) -> Document | None:
        try:
            return self.workspace.load(path)
        except OSError as error:
            self.fail(self.name_of(path), error)
            return None

    def read_standard_input(self, name: str | None) -> Document:
        """`name` says where the text would stand, for its imports and settings."""
        path = os.path.realpath(name or "<stdin>")
        self.names[path] = name or "<stdin>"
        self._require_valid_settings()
        document = self.workspace.open(path, "")
        set_bytes(document, sys.stdin.buffer.read(MAX_FILE_BYTES + 1))
        return document

    def name_of(self, path: str) -> str:
        if path in self.names:
            return self.names[path]
        return path.removeprefix(os.path.join(os.path.realpath(os.curdir), ""))

    def fail(self, name: str, error: OSError, action: str = "read") -> None:
        self.has_failed = True
        print_error(f"can't {action} {name}: {error.strerror or error}")

    def _require_valid_settings(self) -> None:
        settings = self.workspace.settings
        for path in self.names:
            settings.for_folder(os.path.dirname(path))
        if settings.errors:
            raise UsageError(settings.errors[0])
