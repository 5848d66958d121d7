"""Why a rename isn't done."""

from ferrule.ide.declaration_text import module_name
from ferrule.project.workspace import Workspace
from ferrule.semantic.model.symbols import Item
from ferrule.source.printable import printable


class Refusal(Exception):
    """Its message is for the user."""


def file_and_line(workspace: Workspace, item: Item, offset: int) -> str:
    """An offset in the item, written as `main.fe:3`."""
    line, _ = workspace.document_at(item.file).source.position(item.start + offset)
    return f"{printable(module_name(item.module))}:{line + 1}"
