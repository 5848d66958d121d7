"""Advice on a method or a field that is a function here, or has another name."""

from ferrule.semantic.lints.advice import equivalents
from ferrule.semantic.lints.advice.mistake import Advice, Mistake
from ferrule.semantic.model.declared_types import NamedType
from ferrule.semantic.model.members import maybe_payload, methods_of, result_parts
from ferrule.semantic.model.symbols import ConstantSymbol, FunctionSymbol
from ferrule.semantic.model.types import (
    CHAR,
    STRING,
    ArrayType,
    FloatType,
    IntegerType,
    RangeType,
    Type,
    ViewType,
)
from ferrule.syntax import ast


def unknown_member(mistake: Mistake) -> Advice | None:
    access = mistake.parent_of(mistake.node)
    if not isinstance(access, ast.FieldAccess) or access.field is not mistake.node:
        return None
    name, call = access.field.text, mistake.call_of(access)
    owner = mistake.analysis.type_of(access.value)
    values = [access.value, *(call.arguments if call else [])]
    slots = ", ".join([f"${index}" for index in range(min(len(values), 9))])
    if isinstance(owner, NamedType) and not owner.symbol.item.module.standard_name:
        path = f"{owner.symbol.name}.{name}"
        own = mistake.names.find_value(path)
        if isinstance(own, ConstantSymbol) and own.item.parsed.foreign:
            return Advice(None)  # It stands in an `impl`, which is reported.
        if call and isinstance(own, FunctionSymbol):
            return mistake.rewritten(call, f"{path}({slots})", values)
    if name in methods_of(owner) and not call:
        return mistake.helped(f"it is a method: write `{mistake.shown(access)}(…)`")
    function = mistake.names.find_value(name)
    entry = _table_for(owner).get(name) or equivalents.ANY_METHODS.get(name)
    is_own = (
        isinstance(function, FunctionSymbol)
        and function.item.module is not mistake.names.module.prelude
    )
    if call and isinstance(function, FunctionSymbol) and (is_own or not entry):
        return mistake.rewritten(call, f"{name}({slots})", values, "call it as a function:")
    if entry and (call or entry == "$0.len"):
        is_walked = isinstance(mistake.parent_of(call or access), ast.For)
        if is_walked and entry == equivalents.SEQUENCE_METHODS["iter"] and name != "iter_mut":
            entry = "$0"
        advice = mistake.from_table(entry, call or access, values)
        counts_text = owner is STRING and entry == "$0.len"  # `.len` counts bytes.
        return advice.as_guess() if counts_text or name in equivalents.INEXACT else advice
    return None


def called_field(mistake: Mistake) -> Advice | None:
    """`items.len()`, and `Vec<i32>()`."""
    access = mistake.node
    if isinstance(access, ast.Name) and access.text in ("Vec", "HashMap"):
        return mistake.helped(f"write `{access.text}.new<…>()`")
    if (
        isinstance(access, ast.FieldAccess)
        and (call := mistake.call_of(access))
        and not call.arguments
    ):
        advice = mistake.rewritten(call, f"$0.{access.field.text}", [access.value])
        message = f"`{access.field.text}` is a field, not a method"
        return Advice(advice.diagnostic and advice.diagnostic._replace(message=message))
    return None


def _table_for(owner: Type) -> dict[str, str]:
    if owner is STRING:
        return equivalents.STRING_METHODS
    if owner is CHAR:
        return equivalents.CHARACTER_METHODS
    if isinstance(owner, IntegerType | FloatType):
        return equivalents.NUMBER_METHODS
    if isinstance(owner, ArrayType | ViewType):
        return equivalents.SEQUENCE_METHODS
    if isinstance(owner, RangeType):
        return dict.fromkeys(["rev", "step_by"], "a range counts up by one: use a `while` loop")
    if maybe_payload(owner):
        return equivalents.OPTION_METHODS
    if result_parts(owner):
        return equivalents.RESULT_METHODS
    if isinstance(owner, NamedType) and owner.symbol.item.module.standard_name:
        tables = {"Vec": equivalents.VEC_METHODS, "HashMap": equivalents.MAP_METHODS}
        return tables.get(owner.symbol.name, {})
    return {}
