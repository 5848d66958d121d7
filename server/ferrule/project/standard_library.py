"""The prelude and the `std` modules, each loaded once and on first use."""

import os

from ferrule.project.document import Document
from ferrule.semantic.model.dependencies import import_path
from ferrule.semantic.model.symbols import Module
from ferrule.semantic.names.linking import link

FOLDER = os.path.join(os.path.dirname(os.path.dirname(os.path.realpath(__file__))), "std")
PRELUDE = "std.prelude"
RESERVED = frozenset([PRELUDE, "std.collections", "std.fs", "std.math", "std.text"])
"""A project's own file hides any other standard module, so adding one breaks no program."""

_loaded: dict[str, Document] = {}


def standard_document(name: str) -> Document | None:
    """The module that `import std.text;` means, by that name."""
    if name in _loaded:
        return _loaded[name]
    if name not in standard_names():
        return None
    path = os.path.join(FOLDER, name.removeprefix("std.") + ".fe")
    module = Module(path, None if name == PRELUDE else prelude(), name)
    document = _loaded[name] = Document(module)
    with open(path, encoding="utf-8", newline="") as file:
        document.set_text(file.read())
    for _, declaration in module.imports:
        if imported := standard_document(import_path(declaration)):
            module.imported.entries[import_path(declaration)] = imported.module
    link([module])
    document.needs_link = False
    return document


def prelude() -> Module:
    document = standard_document(PRELUDE)
    assert document is not None
    return document.module


def standard_names() -> list[str]:
    return sorted(f"std.{name[:-3]}" for name in os.listdir(FOLDER) if name.endswith(".fe"))


def standard_name_of(path: str) -> str:
    """The name of the standard module at `path`, or ""."""
    folder, name = os.path.split(path)
    return f"std.{name.removesuffix('.fe')}" if folder == FOLDER else ""
