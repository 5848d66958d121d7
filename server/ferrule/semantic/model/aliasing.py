"""The one rule for what a type may hold, and so for what a call may write.

Values copy, so code usually changes only the variables that it names. There are two other *ways*
to a variable: a closure that captured it, and a `View<mut T>` that was made of it. In

    function f(n: i32, row: View<mut i32>, done: () -> Bool) { g(n); h(row); k(done); }

`g` can write nothing, `h` can write by views, and `k` can write by closures and, as a closure may
hold a view, by views too. A call's *reach* is the set of ways that it has.

A function has one more thing at hand than its arguments: the top-level constants that it can get
to, through any chain of calls. A constant *has state* if it holds a `View<mut T>`, or a closure
that may have captured one or a `var`. `const next = counter();` has, and `const OPS = [add];` not.
"""

from collections.abc import Callable
from weakref import WeakKeyDictionary

from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.declared_types import NamedType
from ferrule.semantic.model.dependencies import bodies_read
from ferrule.semantic.model.members import capability_effect, variants_of
from ferrule.semantic.model.mentions import Mentions, modules_under
from ferrule.semantic.model.symbols import (
    ConstantSymbol,
    FunctionSymbol,
    Module,
    ParameterType,
    Symbol,
)
from ferrule.semantic.model.types import FunctionType, PrimitiveType, Type, ViewType
from ferrule.syntax import ast
from ferrule.syntax.walk import children, descendants

# What a value may hold at any depth, as bits. The first two are also the bits of a reach.
CLOSURES = 1
VIEWS = 2
CAPABILITIES = 4
ANY_WAY = CLOSURES | VIEWS
_ANYTHING = CLOSURES | VIEWS | CAPABILITIES
_PARAMETERS = 8

_FRESH_ARRAYS = (ast.ArrayLiteral, ast.RepeatLiteral, ast.Call)

TypeOfConstant = Callable[[ConstantSymbol], Type]

_held: WeakKeyDictionary[Type, int] = WeakKeyDictionary()
# Each of these answers is kept with the revision of its module for which it holds.
_has_state: WeakKeyDictionary[Module, tuple[int, bool]] = WeakKeyDictionary()
_reaches: WeakKeyDictionary[Symbol, tuple[int, int]] = WeakKeyDictionary()


def state_in(type: Type) -> int:
    """What a value of this type may hold. A type parameter may stand for anything."""
    if isinstance(type, PrimitiveType):
        return 0
    held = _held_in(type)
    return _ANYTHING if held & _PARAMETERS else held


def concrete_state_in(type: Type) -> int:
    """What it may hold besides its type parameters, which generic code can't call or write."""
    return 0 if isinstance(type, PrimitiveType) else _held_in(type) & _ANYTHING


def reach_of(type: Type) -> int:
    """The ways in which code that is handed a value of this type may write."""
    return _reach_through(state_in(type))


