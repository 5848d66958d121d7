"""Names, paths, fields and elements."""

from ferrule.diagnostics.wording import listing
from ferrule.semantic.model.effect_variables import variables_taken_in, without_variables
from ferrule.semantic.model.members import (
    builtin_fields,
    declared_fields,
    field_type,
    fields_of,
    maybe_payload,
    result_parts,
    sequence_element,
    variants_of,
)
from ferrule.semantic.model.numbers import is_integer
from ferrule.semantic.model.symbols import (
    ConstantSymbol,
    FunctionSymbol,
    Local,
    ModuleSymbol,
    Symbol,
    TypeSymbol,
    Variant,
)
from ferrule.semantic.model.types import (
    NEVER,
    UNIT,
    UNKNOWN,
    RangeType,
    RecordType,
    Type,
    ViewType,
    view_of,
)
from ferrule.semantic.typecheck.assignment import borrow
from ferrule.semantic.typecheck.checker import Checker, Rule
from ferrule.semantic.typecheck.generics import function_value
from ferrule.semantic.typecheck.narrowing import narrowed, rewrapped
from ferrule.semantic.typecheck.paths import resolve_name, resolve_path
from ferrule.semantic.typecheck.records import construct
from ferrule.syntax import ast


def value_of(checker: Checker, node: ast.Expression, symbol: Symbol, hint: Type | None) -> Type:
    """The type of a name or a path that resolved to `symbol`."""
    if isinstance(symbol, Local):
        symbol.is_read = True
        return narrowed(checker, node, symbol.type, hint)
    if isinstance(symbol, Variant):
        return construct(checker, node, symbol, [], hint)
    if isinstance(symbol, ConstantSymbol):
        type = checker.analysis.queries.constant_type(symbol)
        return narrowed(checker, node, without_variables(type, variables_taken_in(type)), hint)
    if isinstance(symbol, FunctionSymbol):
        return function_value(checker, node, symbol, hint)
    if isinstance(symbol, TypeSymbol) and symbol.type is UNIT:
        return UNIT
    if isinstance(symbol, TypeSymbol | ModuleSymbol):
        kind = "type" if isinstance(symbol, TypeSymbol) else "module"
        checker.error("unknown-name", node, f"`{symbol.name}` is a {kind}, not a value")
    return UNKNOWN


def member_of(checker: Checker, node: ast.FieldAccess, owner: Type, hint: Type | None) -> Type:
    """The type of a field of a value that is already checked."""
    name = node.field.text
    if field := declared_fields(owner).get(name):
        checker.definitions[node.field] = field
        return narrowed(checker, node, field_type(owner, field), hint)
    if isinstance(owner, RecordType) and name in owner.fields:
        return narrowed(checker, node, owner.fields[name], hint)
    if owner is UNKNOWN or owner is NEVER:
        return owner
    if name in ("value", "has_value") and name not in builtin_fields(owner):
        owner = rewrapped(checker, node.value) or owner
    if builtin := builtin_fields(owner).get(name):
        return builtin
    _report_unknown_field(checker, node.field, owner)
    return UNKNOWN


def _name(checker: Checker, node: ast.Name, hint: Type | None) -> Type:
    if local := checker.scope.get(node.text):
        checker.definitions[node] = local
        local.is_read = True
        return (
            narrowed(checker, node, local.type, hint)
            if local.type.parts or local.remaining
            else local.type
        )
    symbol = resolve_name(checker, node, hint)
    return value_of(checker, node, symbol, hint) if symbol else UNKNOWN


def _field_access(checker: Checker, node: ast.FieldAccess, hint: Type | None) -> Type:
    is_path, symbol = resolve_path(checker, node)
    if is_path:
        return value_of(checker, node, symbol, hint) if symbol else UNKNOWN
    return member_of(checker, node, checker.infer(node.value, None), hint)


def _report_unknown_field(checker: Checker, name: ast.Name, owner: Type) -> None:
    known = [*fields_of(owner), *builtin_fields(owner)]
    help = f"it has {listing(known)}" if known else ""
    wrapped = maybe_payload(owner) or (result_parts(owner) or (None,))[0]
    if wrapped and name.text in {**fields_of(wrapped), **builtin_fields(wrapped)}:
        known = []
        help = "it may be an error: `check` it or `match` on it first"
        if maybe_payload(owner):
            help = "it may be `None`: test it against `null` or `match` on it first"
    elif holders := [each.name for each in variants_of(owner) if name.text in each.fields]:
        known, help = [], f"`match` on it to reach the fields of {listing(holders)}"
    checker.unknown("unknown-field", name, f"`{owner}` has no field `{name.text}`", known, help)


def _index(checker: Checker, node: ast.Index, hint: Type | None) -> Type:
    sequence = checker.infer(node.value, None)
    index = checker.infer(node.index, None)
    is_slice = isinstance(index, RangeType) and isinstance(node.index, ast.Range)
    if not (is_slice or is_integer(index) or index is UNKNOWN or index is NEVER):
        checker.error("type-mismatch", node.index, f"expected an integer index, found `{index}`")
    if sequence is NEVER:
        return NEVER
    element = sequence_element(sequence)
    if element is None:
        if sequence is not UNKNOWN:
            message = f"expected an array, a view or a `Vec`, found `{sequence}`"
            checker.error("type-mismatch", node.value, message)
        return UNKNOWN
    if not isinstance(node.index, ast.Range):
        return element
    if isinstance(sequence, ViewType):
        return sequence
    if isinstance(hint, ViewType) and hint.is_mutable:
        return view_of(element, True) if borrow(checker, node, node.value) else UNKNOWN
    return view_of(element)


def _invalid(checker: Checker, node: ast.InvalidExpression, hint: Type | None) -> Type:
    for local in checker.scope.values():
        local.is_read = True  # The code that isn't checked may read it.
    for name in node.declares:
        checker.declare(Local(name, checker.item, "pattern", UNKNOWN), node.end)
    return UNKNOWN


RULES: dict[type, Rule] = {
    ast.Name: _name,
    ast.FieldAccess: _field_access,
    ast.Index: _index,
    ast.InvalidExpression: _invalid,
}
