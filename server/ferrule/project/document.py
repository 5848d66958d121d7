"""One file or buffer: its text and its module."""

from bisect import bisect_right

from ferrule.diagnostics.model import Diagnostic
from ferrule.project.locations import Locations
from ferrule.project.reparsing import internal_error, update_items
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.dependencies import Dependencies
from ferrule.semantic.model.symbols import Item, Module
from ferrule.semantic.passes import analysis_of
from ferrule.source.edits import Edit, difference
from ferrule.source.encoding import UTF_8
from ferrule.source.limits import MAX_FILE_BYTES
from ferrule.source.text import SourceText, width

_SIZE_MESSAGE = f"this file is larger than {MAX_FILE_BYTES >> 20} MiB"
TOO_LARGE = Diagnostic("limit-exceeded", 0, 0, _SIZE_MESSAGE, help="split it into modules")


class Document:
    def __init__(self, module: Module, locations: Locations | None = None) -> None:
        # The file's real path, or the URI of a buffer that has no file.
        self.path = module.file
        self.source = SourceText("")
        self.module = module
        self.encoding = UTF_8
        # Whether an editor holds the text, which then wins over the disk.
        self.is_open = False
        self.stamp: tuple[int, int] | None = None
        # What tells that the file is as it was read: its status if that is trusted, else its bytes.
        self.status: tuple[int, ...] | None = None
        self.digest: int | None = None
        self.needs_link = True
        # The locations of every file in the workspace.
        self.locations = locations or Locations()
        # Where its imports were looked for: the folders, and each candidate with its real path.
        self.roots: list[str] = []
        self.candidates: dict[str, str] = {}

    @property
    def text(self) -> str:
        return self.source.text

    @property
    def refusal(self) -> Diagnostic | None:
        return self.module.refusal

    def set_text(self, text: str) -> None:
        self.edit(difference(self.text, text))

    def edit(self, edit: Edit) -> None:
        self.source = self.source.edited(edit)
        text = self.text
        if len(text) * 4 > MAX_FILE_BYTES and width(text, "utf-8") > MAX_FILE_BYTES:
            self.refuse(text, TOO_LARGE)
            return
        if self.refusal is not None:
            self.module.refusal, self.needs_link, edit = None, True, Edit(0, 0, text)
        self.needs_link |= update_items(self.module, text, edit)

    def refuse(self, text: str, reason: Diagnostic) -> None:
        self.source, self.module.refusal = SourceText(text), reason
        self.module.items, self.module.imports = [], []
        self.needs_link = True

    def item_at(self, offset: int) -> Item | None:
        items = self.module.items
        index = bisect_right(items, offset, key=lambda item: item.start) - 1
        if index > 0 and items[index].start == offset and self.text[offset - 1] not in "\r\n":
            index -= not self.text[offset : offset + 1].strip()
        return items[index] if items else None


def analyse(item: Item) -> Analysis:
    """The item's analysis; a fault of the checker becomes its diagnostic. Refresh first."""
    try:
        return analysis_of(item)
    except Exception as error:
        dependencies = Dependencies()
        dependencies.saw_all_names = True
        item.analysis = Analysis(item, item.parsed, dependencies)
        item.analysis.diagnostics.append(internal_error(error, item.parsed.text))
        item.revision = item.module.revision
        return item.analysis
