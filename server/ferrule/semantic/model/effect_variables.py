"""Effect variables: the `F` of `() -> Unit effects F`, which is held as the effect `...F`.

The variables of a function are those in its parameters' types, and each call *binds* them to the
effects of its arguments. A declared type that stores such a function carries the binding along:

    type Box = { f: () -> Unit effects F };
    function wrap(f: () -> Unit effects F) -> Box { return Box { f }; }

`wrap(print_newline)` is a `Box` whose `F` is `io`, so calling its `f` has that effect.

No program can write that type out. So where no parameter brings a stored variable in, it may be
*widened* by the function's own effects: `function make() -> Box effects [io]` gives such a `Box`.
"""

from collections.abc import Iterable, Mapping
from weakref import WeakKeyDictionary

from ferrule.semantic.model.declared_types import NamedType, named
from ferrule.semantic.model.types import FunctionType, Type, ViewType, function_of

Effects = frozenset[str]

_found: WeakKeyDictionary[Type, dict[str, bool]] = WeakKeyDictionary()


def variables_among(effects: Iterable[str]) -> Effects:
    return frozenset([effect for effect in effects if effect.startswith("...")])


def variables_in(type: Type) -> Mapping[str, bool]:
    """Each variable in a type, and whether a function with its effects can be put into a value.

    That is so behind a parameter or a mutable view. Elsewhere, functions only come out.
    """
    if not type.parts and type.__class__ is not NamedType:
        return {}
    found = _found.get(type)
    if found is None:
        found = _found[type] = {} if _is_plain_function(type) else _search(type)
    return found


def variables_taken_in(type: Type) -> list[str]:
    return [variable for variable, is_taken_in in variables_in(type).items() if is_taken_in]


def stored_variables(type: NamedType) -> Mapping[str, bool]:
    """The variables in the fields of a declared type, whatever its arguments are."""
    return variables_in(named(type.symbol, ()))


def substitute_effects(effects: Effects, bindings: Mapping[str, Effects]) -> Effects:
    return frozenset([each for effect in effects for each in bindings.get(effect, [effect])])


def with_effects(type: Type, bindings: Mapping[str, Effects]) -> Type:
    if bindings.keys().isdisjoint(variables_in(type)):
        return type
    replaced = {part: with_effects(part, bindings) for part in set(type.parts)}
    parts = tuple([replaced[part] for part in type.parts])
    if isinstance(type, FunctionType):
        effects = substitute_effects(type.effects, bindings)
        return function_of(parts[:-1], type.inout, parts[-1], effects)
    if isinstance(type, NamedType):
        stored = {
            variable: substitute_effects(type.effects_of(variable), bindings)
            for variable in stored_variables(type)
        }
        return named(type.symbol, parts, stored)
    return type.with_parts(parts)


def widening(type: Type, effects: Effects, fixed: Iterable[str]) -> dict[str, Effects]:
    """Bindings that add `effects` to the variables that are stored in `type`, but for `fixed`."""
    stored: set[str] = set()
    parts = [type] if effects and variables_in(type) else []
    for part in parts:
        parts += set(part.parts).difference(parts)
        stored.update(stored_variables(part) if isinstance(part, NamedType) else ())
    return {variable: effects | {variable} for variable in stored.difference(fixed)}


def callers_variables(function: FunctionType) -> set[str]:
    """Those through which a caller can hand the function any effects."""
    if not variables_in(function):
        return set()
    given = {name for each in function.parameters for name in variables_in(each)}
    return given.union(variables_taken_in(function.result))


def with_widened_result(function: FunctionType) -> FunctionType:
    """The type of a top-level function, whose result may store the function's own effects."""
    if not function.effects or not variables_in(function.result):
        return function
    bindings = widening(function.result, function.effects, callers_variables(function))
    result = with_effects(function.result, bindings)
    return function_of(function.parameters, function.inout, result, function.effects)


def without_variables(type: Type, variables: Iterable[str]) -> Type:
    """For what outlives every call that could bind them, the variables stand for no effect."""
    return with_effects(type, dict.fromkeys(variables, frozenset()))


def _is_plain_function(type: Type) -> bool:
    """Whether its parts, whose answers are kept, show that it has no variable."""
    if not isinstance(type, FunctionType) or (type.effects and variables_among(type.effects)):
        return False
    return FunctionType not in [part.__class__ for part in type.parts] and not any(
        map(variables_in, type.parts)
    )


def _search(root: Type) -> dict[str, bool]:
    found: dict[str, bool] = {}
    pending, seen = [(root, False)], {(root, False)}
    while pending:
        type, takes = pending.pop()
        inner = {(part, takes or _may_take_parts(type)) for part in type.parts}
        effects: Iterable[str] = ()
        if isinstance(type, FunctionType):
            inner = {(part, True) for part in type.parameters} | {(type.result, takes)}
            effects = type.effects
        elif isinstance(type, NamedType):
            owners = [type.symbol.fields, *[each.fields for each in type.symbol.variants.values()]]
            inner |= {(field.type, takes) for fields in owners for field in fields.values()}
            effects = [effect for bound in type.effects.values() for effect in bound]
            # A variable that is bound to another is taken in wherever that one is.
            takes = takes or (bool(effects) and any(stored_variables(type).values()))
        for variable in variables_among(effects):
            found[variable] = takes or found.get(variable, False)
        pending += inner - seen
        seen |= inner
    return found


def _may_take_parts(type: Type) -> bool:
    if isinstance(type, NamedType):
        return not type.symbol.item.module.standard_name
    return isinstance(type, ViewType) and type.is_mutable
