"""Which types may stand for which, and what a call tells about type parameters.

`Never` is a subtype of every type, and a set of errors is a subtype of any larger set, so a
`Result<Never, A>` may stand for a `Result<u8, (A | B)>`. An array or a `Vec` is no subtype of a
view, but it *fits* one, by being converted. A refinement is a subtype of its base.
"""

from ferrule.semantic.model.declared_types import ErrorSet, NamedType, errors_of
from ferrule.semantic.model.effect_variables import (
    Effects,
    stored_variables,
    variables_among,
    variables_in,
)
from ferrule.semantic.model.members import maybe_payload, result_parts, sequence_element
from ferrule.semantic.model.refinements import RefinementType, base_of
from ferrule.semantic.model.symbols import ParameterType, TypeParameter
from ferrule.semantic.model.types import (
    ANY_EFFECTS,
    HOLDS_NEVER,
    HOLDS_PARAMETER,
    HOLE,
    NEVER,
    UNKNOWN,
    ArrayType,
    FunctionType,
    RecordType,
    Type,
    ViewType,
    function_of,
)


def fits(actual: Type, expected: Type) -> bool:
    """Whether a value of `actual` may stand where `expected` is, perhaps by becoming a view."""
    is_viewed = isinstance(expected, ViewType) and not expected.is_mutable
    if is_viewed and (element := sequence_element(actual)):
        return is_subtype(element, expected.parts[0])
    return is_subtype(actual, expected)


def is_subtype(actual: Type, expected: Type) -> bool:
    """Whether `actual` may stand for `expected` without being converted."""
    if actual is expected or actual is NEVER or actual is UNKNOWN:
        return True
    if expected is UNKNOWN or expected is HOLE or actual is HOLE:
        return True
    if isinstance(actual, RefinementType):
        return is_subtype(actual.base, expected)
    if isinstance(actual, ErrorSet):
        allowed = expected.variants if isinstance(expected, ErrorSet) else ()
        return set(actual.variants).issubset(allowed)
    pairs = _paired_parts(actual, expected)
    if pairs is None:
        return False
    if isinstance(actual, FunctionType) and isinstance(expected, FunctionType):
        effects_fit = ANY_EFFECTS in expected.effects or actual.effects <= expected.effects
        if not effects_fit or actual.inout != expected.inout:
            return False
        # A value goes into each parameter, and also comes back out of an `inout` one.
        written = [pair for pair, is_inout in zip(pairs, actual.inout, strict=False) if is_inout]
        pairs = [(taken, given) for given, taken in pairs[:-1]] + written + pairs[-1:]
    elif not _stored_effects_fit(actual, expected):
        return False
    if isinstance(actual, ArrayType) and isinstance(expected, ArrayType):
        return actual.length == expected.length and is_subtype(*pairs[0])
    if isinstance(actual, ViewType) and isinstance(expected, ViewType):
        if actual.is_mutable != expected.is_mutable:
            return False
    elif type(actual) is not type(expected):
        return False
    is_invariant = _is_invariant(actual)
    for given, taken in set(pairs):
        if not (is_same(given, taken) if is_invariant else is_subtype(given, taken)):
            return False
    return True


def is_same(first: Type, second: Type) -> bool:
    return first is second or (is_subtype(first, second) and is_subtype(second, first))


def join(first: Type, second: Type) -> Type | None:
    """The type that holds the values of both, as `ok 1` and `err e` make one `Result`."""
    if first is UNKNOWN or second is UNKNOWN:
        return UNKNOWN
    if is_subtype(second, first):
        return first
    if is_subtype(first, second):
        return second
    if isinstance(first, RefinementType):
        return join(first.base, second)
    if isinstance(first, ErrorSet) and isinstance(second, ErrorSet):
        return errors_of(first.variants + second.variants)
    if result_parts(first) and result_parts(second):
        value, error = join(first.parts[0], second.parts[0]), join(first.parts[1], second.parts[1])
        return first.with_parts((value, error)) if value and error else None
    if isinstance(first, FunctionType) and isinstance(second, FunctionType):
        effects = first.effects | second.effects
        if first.effects != second.effects:
            return join(
                function_of(first.parameters, first.inout, first.result, effects),
                function_of(second.parameters, second.inout, second.result, effects),
            )
    return None


def loosened(type: Type) -> Type:
    """`type` with a hole for each `Never`, as the hint for a value that must agree with it."""
    if type is NEVER or isinstance(type, ErrorSet):
        return HOLE if type is NEVER else type
    if not type.contents & HOLDS_NEVER or _is_invariant(type):
        return type
    return type.with_parts(tuple([loosened(part) for part in type.parts]))


def bind(pattern: Type, actual: Type, bindings: dict[TypeParameter, Type]) -> None:
    """Fills each open parameter in `bindings` from what stands at its place in `actual`."""
    if not pattern.contents & HOLDS_PARAMETER or actual is HOLE:
        return
    if isinstance(pattern, ParameterType):
        if known := bindings.get(pattern.symbol):
            bindings[pattern.symbol] = actual if known is HOLE else join(known, actual) or known
    elif actual is UNKNOWN or actual is NEVER:
        for part in pattern.parts:
            bind(part, actual, bindings)
    else:
        for inner, given in _paired_parts(pattern, base_of(actual)) or ():
            bind(inner, given, bindings)


def bind_effects(pattern: Type, actual: Type, bindings: dict[str, Effects]) -> None:
    """Adds to each effect variable of `pattern` the effects at its place in `actual`."""
    pairs = _paired_parts(pattern, actual) if variables_in(pattern) else None
    if pairs is None:
        return
    clauses = []
    if isinstance(pattern, FunctionType) and isinstance(actual, FunctionType):
        clauses = [(pattern.effects, actual.effects)]
    elif isinstance(pattern, NamedType) and isinstance(actual, NamedType):
        clauses = [(pattern.effects_of(v), actual.effects_of(v)) for v in stored_variables(pattern)]
    for declared, given in clauses:
        variables = variables_among(declared)
        for variable in variables:
            bindings[variable] |= given - (declared - variables)
    for inner, part in set(pairs):
        bind_effects(inner, part, bindings)


def _stored_effects_fit(actual: Type, expected: Type) -> bool:
    if not isinstance(actual, NamedType) or not isinstance(expected, NamedType):
        return True
    for variable, is_taken_in in stored_variables(actual).items():
        given, allowed = actual.effects_of(variable), expected.effects_of(variable)
        if not (given == allowed if is_taken_in else given <= allowed):
            return False
    return True


def _paired_parts(first: Type, second: Type) -> list[tuple[Type, Type]] | None:
    """Pairs up the parts of two types with one constructor. All sequences count as one."""
    if isinstance(first, RefinementType):
        return None
    if isinstance(first, RecordType) and isinstance(second, RecordType):
        if first.fields.keys() != second.fields.keys():
            return None
        return [(part, second.fields[name]) for name, part in first.fields.items()]
    if sequence_element(first):
        is_alike = sequence_element(second) is not None
    elif isinstance(first, NamedType):
        is_alike = isinstance(second, NamedType) and first.symbol is second.symbol
    else:
        is_alike = type(first) is type(second) and len(first.parts) == len(second.parts) > 0
    return list(zip(first.parts, second.parts, strict=True)) if is_alike else None


def _is_invariant(type: Type) -> bool:
    if isinstance(type, NamedType):
        return not (maybe_payload(type) or result_parts(type))
    return isinstance(type, ViewType) and type.is_mutable
