"""Writes changed files, or shows the changes."""

import difflib
import re
import sys

from ferrule.cli.inputs import Inputs
from ferrule.cli.terminal import Painter, inert
from ferrule.project.document import Document
from ferrule.project.files import write_back
from ferrule.project.fixing import fix_document

_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")


def fix_documents(inputs: Inputs, documents: list[Document], unsafe: bool, only_show: bool) -> int:
    """Returns how many fixes were applied."""
    total = 0
    for document in documents:
        before = document.text
        applied = fix_document(inputs.workspace, document, unsafe)
        if applied and only_show:
            print_diff(inputs.name_of(document.path), before, document.text)
        elif applied and not save(inputs, document, document.text):
            document.set_text(before)
            applied = 0
        total += applied
    inputs.workspace.refresh()
    return total


def save(inputs: Inputs, document: Document, text: str) -> bool:
    try:
        write_back(document, text)
    except OSError as error:
        inputs.fail(inputs.name_of(document.path), error, "write")
        return False
    return True


def print_diff(name: str, before: str, after: str) -> None:
    """A unified diff, which `patch -p0` applies unless the source holds control characters."""
    paint = Painter(sys.stdout)
    name = inert(name)
    for line in difflib.unified_diff(_LINE.findall(before), _LINE.findall(after), name, name):
        text = line.rstrip("\r\n")
        style = {"+": "added", "-": "removed", "@": "frame"}.get(text[:1])
        text = paint(style, inert(text)) if style else inert(text)
        ending = "\r\n" if line.endswith("\r\n") else "\n"
        sys.stdout.write(text + ending)
        if line[-1] not in "\r\n":
            sys.stdout.write("\\ No newline at end of file\n")
