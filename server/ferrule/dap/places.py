"""Files, lines and columns, as the client counts and spells them."""

import os
from pathlib import Path
from urllib.parse import unquote_to_bytes, urlsplit

from ferrule.dap.arguments import Initialize
from ferrule.dap.connection import Json, RequestError
from ferrule.project.locations import real_path


def path_in(text: str) -> str:
    """A client may give a file as a path or as a URI."""
    if not text.lower().startswith("file:/"):
        return text
    try:
        parts = urlsplit(text)
        path = os.fsdecode(unquote_to_bytes(parts.path))
    except ValueError:
        return text
    if os.name != "nt":
        return path
    return f"//{parts.netloc}{path}" if parts.netloc else path.removeprefix("/")


class Places:
    def __init__(self) -> None:
        self.client = Initialize()
        # By real path. An editor would open a second tab for a file that was spelt another way.
        self._spellings: dict[str, str] = {}

    def file_of(self, path: str) -> str:
        """The real path, which identifies the file."""
        try:
            file, spelt = real_path(path_in(path)), os.path.abspath(path_in(path))
        except ValueError:
            raise RequestError(f"{path!a} can't be the name of a file") from None
        self._spellings[file] = spelt
        self._spellings[real_path(os.path.dirname(spelt))] = os.path.dirname(spelt)
        return file

    def source(self, file: str) -> Json:
        known, below = file, list[str]()
        while known not in self._spellings and os.path.dirname(known) != known:
            known, name = os.path.split(known)
            below.insert(0, name)
        path = os.path.join(self._spellings.get(known, known), *below)
        is_uri = self.client.path_format == "uri"
        return {"name": os.path.basename(path), "path": Path(path).as_uri() if is_uri else path}

    def line_from(self, line: int) -> int:
        return line - self.client.lines_start_at1

    def column_from(self, column: int | None) -> int | None:
        return column and column - self.client.columns_start_at1

    def position(self, line: int, column: int) -> Json:
        first_line, first_column = self.client.lines_start_at1, self.client.columns_start_at1
        return {"line": line + first_line, "column": column + first_column}
