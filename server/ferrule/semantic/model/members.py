"""What a type is made of: its variants and fields, with its type arguments filled in."""

from collections.abc import Mapping

from ferrule.semantic.model.declared_types import ErrorSet, NamedType, is_prelude_type
from ferrule.semantic.model.effect_variables import variables_in, with_effects, without_variables
from ferrule.semantic.model.refinements import erased
from ferrule.semantic.model.symbols import (
    Field,
    FunctionSymbol,
    ParameterType,
    TypeParameter,
    Variant,
)
from ferrule.semantic.model.types import (
    BOOL,
    HOLDS_PARAMETER,
    I64,
    INTEGERS,
    STRING,
    USIZE,
    ArrayType,
    RangeType,
    RecordType,
    Type,
    ViewType,
)

CAPABILITY_EFFECTS = {"Io": "io", "Fs": "fs", "Net": "net", "Clock": "time", "Rng": "rng"}
EFFECTS = (*CAPABILITY_EFFECTS.values(), "alloc", "atomics", "simd", "cpu", "ffi")


def substitute(type: Type, arguments: Mapping[TypeParameter, Type]) -> Type:
    if not type.contents & HOLDS_PARAMETER:
        return type
    if isinstance(type, ParameterType):
        return arguments.get(type.symbol, type)
    parts = {part: substitute(part, arguments) for part in set(type.parts)}
    return type.with_parts(tuple([parts[part] for part in type.parts]))


def maybe_payload(type: Type | None) -> Type | None:
    """The `T` of a `T?`."""
    if isinstance(type, NamedType) and is_prelude_type(type.symbol, "Maybe"):
        return type.parts[0]
    return None


def result_parts(type: Type | None) -> tuple[Type, Type] | None:
    """The `T` and `E` of a `Result<T, E>`."""
    if isinstance(type, NamedType) and is_prelude_type(type.symbol, "Result"):
        return type.parts[0], type.parts[1]
    return None


def capability_effect(type: Type) -> str | None:
    if isinstance(type, NamedType) and is_prelude_type(type.symbol, type.symbol.name):
        return CAPABILITY_EFFECTS.get(type.symbol.name)
    return None


def variants_of(type: Type | None) -> list[Variant]:
    """The variants in their declared order. Errors of joined domains may share a name."""
    if isinstance(type, ErrorSet):
        return list(type.variants)
    return list(type.symbol.variants.values()) if isinstance(type, NamedType) else []


def variants_called(type: Type | None, name: str) -> list[Variant]:
    if isinstance(type, NamedType):
        variant = type.symbol.variants.get(name)
        return [variant] if variant else []
    if isinstance(type, ErrorSet):
        return [variant for variant in type.variants if variant.name == name]
    return []


def declared_fields(type: Type, variant: Variant | None = None) -> dict[str, Field]:
    """The fields of `variant` if it is given, or else of a declared record or a lone error."""
    if variant is not None:
        return variant.fields
    if isinstance(type, ErrorSet) and len(type.variants) == 1:
        return type.variants[0].fields
    return type.symbol.fields if isinstance(type, NamedType) else {}


def field_type(type: Type, field: Field) -> Type:
    if not isinstance(type, NamedType):  # An error carries no binding of effect variables.
        return without_variables(field.type, variables_in(field.type))
    declared = with_effects(field.type, type.effects) if type.effects else field.type
    if declared.contents & HOLDS_PARAMETER:
        return substitute(declared, dict(zip(type.symbol.parameters, type.parts, strict=True)))
    return declared


def fields_of(type: Type, variant: Variant | None = None) -> dict[str, Type]:
    """The fields as they are held, without refinements. To build a value, those are needed."""
    return {name: erased(field) for name, field in refined_fields_of(type, variant).items()}


def refined_fields_of(type: Type, variant: Variant | None = None) -> dict[str, Type]:
    if isinstance(type, RecordType):
        return type.fields
    return {name: field_type(type, field) for name, field in declared_fields(type, variant).items()}


def is_record(type: Type | None) -> bool:
    return isinstance(type, RecordType) or (
        isinstance(type, NamedType) and type.symbol.kind == "record"
    )


def methods_of(type: Type) -> dict[str, FunctionSymbol]:
    """The functions `T.name(self: T, …)` that `std` declares for one of its types."""
    if not isinstance(type, NamedType) or not type.symbol.item.module.standard_name:
        return {}
    prefix = f"{type.symbol.name}."
    return {
        symbol.name: symbol
        for key, symbol in type.symbol.item.module.exports.values.entries.items()
        if key.startswith(prefix)
        and isinstance(symbol, FunctionSymbol)
        and [each.name.text for each in symbol.declaration.signature.parameters[:1]] == ["self"]
    }


def builtin_fields(type: Type) -> dict[str, Type]:
    """The fields that can be read but are declared nowhere."""
    if isinstance(type, ArrayType | ViewType):
        return {"len": USIZE}
    if type is STRING:
        return {"len": I64}
    if payload := maybe_payload(type):
        return {"has_value": BOOL, "value": payload}
    if parts := result_parts(type):
        return {"tag": INTEGERS["i8"], "value": parts[0], "error_code": I64}
    if isinstance(type, NamedType) and type.symbol.item.module.standard_name == "std.collections":
        return {"len": USIZE} if type.symbol.kind == "builtin" else {}
    return {}


def element_type(type: Type) -> Type | None:
    """What `for` gets from a value of this type."""
    return type.element if isinstance(type, RangeType) else sequence_element(type)


def sequence_element(type: Type) -> Type | None:
    """The `T` of an array, a view or a `Vec`, which are indexed, sliced and matched alike."""
    return type.element if isinstance(type, ArrayType | ViewType) else vec_element(type)


def vec_element(type: Type) -> Type | None:
    is_vec = isinstance(type, NamedType) and type.symbol.name == "Vec" and builtin_fields(type)
    return type.parts[0] if is_vec else None


def owned_element(type: Type) -> Type | None:
    """The `T` of an array or a `Vec`, of which a `View<mut T>` can be made."""
    return None if isinstance(type, ViewType) else sequence_element(type)