def call_reach(
    analysis: Analysis, call: ast.Call, filled: Callable[[Type], Type] | None = None
) -> int:
    """The ways in which a typed call may write, besides its `inout` arguments.

    `filled` puts in the type arguments of one instance of the calling function. The answer then
    includes what a generic callee can only look at.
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
    if filled is None:
        return function_reach(analysis, callee)
    for parameter in type.parts[:-1]:
        reach |= reach_of(filled(parameter))
    return reach if reach == ANY_WAY else reach | _reach_by_constants(analysis, callee)


def function_reach(analysis: Analysis, function: FunctionSymbol) -> int:
    """The ways in which a top-level function may write, whatever it is given."""
    if function.signature is None:
        return ANY_WAY
    reach = 0
    for parameter in function.signature.type.parameters:
        reach |= _reach_through(concrete_state_in(parameter))
    if reach == ANY_WAY or function.declaration.body is None:
        return reach
    return reach | _reach_by_constants(analysis, function)


def is_repeatable(analysis: Analysis, call: ast.Call) -> bool:
    """Whether the same function, type arguments and arguments always give the same result.

    A callee can only look at a `T`, and a `T` has a new version wherever a view may be written.
    """
    callee, type = analysis.symbol_of(call.callee), analysis.types.get(call.callee)
    if not isinstance(callee, FunctionSymbol) or not isinstance(type, FunctionType):
        return False
    if type.effects or any(type.inout):
        return False
    for argument in filter(None, [receiver_of(analysis, call), *call.arguments]):
        if concrete_state_in(analysis.type_of(argument)) or lends_a_variable(analysis, argument):
            return False
    return callee.declaration.body is None or not _reach_by_constants(analysis, callee)


def lends_a_variable(analysis: Analysis, node: ast.Expression) -> bool:
    """Whether it makes a `View<mut T>` of an array that lives on, whatever its own type says."""
    return bool(analysis.borrowed) and any(
        part in analysis.borrowed and not isinstance(part, _FRESH_ARRAYS)
        for part in descendants(node)
    )


def has_constant_with_state(root: Module, type_of: TypeOfConstant) -> bool:
    """Whether a module, or one that it imports, has such a constant. Few do."""
    revision, answer = _has_state.get(root, (-1, False))
    if revision != root.revision:
        search = _ConstantSearch(type_of)
        answer = any(
            isinstance(symbol, ConstantSymbol) and search.reach_of_constant(symbol)
            for module in modules_under(root)
            for item in module.items
            for _, symbol, _ in item.declared
        )
        _has_state[root] = root.revision, answer
    return answer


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


def _reach_by_constants(analysis: Analysis, function: FunctionSymbol) -> int:
    dependencies, type_of = analysis.dependencies, analysis.queries.constant_type
    if dependencies is analysis.item.dependencies:
        # This is working out a constant's type, on which the types of the others may wait.
        dependencies.saw_all_names = True
        return _ConstantSearch(type_of, may_infer=False).reach_of_function(function)
    if not dependencies.ask(has_constant_with_state, function.item.module, type_of):
        return 0
    return dependencies.ask(_remembered_reach, function, type_of)


def _remembered_reach(function: FunctionSymbol, type_of: TypeOfConstant) -> int:
    revision, reach = _reaches.get(function, (-1, 0))
    if revision != function.item.module.revision:
        reach = _ConstantSearch(type_of).reach_of_function(function)
    return reach


class _ConstantSearch:
    """Follows names from item to item. Unless it `may_infer` types, it fears the worst of them."""

    def __init__(self, type_of: TypeOfConstant, may_infer: bool = True) -> None:
        self._type_of = type_of
        self._may_infer = may_infer

    def reach_of_function(self, function: FunctionSymbol) -> int:
        reach, reached = 0, _reached_from(function, self._may_lead_to_state)
        for symbol in reached:
            if isinstance(symbol, ConstantSymbol):
                reach |= self.reach_of_constant(symbol)
        # If it reaches no state, then neither does anything that it leads to.
        for symbol in ([function] if reach else reached) if self._may_infer else ():
            _reaches[symbol] = symbol.item.module.revision, reach
        return reach

    def reach_of_constant(self, constant: ConstantSymbol) -> int:
        held = self._held_by(constant)
        if held != CLOSURES:
            return held
        if not _runs_code(constant.declaration.value):
            return 0
        reached = _reached_from(constant, self._may_hand_out_state)
        return ANY_WAY if any(each.may_keep_state for each in reached.values()) else 0

    def _held_by(self, constant: ConstantSymbol) -> int:
        is_known = self._may_infer or constant.declaration.type is not None
        return state_in(self._type_of(constant)) & ANY_WAY if is_known else CLOSURES

    def _may_lead_to_state(self, symbol: Symbol) -> bool:
        """A constant of plain data ends a chain: the code that made it has finished."""
        if isinstance(symbol, ConstantSymbol):
            return bool(self._held_by(symbol))
        is_cleared = _reaches.get(symbol) == (symbol.item.module.revision, 0)
        return isinstance(symbol, FunctionSymbol) and not is_cleared

    def _may_hand_out_state(self, symbol: Symbol) -> bool:
        if isinstance(symbol, FunctionSymbol) and symbol.signature is not None:
            return any(map(reach_of, symbol.signature.type.parts))
        return not isinstance(symbol, ConstantSymbol) or bool(self._held_by(symbol))


def _reached_from(root: Symbol, is_followed: Callable[[Symbol], bool]) -> dict[Symbol, Mentions]:
    reached, pending = dict[Symbol, Mentions](), [root]
    while pending:
        if (symbol := pending.pop()) not in reached:
            bodies_read.add(symbol.item.parsed)
            reached[symbol] = Mentions(symbol.item)
            others = [s for s in reached[symbol].symbols if not s.item.module.standard_name]
            pending += filter(is_followed, others)
    return reached


def _runs_code(node: ast.Node) -> bool:
    """False for a table of functions, whose closures have no variable around them to capture."""
    if isinstance(node, ast.Call | ast.Block | ast.Arm | ast.MapError):
        return True
    return not isinstance(node, ast.Closure) and any(map(_runs_code, children(node)))


def _reach_through(held: int) -> int:
    return ANY_WAY if held & CLOSURES else held & VIEWS


def _held_in(type: Type) -> int:
    held = _held.get(type)
    if held is None:
        held = _held[type] = _search(type)
    return held


def _search(root: Type) -> int:
    held = 0
    for type, is_in_declaration in types_within(root):
        if isinstance(type, ParameterType) and not (is_in_declaration or type.symbol.bound):
            held |= _PARAMETERS
        held |= CLOSURES if isinstance(type, FunctionType) else 0
        held |= VIEWS if is_mutable_view(type) else CAPABILITIES if capability_effect(type) else 0
    return held
