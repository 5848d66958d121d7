"""Writes changed files, or shows the changes."""

import codecs
import difflib
import os
import re
import sys

from ferrule.cli.inputs import Inputs
from ferrule.cli.terminal import Painter, inert
from ferrule.project.autofix import fix_documents_together
from ferrule.project.document import Document
from ferrule.project.file_io import Rewrite, rewrite_of
from ferrule.project.workspace import Workspace
from ferrule.source.encoding import Encoding

_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")


def fix_documents(inputs: Inputs, documents: list[Document], unsafe: bool, only_show: bool) -> int:
    """Returns how many fixes were applied."""
    originals = [document.text for document in documents]
    counts = _fix(inputs.workspace, documents, unsafe)
    total = 0
    for document, before, applied in zip(documents, originals, counts, strict=True):
        if only_show:
            name = inputs.name_of(document.path)
            sys.stdout.write(
                diff_of(name, before, document.text, document.encoding) if applied else ""
            )
        elif not applied:
            inputs.echo_standard_input()
        elif not save(inputs, rewrite_of(document, document.text)):
            document.set_text(before)
            applied = 0
        total += applied
    sys.stdout.flush()
    inputs.workspace.refresh()
    return total


def _fix(workspace: Workspace, documents: list[Document], unsafe: bool) -> list[int]:
    """Safe fixes may reveal gaps, and the arms for a gap may need imports."""
    counts = fix_documents_together(workspace, documents, unsafe=False)
    if not unsafe:
        return counts
    from ferrule.ide.actions.arm_imports import import_for_missing_arms

    imported = [import_for_missing_arms(workspace, each) for each in documents]
    later = fix_documents_together(workspace, documents, unsafe=True)
    return [sum(each) for each in zip(counts, imported, later, strict=True)]


def save(inputs: Inputs, rewrite: Rewrite) -> bool:
    """What came from standard input goes to standard output."""
    if inputs.piped_bytes is not None:
        sys.stdout.buffer.write(rewrite.data)
        return True
    try:
        rewrite.write()
    except OSError as error:
        inputs.fail(inputs.name_of(rewrite.path), error, "write")
        return False
    return True


def diff_of(name: str, before: str, after: str, encoding: Encoding) -> str:
    """A unified diff, which `patch -p0` applies unless the source holds control characters."""
    paint = Painter(sys.stdout)
    # A tab tells `patch` where a name with spaces ends.
    name = inert(name.replace(os.sep, "/")) + "\t" * (" " in name)
    mark = "\ufeff" * (encoding.byte_order_mark == codecs.BOM_UTF8)
    old, new = _LINE.findall(mark + before), _LINE.findall(mark + after)
    lines = []
    for line in difflib.unified_diff(old, new, name, name):
        text = inert(line.rstrip("\r\n"))
        style = {"+": "added", "-": "removed", "@": "frame"}.get(text[:1])
        lines += [paint(style, text) if style else text, "\r\n" if line.endswith("\r\n") else "\n"]
        if line[-1] not in "\r\n":
            lines.append("\\ No newline at end of file\n")
    return "".join(lines)
