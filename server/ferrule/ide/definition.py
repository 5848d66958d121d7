"""Where a name, or the type of a value, is declared."""

from typing import NamedTuple

from ferrule.ide.cursor import Cursor, nodes_at
from ferrule.ide.occurrences import (
    AnonymousField,
    BuiltinMember,
    Occurrence,
    occurrences_at,
    type_at,
)
from ferrule.ide.references import references_in, with_imported
from ferrule.semantic.model.declared_types import ErrorSet, NamedType
from ferrule.semantic.model.members import maybe_payload, result_parts
from ferrule.semantic.model.refinements import RefinementType
from ferrule.semantic.model.symbols import (
    ConstantSymbol,
    Field,
    FunctionSymbol,
    Item,
    Local,
    Module,
    ParameterType,
    Symbol,
    TypeParameter,
    TypeSymbol,
    Variant,
)
from ferrule.semantic.model.types import ArrayType, FunctionType, PrimitiveType, Type, ViewType
from ferrule.semantic.passes import constant_type
from ferrule.syntax import ast

_DECLARATIONS = (ast.Declaration, ast.VariantDeclaration, ast.FieldDeclaration, ast.Parameter)


class Destination(NamedTuple):
    """Its spans count from the start of the file."""

    file: str
    name: tuple[int, int]
    whole: tuple[int, int]


def definitions(cursor: Cursor) -> list[Destination]:
    """A shorthand `{ x }` has two definitions: the variable and the field."""
    occurrences = occurrences_at(cursor)
    if len(occurrences) > 1 and occurrences[0].role == "declaration":
        occurrences = occurrences[1:]  # The variable is declared right here.
    found = [_definition(cursor, occurrence) for occurrence in occurrences]
    return [each for each in found if each is not None]


def type_definitions(cursor: Cursor) -> list[Destination]:
    """The types named within the type at the cursor: the user's own, else a standard one."""
    type = None
    if occurrences := occurrences_at(cursor):
        target = occurrences[0].target
        if isinstance(target, TypeSymbol | TypeParameter):
            return [destination_of(target)]
        if isinstance(target, Variant):
            return [destination_of(target.owner)]
        type = type_at(cursor.analysis, occurrences[0]) or _declared_type(target)
    elif cursor.path and not isinstance(cursor.path[-1], ast.Block):
        type = cursor.analysis.types.get(cursor.path[-1])
    symbols = _symbols_in(type, cursor.item.module.prelude) if type else []
    own = [symbol for symbol in symbols if not symbol.item.module.standard_name]
    return [destination_of(symbol) for symbol in own or symbols[:1]]


def destination_of(symbol: Symbol) -> Destination:
    return _destination(symbol.item, symbol.start, symbol.end)


def _definition(cursor: Cursor, occurrence: Occurrence) -> Destination | None:
    target, module = occurrence.target, cursor.item.module
    if isinstance(target, Module):
        return Destination(target.file, (0, 0), (0, 0))
    if isinstance(target, AnonymousField):
        return _anonymous_field(cursor, target)
    if isinstance(target, BuiltinMember) and isinstance(occurrence.parent, ast.FieldAccess):
        owner = cursor.analysis.type_of(occurrence.parent.value)
        symbol = _head_symbol(owner, module.prelude) if target.name != "clone" else None
        return destination_of(symbol) if symbol else None
    return destination_of(target) if isinstance(target, Symbol) else None


def _anonymous_field(cursor: Cursor, field: AnonymousField) -> Destination | None:
    """The nearest written type that has the field, else the nearest literal."""
    own = cursor.item.module
    literal = None
    for module in with_imported([own, own.prelude]):
        found = sorted(references_in(module, field), key=lambda each: each.item is not cursor.item)
        for item, occurrence in found:
            destination = _destination(item, occurrence.name.start, occurrence.name.end)
            if isinstance(occurrence.parent, ast.FieldDeclaration):
                return destination
            if isinstance(occurrence.parent, ast.FieldInitializer):
                literal = literal or destination
    return literal


def _destination(item: Item, start: int, end: int) -> Destination:
    around = [node for node in nodes_at(item.parsed, start) if not isinstance(node, ast.Name)]
    whole = around[-1] if around and isinstance(around[-1], _DECLARATIONS) else ast.Node(start, end)
    whole_span = (item.start + min(whole.start, start), item.start + max(whole.end, end))
    return Destination(item.file, (item.start + start, item.start + end), whole_span)


def _declared_type(target: object) -> Type | None:
    if isinstance(target, Local | Field):
        return target.type
    if isinstance(target, ConstantSymbol):
        return constant_type(target)
    if isinstance(target, FunctionSymbol) and target.signature:
        return target.signature.type
    return None


def _symbols_in(type: Type, prelude: Module) -> list[Symbol]:
    """The symbols in a type, outermost first. Only a function's result is looked into."""
    symbols: dict[Symbol | None, None] = {}
    parts, seen = [type], {type}
    for part in parts:
        if not (maybe_payload(part) or result_parts(part)):
            symbols[_head_symbol(part, prelude)] = None
        if isinstance(part, ErrorSet) and part.symbol is None:
            symbols.update(dict.fromkeys(variant.owner for variant in part.variants))
        inner = (part.result,) if isinstance(part, FunctionType) else part.parts
        parts += [each for each in dict.fromkeys(inner) if each not in seen]
        seen.update(inner)
    return [symbol for symbol in symbols if symbol is not None]


def _head_symbol(type: Type, prelude: Module) -> Symbol | None:
    if isinstance(type, NamedType | ErrorSet | ParameterType | RefinementType):
        return type.symbol
    builtin = prelude.exports.types.entries
    if isinstance(type, ArrayType | ViewType):
        return builtin["Array" if isinstance(type, ArrayType) else "View"]
    return builtin.get(type.name) if isinstance(type, PrimitiveType) else None
