"""Types the literals of records, variants and arrays."""

from ferrule.diagnostics.model import Diagnostic
from ferrule.diagnostics.wording import listing
from ferrule.semantic.model.declared_types import ErrorSet, NamedType
from ferrule.semantic.model.effect_variables import without_variables
from ferrule.semantic.model.members import (
    declared_fields,
    is_record,
    refined_fields_of,
    substitute,
    variants_of,
)
from ferrule.semantic.model.refinements import Obligation, RefinementType, base_of
from ferrule.semantic.model.subtyping import bind
from ferrule.semantic.model.symbols import InvalidSymbol, Symbol, TypeSymbol, Variant
from ferrule.semantic.model.types import (
    HOLDS_HOLE,
    HOLE,
    NEVER,
    UNKNOWN,
    ArrayType,
    RecordType,
    Type,
    ViewType,
    array_of,
    record_of,
)
from ferrule.semantic.names.lengths import NoLength, length_of
from ferrule.semantic.names.lookup import declared_at
from ferrule.semantic.names.signatures import type_of_symbol
from ferrule.semantic.typecheck.branch_types import Branches
from ferrule.semantic.typecheck.checker import Checker, Rule
from ferrule.semantic.typecheck.generics import Inference
from ferrule.semantic.typecheck.paths import resolve_name, resolve_path
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants


def construct(
    checker: Checker,
    node: ast.Expression,
    symbol: Variant | TypeSymbol,
    fields: list[ast.FieldInitializer],
    hint: Type | None,
) -> Type:
    """Checks a literal of a declared record or of a variant."""
    variant = symbol if isinstance(symbol, Variant) else None
    owner = symbol.owner if isinstance(symbol, Variant) else symbol
    type = checker.widened(type_of_symbol(owner))
    if variant is not None:
        checker.analysis.variants[node] = variant
        if isinstance(hint, ErrorSet) and variant in hint.variants:
            type = hint
    is_expected = isinstance(hint, NamedType) and hint.symbol is owner
    if hint is not None and is_expected and not hint.contents & HOLDS_HOLE:
        type = hint
    elif owner.parameters:
        inference = Inference(checker, owner.parameters)
        inference.expect(type, hint)
        values, is_whole = _paired_fields(checker, node, type, variant, fields)
        inference.infer_values(values)
        inference.require_values(values)
        if not is_whole:
            bind(type, UNKNOWN, inference.bindings)
        is_builtin = owner.item.module is checker.module.prelude
        return substitute(type, inference.finish(node, NEVER if is_builtin else None))
    if fields or declared_fields(type, variant) or isinstance(type, RecordType):
        for value, declared in _paired_fields(checker, node, type, variant, fields)[0]:
            checker.check(value, declared)
    return type


def report_field_mistakes(
    checker: Checker,
    type: Type,
    variant: Variant | None,
    written: list[ast.Name],
    may_omit: bool,
) -> list[str]:
    """Resolves the field names of a literal or a pattern. Returns the fields that it lacks."""
    known = type.fields if isinstance(type, RecordType) else declared_fields(type, variant)
    symbols = declared_fields(type, variant)
    absent = dict.fromkeys(known)
    unknown = []
    for name in written:
        if name.text in absent:
            del absent[name.text]
        elif name.text in known:
            checker.duplicate(name, next(each for each in written if each.text == name.text))
        else:
            unknown.append(name)
        if field := symbols.get(name.text):
            checker.definitions[name] = field
    for name in unknown:
        message = f"`{variant.name if variant else type}` has no field `{name.text}`"
        help = f"it has {listing(known)}" if known else "it has no fields"
        checker.unknown("unknown-field", name, message, absent, help)
    # An unknown field was probably meant to be one of the absent ones.
    return [] if may_omit or unknown else list(absent)


def missing_fields(
    node: ast.Node, type: Type, variant: Variant | None, absent: list[str]
) -> Diagnostic:
    owner: Symbol | None = variant or (type.symbol if isinstance(type, NamedType) else None)
    noun = "field" if len(absent) == 1 else "fields"
    return Diagnostic(
        "missing-field",
        node.start,
        node.end,
        f"this `{owner.name if owner else type}` lacks the {noun} {listing(absent)}",
        related=declared_at(owner) if owner else (),
    )


def _paired_fields(
    checker: Checker,
    node: ast.Expression,
    type: Type,
    variant: Variant | None,
    fields: list[ast.FieldInitializer],
) -> tuple[list[tuple[ast.Expression, Type]], bool]:
    """Each value with its field's type, and whether the literal names just the right fields."""
    declared = refined_fields_of(type, variant)
    if isinstance(type, ErrorSet):  # It keeps no caller's effects, and other variables hold none.
        bound = checker.effect_variables - checker.idle_variables
        declared = {
            name: without_variables(field.type, bound)
            for name, field in declared_fields(type, variant).items()
        }
    names = [field.name for field in fields]
    if absent := report_field_mistakes(checker, type, variant, names, False):
        checker.report(missing_fields(node, type, variant, absent))
    values = [(field.value, declared.get(field.name.text, UNKNOWN)) for field in fields]
    return values, declared.keys() == {name.text for name in names}


