"""Who calls a function, and what it calls. Passing a function on counts as a call."""

from typing import NamedTuple

from ferrule.ide.cursor import Cursor, nodes_at
from ferrule.ide.occurrences import occurrence_at, occurrences_in
from ferrule.ide.outline import Entry, entry_of
from ferrule.ide.references import references
from ferrule.project.document import analyse
from ferrule.project.workspace import Workspace
from ferrule.semantic.model.symbols import FunctionSymbol, Item
from ferrule.syntax import ast


class Routine(NamedTuple):
    """A function, a test, or a constant with its initialiser."""

    item: Item
    entry: Entry


Calls = dict[Routine, list[ast.Name]]
"""The names at the call sites, whose offsets count from the caller's item."""


def routine_at(cursor: Cursor) -> Routine | None:
    """The function named at the cursor, or the test or constant that is declared there."""
    occurrence = occurrence_at(cursor)
    if occurrence and isinstance(function := occurrence.target, FunctionSymbol):
        return _routine_around(function.item, function.start)
    match cursor.path:
        case [ast.TestDeclaration() | ast.ConstDeclaration() as node, name] if name is node.name:
            return _routine_around(cursor.item, node.name.start)
    return None


def incoming_calls(workspace: Workspace, callee: Routine) -> Calls:
    calls: Calls = {}
    node = callee.entry.node
    if not isinstance(node, ast.FunctionDeclaration):
        return calls
    function = analyse(callee.item).definitions.get(node.name)
    for item, occurrence in references(workspace, function) if function else ():
        caller = _routine_around(item, occurrence.name.start)
        if caller and occurrence.role in ("call", "use"):
            calls.setdefault(caller, []).append(occurrence.name)
    return calls


def outgoing_calls(caller: Routine) -> Calls:
    calls: Calls = {}
    for name, target, role, _, _ in occurrences_in(analyse(caller.item), caller.entry.node):
        if not isinstance(target, FunctionSymbol) or role == "declaration":
            continue
        if callee := _routine_around(target.item, target.start):
            calls.setdefault(callee, []).append(name)
    return calls


def _routine_around(item: Item, offset: int) -> Routine | None:
    path = nodes_at(item.parsed, offset)
    entry = entry_of(item.parsed, path[0]) if path else None
    return Routine(item, entry) if entry and entry.name else None
