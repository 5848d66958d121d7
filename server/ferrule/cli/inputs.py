"""From the paths on a command line to documents."""

import os
import sys
from contextlib import suppress

from ferrule.cli.terminal import UsageError, print_error
from ferrule.project.discovery import MANIFESTS, Discovery
from ferrule.project.document import Document
from ferrule.project.file_io import set_bytes
from ferrule.project.locations import Locations
from ferrule.project.settings import Level
from ferrule.project.workspace import Workspace
from ferrule.source.limits import MAX_FILE_BYTES


class Inputs:
    """The files of one command. A file that can't be read is reported, and the others go on."""

    def __init__(self, workspace: Workspace | None = None) -> None:
        self.workspace = workspace or Workspace()
        # Maps each file's real path to the name that the user would give it.
        self.names: dict[str, str] = {}
        self.has_failed = False
        # Standard input as it came, if it is the input.
        self.piped_bytes: bytes | None = None

    def __reduce__(self) -> tuple[object, ...]:
        """A process that isn't forked reads the files for itself."""
        return _fresh_inputs, (self.names, self.workspace.levels, self.workspace.locations)

    def find(self, paths: list[str], force_exclude: bool = False) -> list[str]:
        """The real paths of the files named, and of the source files in the folders named.

        A named path counts even if `ferrule.toml` excludes it, unless `force_exclude` is set.
        """
        discovery, listing = Discovery(self.workspace.settings), Locations()
        for path in paths or ["."]:
            if force_exclude and discovery.is_excluded(os.path.abspath(path), os.path.isdir(path)):
                files = []
            elif os.path.isdir(path):
                files = [file.removeprefix("." + os.sep) for file in discovery.source_files(path)]
            elif os.path.exists(path) and not os.path.isfile(path):
                self.fail(path, OSError("Not a regular file (`-` reads standard input)"))
                files = []
            else:
                is_manifest = os.path.basename(path) in MANIFESTS and os.path.exists(path)
                files = [] if is_manifest else [path]
            for file in files:
                self.names.setdefault(listing.add(file), file)
        self.workspace.relink(self.workspace.locations.list_as(listing))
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
        path = self.workspace.locations.add(name or "<stdin>")
        self.names[path] = name or "<stdin>"
        self._require_valid_settings()
        document = self.workspace.open(path, "")
        if sys.stdin is None:
            raise UsageError("standard input is closed")
        self.piped_bytes = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        set_bytes(document, self.piped_bytes)
        return document

    def is_excluded(self, document: Document) -> bool:
        locations = self.workspace.locations.of(document.path)
        return any(map(Discovery(self.workspace.settings).is_excluded, locations))

    def echo_standard_input(self) -> None:
        """Prints unchanged input back, since an editor may replace its buffer with the output."""
        if self.piped_bytes is not None:
            sys.stdout.buffer.write(self.piped_bytes)
            while len(self.piped_bytes) > MAX_FILE_BYTES and (more := sys.stdin.buffer.read(65536)):
                sys.stdout.buffer.write(more)

    def name_of(self, path: str) -> str:
        name = self.names.get(path) or _without_current_folder(path)
        # The output is UTF-8, and so are most names, whatever the locale says.
        with suppress(UnicodeError):
            return os.fsencode(name).decode()
        return name

    def fail(self, name: str, error: OSError, action: str = "read") -> None:
        self.has_failed = True
        print_error(f"can't {action} {name}: {error.strerror or error}")

    def _require_valid_settings(self) -> None:
        settings = self.workspace.settings
        for path in self.names:
            self.workspace.settings_of(path)
        if settings.errors:
            raise UsageError(_without_current_folder(settings.errors[0]))


def _fresh_inputs(names: dict[str, str], levels: dict[str, Level], locations: Locations) -> Inputs:
    inputs = Inputs()
    inputs.names, inputs.workspace.levels = names, levels
    inputs.workspace.locations = locations
    return inputs


def _without_current_folder(text: str) -> str:
    return text.removeprefix(os.path.join(os.path.realpath(os.curdir), ""))
