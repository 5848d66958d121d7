"""The parameters of the call, the fields of the record, or the type arguments around the cursor."""

from collections.abc import Sequence
from typing import NamedTuple

from ferrule.ide.cursor import Cursor
from ferrule.ide.declaration_text import Header, documentation_of, function_header, record_header
from ferrule.ide.occurrences import callee_name
from ferrule.ide.speculative_parse import with_marker
from ferrule.semantic.model.aliasing import receiver_of
from ferrule.semantic.model.declared_types import NamedType
from ferrule.semantic.model.members import is_record, refined_fields_of
from ferrule.semantic.model.symbols import FunctionSymbol, TypeSymbol
from ferrule.semantic.model.types import FunctionType
from ferrule.semantic.typecheck.generics import is_format
from ferrule.syntax import ast


class SignatureHelp(NamedTuple):
    header: Header
    active: int
    """The index of the entry at the cursor. It is past the last where there are too many."""
    documentation: str


def signature_help(cursor: Cursor) -> SignatureHelp | None:
    start, end = cursor.word
    if cursor.parsed.is_repaired and start == end:
        cursor = with_marker(cursor) or cursor
    for node in reversed(cursor.path):
        found = None
        if isinstance(node, ast.Call) and _is_inside(cursor, node.arguments_start, node):
            return _call(cursor, node)
        if isinstance(node, ast.RecordLiteral | ast.ConstructorPattern):
            found = _record(cursor, node)
        elif isinstance(node, ast.NamedType) and node.arguments:
            found = _type_arguments(cursor, node)
        elif isinstance(node, ast.Block | ast.Arm) and node.start < cursor.offset < node.end:
            return None
        if found is not None:
            return found
    return None


def _is_inside(cursor: Cursor, opener: int, node: ast.Node) -> bool:
    """A closing bracket that is yet to be typed leaves the node open at its end."""
    if not 0 <= opener < cursor.offset:
        return False
    inside = cursor.code[opener : cursor.offset]
    closer = {"(": ")", "{": "}", "<": ">"}.get(inside[:1], ")")
    return cursor.offset < node.end or inside.count(inside[:1]) > inside.count(closer)


def _position(cursor: Cursor, entries: Sequence[ast.Node]) -> int:
    """How many of the entries, with their commas, are before the cursor."""
    before = [entry for entry in entries if entry.end <= cursor.offset]
    return len(before) - bool(before and "," not in cursor.code[before[-1].end : cursor.offset])


def _call(cursor: Cursor, call: ast.Call) -> SignatureHelp | None:
    analysis, callee = cursor.analysis, call.callee
    name = callee_name(call)
    symbol = analysis.definitions.get(name) if name else None
    active = _position(cursor, call.arguments)
    if isinstance(symbol, FunctionSymbol):
        header = function_header(symbol)
        if receiver_of(analysis, call):
            header = header._replace(entries=header.entries[1:])
        active = min(active, 1) if is_format(symbol) else active
    elif isinstance(symbol, TypeSymbol):
        if analysis.refined_type_of(call) is not symbol.type:
            return None
        header = Header(f"{symbol.name}(", ["value"], f") -> {symbol.name}")
    elif isinstance(type := analysis.types.get(callee), FunctionType):
        pairs = zip(type.inout, type.parameters, strict=True)
        entries = [f"inout {each}" if is_inout else str(each) for is_inout, each in pairs]
        closing = str(type).removeprefix(f"({', '.join(entries)}")
        header = Header(f"{name.text if name else ''}(", entries, closing)
    else:
        return None
    return SignatureHelp(header, active, documentation_of(symbol))


def _record(
    cursor: Cursor, node: ast.RecordLiteral | ast.ConstructorPattern
) -> SignatureHelp | None:
    type, variant = cursor.analysis.type_of(node), cursor.analysis.variants.get(node)
    opener = cursor.code.find("{", node.start, node.end)
    if not (variant or is_record(type)) or not _is_inside(cursor, opener, node):
        return None
    fields = refined_fields_of(type, variant)
    owner = variant or (type.symbol if isinstance(type, NamedType) else None)
    if owner is None and isinstance(node, ast.RecordLiteral):
        return None  # Its type may be only what is written in it.
    written = [field.name.text for field in node.fields]
    index = _position(cursor, node.fields)
    current = written[index] if index < len(written) else ""
    names = list(fields)
    wanted = [name for name in names if name == current or name not in written]
    active = names.index(current if current in fields else wanted[0]) if wanted else len(names)
    header = record_header(owner.name if owner else "", fields)
    return SignatureHelp(header, active, documentation_of(owner))


def _type_arguments(cursor: Cursor, node: ast.NamedType) -> SignatureHelp | None:
    symbol = cursor.analysis.definitions.get(node.path[-1])
    opener = cursor.code.find("<", node.start, node.end)
    if not isinstance(symbol, TypeSymbol) or not _is_inside(cursor, opener, node):
        return None
    header = Header(f"{symbol.name}<", [parameter.name for parameter in symbol.parameters], ">")
    return SignatureHelp(header, _position(cursor, node.arguments), documentation_of(symbol))
