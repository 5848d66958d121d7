"""The declarations of an item as a tree, and a search for declarations by name."""

import heapq
from collections.abc import Iterable
from typing import Literal, NamedTuple

from ferrule.ide.declaration_text import written
from ferrule.ide.fuzzy import Query
from ferrule.semantic.model.symbols import Item, Module, qualified_name
from ferrule.source.printable import printable, shortened
from ferrule.syntax import ast
from ferrule.syntax.parsing import ParsedItem
from ferrule.syntax.skeleton import skeleton_of

Kind = Literal[
    "package", "function", "test", "constant", "record", "union", "alias", "variant", "field"
]

_MOST_RESULTS = 256


class Entry(NamedTuple):
    name: str
    kind: Kind
    detail: str
    node: ast.Node
    name_node: ast.Node
    children: tuple["Entry", ...] = ()


class Found(NamedTuple):
    item: Item
    entry: Entry
    container: str


def outline(parsed: ParsedItem) -> tuple[Entry, ...]:
    entries = [entry_of(parsed, node) for node in parsed.declarations]
    return _named([entry for entry in entries if entry is not None])


def search(modules: Iterable[Module], text: str) -> list[Found]:
    """The best matches first. Fields are left out: there are too many of one name."""
    query = Query(text)
    ranked: list[tuple[tuple[int, int], int, Found]] = []
    for module in modules:
        for item in module.items:
            if not _may_declare(item, query):
                continue
            for entry in outline(item.parsed):
                variants = [(each, entry.name) for each in entry.children if each.kind == "variant"]
                for each, container in [(entry, ""), *variants]:
                    if each.kind != "package" and (rank := query.rank(each.name)) is not None:
                        found = Found(item, each, container)
                        ranked.append(((rank, len(each.name)), len(ranked), found))
    return [found for _, _, found in heapq.nsmallest(_MOST_RESULTS, ranked)]


def entry_of(parsed: ParsedItem, node: ast.Node) -> Entry | None:
    if isinstance(node, ast.FunctionDeclaration):
        detail = _detail(parsed, node.signature)
        return Entry(qualified_name(node), "function", detail, node, node.name)
    if isinstance(node, ast.ConstDeclaration):
        detail = _detail(parsed, node.type) if node.type else ""
        return Entry(qualified_name(node), "constant", detail, node, node.name)
    if isinstance(node, ast.TestDeclaration):
        title = printable(node.name.value).strip() or '""'
        return Entry(title, "test", "test", node, node.name)
    if isinstance(node, ast.ErrorDeclaration):
        name, fields = node.variant.name, _fields(parsed, node.variant.fields)
        return Entry(name.text, "record", "error", node, name, fields)
    if isinstance(node, ast.TypeDeclaration | ast.DomainDeclaration):
        return _type(parsed, node)
    if isinstance(node, ast.PackageDeclaration) and node.path:
        path = ".".join(name.text for name in node.path)
        return Entry(path, "package", "", node, ast.Node(node.path[0].start, node.path[-1].end))
    if isinstance(node, ast.InvalidDeclaration) and node.names:
        head = skeleton_of(parsed.text).code[node.start : node.names[0].start].split()
        kind: Kind = "function" if "function" in head else "alias" if "type" in head else "constant"
        if "import" not in head:
            return Entry(node.names[0].text, kind, "", node, node.names[0])
    return None


def _may_declare(item: Item, query: Query) -> bool:
    """A quick test that avoids making an entry for a function whose name doesn't match."""
    match item.parsed.declarations:
        case [ast.FunctionDeclaration() as function]:
            return query.rank(qualified_name(function)) is not None
    return True


def _type(parsed: ParsedItem, node: ast.TypeDeclaration | ast.DomainDeclaration) -> Entry:
    name, definition = node.name, node.definition
    if isinstance(definition, ast.RecordType):
        return Entry(name.text, "record", "", node, name, _fields(parsed, definition.fields))
    is_domain = isinstance(node, ast.DomainDeclaration)
    if not isinstance(definition, ast.UnionType):
        detail = _detail(parsed, definition) if definition else ""
        return Entry(name.text, "union" if is_domain else "alias", detail, node, name)
    variants = [
        Entry(each.name.text, "variant", "", each, each.name, _fields(parsed, each.fields))
        for each in definition.variants
    ]
    return Entry(name.text, "union", "domain" if is_domain else "", node, name, _named(variants))


def _fields(parsed: ParsedItem, fields: list[ast.FieldDeclaration]) -> tuple[Entry, ...]:
    return _named([Entry(f.name.text, "field", _detail(parsed, f.type), f, f.name) for f in fields])


def _named(entries: list[Entry]) -> tuple[Entry, ...]:
    """Clients reject a symbol whose name is yet to be typed."""
    return tuple(entry for entry in entries if entry.name_node.start < entry.name_node.end)


def _detail(parsed: ParsedItem, node: ast.Node) -> str:
    return printable(shortened(written(parsed, node.start, node.end), 100))
