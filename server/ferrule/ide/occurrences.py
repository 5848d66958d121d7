"""What each name in an item stands for. Navigation, rename and highlighting all start here.

An *occurrence* is a name in the source, with its *target* (what it stands for) and its *role*. In
`p.x = f(n)`, the names `p` and `x` are written to, `f` is called, and `n` is read.
"""

from typing import Literal, NamedTuple

from ferrule.ide.cursor import Cursor
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.members import builtin_fields
from ferrule.semantic.model.module import Module, import_path
from ferrule.semantic.model.symbols import (
    FunctionSymbol,
    InvalidSymbol,
    ModuleSymbol,
    Symbol,
    Variant,
)
from ferrule.semantic.model.types import UNKNOWN, RecordType, Type
from ferrule.syntax import ast
from ferrule.syntax.parsing import ParsedItem
from ferrule.syntax.walk import children, unparenthesized


class AnonymousField(NamedTuple):
    """Anonymous records are structural, so all those with the same field names share a field."""

    name: str
    siblings: frozenset[str]


class BuiltinMember(NamedTuple):
    """`len`, `clone` and the others that are declared nowhere."""

    name: str


Target = Symbol | Module | AnonymousField | BuiltinMember

Role = Literal["declaration", "read", "write", "call", "import"]


class Occurrence(NamedTuple):
    name: ast.Name
    target: Target | None
    role: Role
    parent: ast.Node
    grandparent: ast.Node


_DECLARING = (
    ast.FunctionDeclaration,
    ast.ConstDeclaration,
    ast.TypeDeclaration,
    ast.DomainDeclaration,
    ast.VariantDeclaration,
    ast.FieldDeclaration,
    ast.Parameter,
    ast.BindingPattern,
    ast.AsPattern,
    ast.For,
)
_FIELD_LABELS = (ast.FieldInitializer, ast.FieldPattern, ast.FieldDeclaration)


def occurrences_in(analysis: Analysis, root: ast.Node | None = None) -> list[Occurrence]:
    """Every name in the source, in order. A shorthand `{ x }` is a field, then a value."""
    found = []
    changed: set[ast.Node] = set()
    roots = [root] if root else analysis.parsed.declarations
    pending: list[tuple[ast.Node, ast.Node, ast.Node]] = [(n, n, n) for n in reversed(roots)]
    while pending:
        node, parent, grandparent = pending.pop()
        if not isinstance(node, ast.Name):
            if isinstance(node, ast.Assignment | ast.InoutArgument):
                changed.update(_changed_names(node))
            pending += [(child, node, parent) for child in reversed(children(node))]
        elif is_in_source(analysis.parsed, node):
            occurrence = occurrence_of(analysis, node, parent, grandparent)
            found.append(occurrence._replace(role="write") if node in changed else occurrence)
    if analysis.parsed.foreign is None:
        return found
    # A foreign form is read as Ferrule, which may repeat or move its names: `x += 1`.
    distinct = {(each.name.start, not _is_label(each)): each for each in reversed(found)}
    return [distinct[key] for key in sorted(distinct)]


def occurrences_at(cursor: Cursor) -> list[Occurrence]:
    """The name at the cursor. For a shorthand, its value and then its field."""
    path = cursor.path
    name = path[-1] if len(path) > 1 else None
    if not isinstance(name, ast.Name) or not is_in_source(cursor.parsed, name):
        return []
    if isinstance(path[-2], ast.BindingPattern) and is_shorthand(path[-3]):
        path = [*path[:-2], name]
    parent, grandparent = path[-2], path[max(len(path) - 3, 0)]
    analysis = cursor.analysis
    if isinstance(parent, ast.FieldInitializer | ast.FieldPattern) and is_shorthand(parent):
        value = occurrences_in(analysis, parent)[1:]
        return [*value, occurrence_of(analysis, parent.name, parent, grandparent)]
    return [occurrence_of(analysis, name, parent, grandparent)]


def occurrence_at(cursor: Cursor) -> Occurrence | None:
    return next((each for each in occurrences_at(cursor) if each.target), None)


def occurrence_of(
    analysis: Analysis, name: ast.Name, parent: ast.Node, grandparent: ast.Node
) -> Occurrence:
    symbol = analysis.definitions.get(name)
    target = target_of(symbol) if symbol else _undeclared(analysis, name, parent, grandparent)
    role: Role = "read"
    if isinstance(parent, ast.ImportedName | ast.ImportDeclaration):
        role = "import"
    elif _is_called(name, parent, grandparent):
        role = "call"
    elif _is_declared(analysis, name, parent, symbol):
        role = "declaration"
    return Occurrence(name, target, role, parent, grandparent)


