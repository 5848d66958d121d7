"""The one rule for what a type may hold, and so for what a call may write.

Values copy, so code usually changes only the variables that it names. There are two other *ways*
to a variable: a closure that captured it, and a `View<mut T>` that was made of it. In

    function f(n: i32, row: View<mut i32>, done: () -> Bool) { g(n); h(row); k(done); }

`g` can write nothing, `h` can write by views, and `k` can write by closures and, as a closure may
hold a view, by views too. A call's *reach* is the set of ways that it has.
"""

from collections.abc import Callable
from weakref import WeakKeyDictionary

from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.declared_types import NamedType
from ferrule.semantic.model.members import capability_effect, variants_of
from ferrule.semantic.model.symbols import FunctionSymbol, ParameterType
from ferrule.semantic.model.types import FunctionType, PrimitiveType, Type, ViewType
from ferrule.syntax import ast

# What a value may hold at any depth, as bits. The first two are also the bits of a reach.
CLOSURES = 1
VIEWS = 2
CAPABILITIES = 4
ANY_WAY = CLOSURES | VIEWS

_held: WeakKeyDictionary[Type, int] = WeakKeyDictionary()


def state_in(type: Type) -> int:
    """What a value of this type may hold. A type parameter may stand for anything."""
    if isinstance(type, PrimitiveType):
        return 0
    held = _held.get(type)
    if held is None:
        held = _held[type] = _search(type)
    return held


def reach_of(type: Type) -> int:
    """The ways in which code that is handed a value of this type may write."""
    held = state_in(type)
    return ANY_WAY if held & CLOSURES else held & VIEWS


def call_reach(
    analysis: Analysis, call: ast.Call, filled: Callable[[Type], Type] | None = None
) -> int:
    """The ways in which a typed call may write, besides its `inout` arguments.

    `filled` puts in the type arguments of one instance of the calling function.
    """
    callee, type = analysis.symbol_of(call.callee), analysis.types.get(call.callee)
    if type is None:  # A cast, `clone` or a constructor runs none of the program's code.
        return 0
    if not isinstance(callee, FunctionSymbol) or callee.signature is None:
        return ANY_WAY
    reach = 0
    if callee.declaration.body is None:
        # A built-in only stores or compares a `T`, so its declared parameters say what it runs.
        for parameter in callee.signature.type.parameters:
            if isinstance(parameter, FunctionType):
                return ANY_WAY
            reach |= VIEWS if is_mutable_view(parameter) else 0
        return reach
    for parameter in type.parts[:-1]:
        reach |= reach_of(filled(parameter) if filled else parameter)
    return reach


def receiver_of(analysis: Analysis, call: ast.Call) -> ast.Expression | None:
    """The `xs` of `xs.push(1)`, which is the method's first argument."""
    callee = call.callee
    if isinstance(callee, ast.FieldAccess) and callee.value in analysis.types:
        return callee.value if isinstance(analysis.symbol_of(callee), FunctionSymbol) else None
    return None


def is_mutable_view(type: Type | None) -> bool:
    return isinstance(type, ViewType) and type.is_mutable


def types_within(root: Type) -> set[tuple[Type, bool]]:
    """The type of each part of a value, at any depth, and whether it is as a declaration has it.

    Fields are read as declared, and arguments apart, since filling them in might never end.
    """
    pending, seen = [(root, False)], {(root, False)}
    while pending:
        type, is_in_declaration = pending.pop()
        if isinstance(type, FunctionType):
            continue
        owners = [variant.fields for variant in variants_of(type)]
        owners += [type.symbol.fields] if isinstance(type, NamedType) else []
        inner = {(part, is_in_declaration) for part in type.parts}
        inner |= {(field.type, True) for fields in owners for field in fields.values()}
        pending += inner - seen
        seen |= inner
    return seen


def _search(root: Type) -> int:
    held = 0
    for type, is_in_declaration in types_within(root):
        if isinstance(type, ParameterType) and not (is_in_declaration or type.symbol.bound):
            return CLOSURES | VIEWS | CAPABILITIES
        held |= CLOSURES if isinstance(type, FunctionType) else 0
        held |= VIEWS if is_mutable_view(type) else CAPABILITIES if capability_effect(type) else 0
    return held
