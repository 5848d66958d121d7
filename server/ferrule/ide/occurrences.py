"""What each name in an item stands for. Navigation, rename and highlighting all start here.

An *occurrence* is a name in the source, with its *target* (what it stands for) and its *role*. In
`const m = f(n)`, the role of `m` is "declaration", that of `f` is "call", and that of `n` "use".
"""

from collections.abc import Container
from typing import Literal, NamedTuple

from ferrule.ide.cursor import Cursor
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.dependencies import import_path
from ferrule.semantic.model.members import builtin_fields
from ferrule.semantic.model.places import route_to
from ferrule.semantic.model.symbols import (
    InvalidSymbol,
    Local,
    Module,
    ModuleSymbol,
    Symbol,
    Variant,
)
from ferrule.semantic.model.types import UNKNOWN, RecordType, Type
from ferrule.semantic.usage.events import Kind
from ferrule.semantic.usage.queries import may_ever_change, usage_of
from ferrule.syntax import ast
from ferrule.syntax.parsing import ParsedItem
from ferrule.syntax.walk import children


class AnonymousField(NamedTuple):
    """Anonymous records are structural, so all those with the same field names share a field."""

    name: str
    siblings: frozenset[str]


class BuiltinMember(NamedTuple):
    """`len`, `clone` and the others that are declared nowhere."""

    name: str


Target = Symbol | Module | AnonymousField | BuiltinMember

Role = Literal["declaration", "use", "call", "import"]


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
_BINDERS = {ast.BindingPattern, ast.AsPattern, ast.ArrayPattern}
_CALLING = {ast.Call, ast.FieldAccess}
_IMPORTING = {ast.ImportedName, ast.ImportDeclaration}
_FIELD_LABELS = (ast.FieldInitializer, ast.FieldPattern, ast.FieldDeclaration)


def occurrences_in(
    analysis: Analysis, root: ast.Node | None = None, spellings: Container[str] | None = None
) -> list[Occurrence]:
    """Each name, or each with one of `spellings`, in order. `{ x }` is a field, then a value."""
    found, parsed = [], analysis.parsed
    roots = [root] if root else parsed.declarations
    pending: list[tuple[ast.Node, ast.Node, ast.Node]] = [(n, n, n) for n in reversed(roots)]
    while pending:
        node, parent, grandparent = pending.pop()
        if not isinstance(node, ast.Name):
            for child in children(node)[::-1]:
                pending.append((child, node, parent))
        elif (spellings is None or node.text in spellings) and is_in_source(parsed, node):
            found.append(occurrence_of(analysis, node, parent, grandparent))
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
    role: Role = "use"
    if type(parent) in _IMPORTING:
        role = "import"
    elif type(parent) in _CALLING and _is_called(name, parent, grandparent):
        role = "call"
    elif _is_declared(analysis, name, parent, symbol):
        role = "declaration"
    return Occurrence(name, target, role, parent, grandparent)


def target_of(symbol: Symbol) -> Target | None:
    """An `error` is one thing to the user, though it is both a type and a variant."""
    if isinstance(symbol, Local):
        return symbol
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
    return name.start < name.end and parsed.text[name.start : name.end] == name.text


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


def modified_at(analysis: Analysis) -> set[int]:
    """The offsets of names that are written to or lent. In `a.b[i].c = 1`: `a`, `b` and `c`."""
    if not analysis.diagnostics and not any(map(may_ever_change, analysis.locals)):
        return set()  # Most items have nothing to write to, and their usage is never worked out.
    return {
        (step.field if isinstance(step, ast.FieldAccess) else step).start
        for kind, _, node, _ in usage_of(analysis).graph.events
        if (kind is Kind.WRITE or kind is Kind.LEND) and isinstance(node, ast.Expression)
        for step in route_to(node)
        if isinstance(step, ast.Name | ast.FieldAccess)
    }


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
    return analysis.refinements.get(node) or analysis.types.get(node)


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
    is_binder = type(parent) in _BINDERS
    return is_binder or (symbol.start == name.start and symbol.item is analysis.item)
