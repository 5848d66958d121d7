"""Keeps the names of an item that is beyond repair, so that code which uses them gets no errors."""

import re

from tree_sitter import Node

from ferrule.syntax import ast
from ferrule.syntax.grammar import parse


def header_alone(code: str) -> Node | None:
    """The tree of a function whose body is left out, if the rest of it parses."""
    for brace in list(re.finditer(r"\{", code[:4000]))[:4]:
        root = parse(code[: brace.end()] + "}")
        if not root.has_error and root.children[-1].type == "function_declaration":
            return root
    return None


def names_alone(text: str, code: str) -> list[ast.Declaration]:
    """The declared name, and a type's likely variants."""
    head = re.search(r"\b(function|fn|func|const|type|error|domain|import)\s+(\w+)", code)
    if head is None:
        return []
    spans = [head.span(2)]
    if head[1] in ("type", "domain", "import"):
        members = r"\w+" if head[1] == "import" else r"(?m)(?:[|=]|^)\s*([A-Z]\w*)"
        spans += [
            found.span(found.lastindex or 0)
            for found in re.compile(members).finditer(code, head.end(), head.end() + 20_000)
        ]
    names = [ast.Name(start, end, text[start:end]) for start, end in spans]
    is_public = "pub" in code[: head.start()].split()
    return [ast.InvalidDeclaration(head.start(), len(code.rstrip()), is_public, names)]
