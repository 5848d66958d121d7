"""What a value of a type holds, as far as ownership cares. The answer is a set of bits."""

from collections import Counter
from collections.abc import Iterator
from weakref import WeakKeyDictionary

from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.declared_types import ErrorSet, NamedType, is_prelude_type
from ferrule.semantic.model.members import capability_effect, fields_of, variants_of
from ferrule.semantic.model.refinements import RefinementType
from ferrule.semantic.model.symbols import Local, ParameterType, TypeSymbol, Variant
from ferrule.semantic.model.types import PRIMITIVES, STRING, ArrayType, FunctionType, Type, ViewType
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants

DECLARED_MOVE = 1
ARRAY = 2
VIEW = 4
CLOSURE = 8
PARAMETER = 16
CAPABILITY = 32
"""As the type is written. One in a declared field is reported at that field, and only there."""
LOANS = VIEW | CLOSURE | PARAMETER
"""The values that may refer to a variable."""

PLAIN = frozenset[Type](PRIMITIVES.values())
"""The types that have no traits."""

_MOST_INSTANCES = 16
"""A generic type that mentions itself with other arguments has instances without end."""

_known: WeakKeyDictionary[Type, int] = WeakKeyDictionary()


def traits_of(type: Type) -> int:
    traits = _known.get(type)
    if traits is None:
        traits = CAPABILITY if capability_in(type) else 0
        for part in [type] if _is_flat(type) else owned_types(type):
            traits |= _own_traits(part)
        _known[type] = traits
    return traits


def layouts_of(type: Type) -> list[dict[str, Type]]:
    """The fields of each variant, or else those of the type itself."""
    return [fields_of(type, variant) for variant in variants_of(type)] or [fields_of(type)]


def owned_parts(type: Type) -> list[tuple[str, Type]]:
    """The values directly inside one of this type, each with its field's name if it has one."""
    if isinstance(type, ViewType | FunctionType):
        return []
    if isinstance(type, RefinementType):
        return [("", type.base)]
    parts = [part for fields in layouts_of(type) for part in fields.items()]
    is_declared = isinstance(type, NamedType) and type.symbol.kind != "builtin"
    return parts if parts or is_declared else [("", part) for part in type.parts]


def owned_types(root: Type) -> Iterator[Type]:
    """The type and those of its parts at any depth, but for primitives and what views show."""
    found, seen, instances = [root], {root}, Counter[TypeSymbol]()
    for type in found:
        yield type
        parts = [part for _, part in owned_parts(type)]
        if isinstance(type, NamedType):
            instances[type.symbol] += 1
            parts = parts if instances[type.symbol] <= _MOST_INSTANCES else list(type.parts)
        for part in parts:
            if part not in seen and part not in PLAIN:
                seen.add(part)
                found.append(part)


def capability_in(root: Type) -> Type | None:
    """The capability that the type is, or names as an argument, an element or a field."""
    pending, seen = [root], {root}
    for type in pending:
        if capability_effect(type):
            return type
        if not isinstance(type, FunctionType):
            pending += [part for part in type.parts if part not in seen and part not in PLAIN]
            seen.update(type.parts)
    return None


def declared_ownership(type: Type | None) -> str:
    """`copy`, `move`, or empty."""
    return type.symbol.ownership if isinstance(type, NamedType) else ""


def is_collection(type: Type | None) -> bool:
    """Whether it is a `Vec` or a `HashMap`, whose items are on the heap."""
    return (
        isinstance(type, NamedType)
        and type.symbol.kind == "builtin"
        and type.symbol.item.module.standard_name == "std.collections"
    )


def is_resource(type: Type) -> bool:
    """Whether it is one of the built-in types that move."""
    is_file = isinstance(type, NamedType) and is_prelude_type(type.symbol, "File")
    return type is STRING or is_file or is_collection(type)


def has_closure(analysis: Analysis) -> bool:
    return ast.Closure in map(type, analysis.signatures)


def is_temporary_array(analysis: Analysis, node: ast.Node) -> bool:
    """Whether it is, or holds, an array that is made when it runs and that no variable holds.

    A literal that reads no variable is as good as a constant.
    """
    if isinstance(node, ast.Call | ast.Check):
        return bool(traits_of(analysis.type_of(node)) & ARRAY)
    if not isinstance(node, ast.ArrayLiteral | ast.RepeatLiteral):
        return False
    return any(
        isinstance(each, ast.Name) and isinstance(analysis.definitions.get(each), Local)
        for each in descendants(node)
    )


def _is_flat(type: Type) -> bool:
    """Whether it holds only primitives, as most types do. That is quick to see."""
    parts = [*type.parts]
    if isinstance(type, NamedType):
        owners: list[TypeSymbol | Variant] = [type.symbol, *type.symbol.variants.values()]
        parts += [field.type for each in owners for field in each.fields.values()]
    elif isinstance(type, ErrorSet):
        return False
    return PLAIN.issuperset(parts)


def _own_traits(type: Type) -> int:
    if isinstance(type, ParameterType):
        return PARAMETER
    if isinstance(type, NamedType):
        return DECLARED_MOVE if type.symbol.ownership == "move" else 0
    if isinstance(type, ViewType):
        return VIEW
    return (
        ARRAY if isinstance(type, ArrayType) else CLOSURE if isinstance(type, FunctionType) else 0
    )