def _record(checker: Checker, node: ast.RecordLiteral, hint: Type | None) -> Type:
    if checker.analysis.parsed.foreign is not None:
        from ferrule.semantic.typecheck.foreign.spread import check_spread

        if type := check_spread(checker, node, hint):
            return type
    if node.name is None:
        return anonymous_record(checker, node, node.fields, hint)
    symbol = None
    if isinstance(node.name, ast.Name):
        if node.name.text in ("try", "catch") and not checker.find_type(node.name.text):
            from ferrule.semantic.typecheck.foreign.lookalikes import check_lone_try

            if type := check_lone_try(checker, node, node.name, hint):
                return type
        symbol = resolve_name(checker, node.name, hint, prefer_type=True)
    elif isinstance(node.name, ast.FieldAccess):
        is_path, symbol = resolve_path(checker, node.name)
        if not is_path and checker.infer(node.name, None) is not UNKNOWN:
            checker.error("unknown-type", node.name, "expected a record type or a variant")
    refined = type_of_symbol(symbol) if symbol else None
    if isinstance(refined, RefinementType) and is_record(base_of(refined)):
        anonymous_record(checker, node, node.fields, base_of(refined))
        checker.analysis.obligations.append(Obligation(node, refined))
        return refined
    if isinstance(symbol, Variant) or (
        isinstance(symbol, TypeSymbol) and is_record(type_of_symbol(symbol))
    ):
        return construct(checker, node, symbol, node.fields, hint)
    is_reported = isinstance(symbol, InvalidSymbol) or (
        isinstance(symbol, TypeSymbol) and symbol.type is UNKNOWN
    )
    if symbol is not None and not is_reported:
        variants = [variant.name for variant in variants_of(type_of_symbol(symbol))]
        help = f"build one of its variants: {listing(variants, 'or')}" if variants else ""
        message = f"`{symbol.name}` is neither a record type nor a variant"
        checker.error("unknown-type", node.name, message, help)
    for field in node.fields:
        checker.infer(field.value, UNKNOWN)
    return UNKNOWN


def anonymous_record(
    checker: Checker, node: ast.Expression, fields: list[ast.FieldInitializer], hint: Type | None
) -> Type:
    if isinstance(hint, NamedType) and is_record(hint):
        return construct(checker, node, hint.symbol, fields, hint)
    if isinstance(hint, RecordType) and not hint.contents & HOLDS_HOLE:
        for value, declared in _paired_fields(checker, node, hint, None, fields)[0]:
            checker.check(value, declared)
        return hint
    checker.check_distinct([field.name for field in fields])
    hints = hint.fields if isinstance(hint, RecordType) else {}
    default = UNKNOWN if hint is UNKNOWN else None
    return record_of(
        {
            f.name.text: checker.infer_refined(f.value, hints.get(f.name.text, default))
            for f in fields
        }
    )


def _element_hint(hint: Type | None) -> Type | None:
    if isinstance(hint, ArrayType | ViewType):
        return None if hint.element is HOLE else hint.element
    return UNKNOWN if hint is UNKNOWN else None


def _array(checker: Checker, node: ast.ArrayLiteral, hint: Type | None) -> Type:
    elements = Branches(checker, _element_hint(hint), are_elements=True)
    for element in node.elements:
        elements.add(element)
    type = elements.type()
    expected = _element_hint(hint)
    if type is NEVER and expected is not None and not expected.contents & HOLDS_HOLE:
        type = expected
    return array_of(type, len(node.elements))


def _repeat(checker: Checker, node: ast.RepeatLiteral, hint: Type | None) -> Type:
    element = Branches(checker, _element_hint(hint), are_elements=True)
    element.add(node.value)
    count = node.count
    members = {part.field for part in descendants(count) if isinstance(part, ast.FieldAccess)}
    names = {p.text for p in descendants(count) if isinstance(p, ast.Name) and p not in members}
    local = min(names.intersection(checker.scope), default=None)
    length = NoLength(f"uses the local `{local}`") if local else length_of(checker, count)
    if isinstance(length, NoLength):
        if checker.infer(count, None) is UNKNOWN:
            return UNKNOWN
        length.missing = None  # Typing has found every name, or reported it.
    return checker.array_with_length(element.type(), count, length)


RULES: dict[type, Rule] = {
    ast.RecordLiteral: _record,
    ast.ArrayLiteral: _array,
    ast.RepeatLiteral: _repeat,
}
