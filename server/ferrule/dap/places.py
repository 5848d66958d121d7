"""Files, lines and columns, as the client counts and spells them."""

import os

from ferrule.dap.arguments import Initialize
from ferrule.dap.connection import Json
from ferrule.project.locations import real_path


class Places:
    def __init__(self) -> None:
        self.client = Initialize()
        # By real path. An editor would open a second tab for a file that was spelt another way.
        self._spellings: dict[str, str] = {}

    def file_of(self, path: str) -> str:
        """The real path, which identifies the file."""
        file, spelt = real_path(path), os.path.abspath(path)
        self._spellings[file] = spelt
        self._spellings[real_path(os.path.dirname(spelt))] = os.path.dirname(spelt)
        return file

    def source(self, file: str) -> Json:
        known, below = file, list[str]()
        while known not in self._spellings and os.path.dirname(known) != known:
            known, name = os.path.split(known)
            below.insert(0, name)
        path = os.path.join(self._spellings.get(known, known), *below)
        return {"name": os.path.basename(path), "path": path}

    def line_from(self, line: int) -> int:
        return line - self.client.lines_start_at1

    def column_from(self, column: int | None) -> int | None:
        return column and column - self.client.columns_start_at1

    def position(self, line: int, column: int) -> Json:
        first_line, first_column = self.client.lines_start_at1, self.client.columns_start_at1
        return {"line": line + first_line, "column": column + first_column}
