"""What `ferrule run` and `ferrule test` can start."""

from typing import NamedTuple

from ferrule.project.document import Document
from ferrule.syntax import ast


class Runnable(NamedTuple):
    start: int
    end: int
    test: str | None
    """The test's name, or None for `main`."""


def runnables(document: Document) -> list[Runnable]:
    found = []
    for item in document.module.items:
        for node in item.parsed.declarations:
            if isinstance(node, ast.TestDeclaration):
                test = node.name.value
            elif isinstance(node, ast.FunctionDeclaration) and _is_main(node):
                test = None
            else:
                continue
            found.append(Runnable(item.start + node.name.start, item.start + node.name.end, test))
    return found


def _is_main(node: ast.FunctionDeclaration) -> bool:
    return node.name.text == "main" and node.namespace is None