def target_of(symbol: Symbol) -> Target | None:
    """An `error` is one thing to the user, though it is both a type and a variant."""
    if isinstance(symbol, Variant) and symbol.owner.kind == "error":
        return symbol.owner
    if isinstance(symbol, ModuleSymbol):
        return symbol.module
    is_failed_import = isinstance(symbol, InvalidSymbol) and any(
        isinstance(each, ast.ImportDeclaration) for each in symbol.item.parsed.declarations
    )
    return None if is_failed_import else symbol


def is_in_source(parsed: ParsedItem, name: ast.Name) -> bool:
    """Whether the user typed `name`. Error recovery and foreign syntax add names to the tree."""
    return name.start < name.end and parsed.source_of(name) == name.text


def is_shorthand(node: ast.Node) -> bool:
    """Whether `node` is the `x` of `Point { x }`, in a literal or a pattern."""
    return (
        isinstance(node, ast.FieldInitializer | ast.FieldPattern)
        and node.name.start == node.start
        and node.name.end == node.end
    )


def callee_name(call: ast.Call) -> ast.Name | None:
    name = call.callee.field if isinstance(call.callee, ast.FieldAccess) else call.callee
    return name if isinstance(name, ast.Name) else None


def has_receiver(analysis: Analysis, call: ast.Call) -> bool:
    """Whether the value before the dot is the first argument, as in `io.println(…)`."""
    callee = call.callee
    return (
        isinstance(callee, ast.FieldAccess)
        and callee.value in analysis.types
        and isinstance(analysis.definitions.get(callee.field), FunctionSymbol)
    )


def type_at(analysis: Analysis, occurrence: Occurrence) -> Type | None:
    """The type of the value that the name stands for there, with type arguments filled in."""
    name, parent = occurrence.name, occurrence.parent
    node: ast.Node = name
    if isinstance(parent, ast.FieldAccess) and parent.field is name:
        node = parent
    elif isinstance(parent, ast.FieldInitializer) and parent.name is name:
        node = parent.value
    elif isinstance(parent, ast.FieldPattern):
        node = parent.pattern
    elif isinstance(parent, ast.FieldDeclaration | ast.Parameter):
        node = parent.type
    elif isinstance(parent, ast.Pattern) and not isinstance(parent, ast.ArrayPattern):
        node = parent
    return analysis.types.get(node)


def _undeclared(
    analysis: Analysis, name: ast.Name, parent: ast.Node, grandparent: ast.Node
) -> Target | None:
    owner = None
    if isinstance(parent, ast.FieldAccess) and parent.field is name:
        owner = analysis.type_of(parent.value)
        is_clone = name.text == "clone" and _is_called(name, parent, grandparent)
        if name.text in builtin_fields(owner) or (is_clone and owner is not UNKNOWN):
            return BuiltinMember(name.text)
    elif isinstance(parent, _FIELD_LABELS) and parent.name is name:
        owner = analysis.types.get(grandparent)
    elif isinstance(parent, ast.ImportDeclaration) and name is parent.path[-1]:
        return analysis.item.module.imported.entries.get(import_path(parent))
    if isinstance(owner, RecordType) and name.text in owner.fields:
        return AnonymousField(name.text, frozenset(owner.fields))
    return None


def _is_label(occurrence: Occurrence) -> bool:
    return (
        isinstance(occurrence.parent, _FIELD_LABELS) and occurrence.parent.name is occurrence.name
    )


def _is_called(name: ast.Name, parent: ast.Node, grandparent: ast.Node) -> bool:
    if isinstance(parent, ast.FieldAccess) and parent.field is name:
        return isinstance(grandparent, ast.Call) and grandparent.callee is parent
    return isinstance(parent, ast.Call) and parent.callee is name


def _is_declared(
    analysis: Analysis, name: ast.Name, parent: ast.Node, symbol: Symbol | None
) -> bool:
    if isinstance(parent, ast.NamePattern):
        return parent not in analysis.variants and symbol is not None
    if symbol is None:
        return isinstance(parent, _DECLARING) and parent.name is name
    # Each alternative of a pattern declares the one local again.
    is_binder = isinstance(parent, ast.BindingPattern | ast.AsPattern | ast.ArrayPattern)
    return is_binder or (symbol.item is analysis.item and symbol.start == name.start)


def _changed_names(node: ast.Assignment | ast.InoutArgument) -> list[ast.Name]:
    """In `a.b[i].c = …`, `a`, `b` and `c` all change."""
    names = []
    place = unparenthesized(node.target if isinstance(node, ast.Assignment) else node.place)
    while isinstance(place, ast.FieldAccess | ast.Index):
        names += [place.field] if isinstance(place, ast.FieldAccess) else []
        place = unparenthesized(place.value)
    return [*names, place] if isinstance(place, ast.Name) else names
