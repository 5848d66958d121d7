"""Infers the type arguments of one call or one constructor.

A type parameter is *open* (`HOLE`) until a value binds it. Literals, which suit many types, are
checked last. For `max<T>(a: T, b: T)` and `n: u8`, `max(1, n)` binds `T` to `u8` from `n`, and then
checks `1` as a `u8`. What stays open takes the type that is expected of the result.

A parameter with a bound is never a refinement, as arithmetic may break any predicate.
"""

from ferrule.diagnostics.wording import listing
from ferrule.semantic.model.aliasing import is_mutable_view
from ferrule.semantic.model.effect_variables import variables_in
from ferrule.semantic.model.members import owned_element, substitute
from ferrule.semantic.model.numbers import BOUNDS
from ferrule.semantic.model.places import route_to
from ferrule.semantic.model.refinements import RefinementType, base_of
from ferrule.semantic.model.subtyping import bind, fits, is_same, loosened
from ferrule.semantic.model.symbols import (
    FunctionSymbol,
    ModuleSymbol,
    ParameterType,
    TypeParameter,
)
from ferrule.semantic.model.types import (
    HOLDS_HOLE,
    HOLDS_PARAMETER,
    HOLE,
    NEVER,
    UNKNOWN,
    FunctionType,
    Type,
)
from ferrule.semantic.typecheck.checker import Checker
from ferrule.semantic.typecheck.effects import bind_variables
from ferrule.semantic.typecheck.flow import State
from ferrule.semantic.typecheck.literals import ANY_NUMBER, FIXED, flexibility
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants


class Inference:
    def __init__(self, checker: Checker, parameters: list[TypeParameter]) -> None:
        self.checker = checker
        self.bindings: dict[TypeParameter, Type] = dict.fromkeys(parameters, HOLE)
        self.hints = dict(self.bindings)
        # The refinement that each parameter was first bound to, before other values widened it.
        self._refined: dict[TypeParameter, Type] = {}

    def expect(self, result: Type, hint: Type | None) -> None:
        """Takes hints from the expected result. The types of the values override them."""
        if hint is not None:
            bind(result, hint, self.hints)
            _erase_bounded(self.hints)

    def infer_values(self, values: list[tuple[ast.Expression, Type]]) -> None:
        """Types each value, and binds what its declared type holds. Plain literals wait."""
        flow = self.checker.flow
        waiting: list[tuple[int, int, ast.Expression, Type, State]] = []
        for value, declared in values:
            if not declared.contents & HOLDS_PARAMETER:
                self.checker.infer(value, declared)
            elif len(values) > 1 and (delay := self._delay(value)):
                waiting.append((delay, len(waiting), value, declared, flow.save()))
            else:
                self._infer(value, declared)
        after = flow.save()
        for _, _, value, declared, before in sorted(waiting):
            flow.restore(before)  # It runs in its place, so it learns nothing from later values.
            self._infer(value, declared)
            learnt = flow.not_none - before.not_none
            after = State(min(after.reach, flow.reach), after.not_none | learnt)
        flow.restore(after)

    def require_values(self, values: list[tuple[ast.Expression, Type]]) -> None:
        checker = self.checker
        if self._refined and not all(self._fits_as_bound(*each) for each in values):
            # A `Vec<Port>` is no `Vec<u16>`, so it is the other values that must be `Port`s.
            self.bindings.update(self._refined)
        for value, declared in values:
            expected = substitute(declared, self.bindings)
            if not checker.require(value, checker.types[value], expected):
                bind(declared, UNKNOWN, self.bindings)

    def finish(
        self, node: ast.Expression, default: Type | None = None
    ) -> dict[TypeParameter, Type]:
        """Binds each open parameter to its hint, or else to `default`, or else reports it."""
        open_names = []
        for parameter, type in self.bindings.items():
            hinted = self.hints[parameter]
            if type is HOLE and not hinted.contents & HOLDS_HOLE:
                type = hinted
            elif type.contents & HOLDS_HOLE:
                open_names += [] if default else [parameter.name]
                type = default or UNKNOWN
            meets = BOUNDS.get(parameter.bound)
            if meets and not meets(type) and type is not UNKNOWN and type is not NEVER:
                self._report_unmet(node, parameter.bound, type)
                type = UNKNOWN
            self.bindings[parameter] = type
        if open_names:
            message = f"nothing here says what {listing(open_names)} should be"
            self.checker.error("cannot-infer-type", node, message, "add a type annotation")
        return self.bindings

    def _report_unmet(self, node: ast.Expression, bound: str, type: Type) -> None:
        kind, help = "an integer" if bound == "Integer" else f"a {bound.lower()}", ""
        if isinstance(type, ParameterType):
            help = f"add `where {type} is {bound}` to this function"
        elif BOUNDS[bound](base_of(type)):
            help = f"it could make a value that is no `{type}`: use `{base_of(type)}`, then cast"
        self.checker.error("type-mismatch", node, f"this works on {kind}, not on `{type}`", help)

    def _fits_as_bound(self, value: ast.Expression, declared: Type) -> bool:
        given = self.checker.analysis.refined_type_of(value)
        expected = substitute(declared, self.bindings)
        is_lent = is_mutable_view(expected) and owned_element(given)
        if is_lent:
            return is_same(given.parts[0], expected.parts[0])
        return (is_same if isinstance(value, ast.InoutArgument) else fits)(given, expected)

    def _infer(self, value: ast.Expression, declared: Type) -> None:
        guesses = {
            parameter: self._guess(parameter, type) for parameter, type in self.bindings.items()
        }
        hint = substitute(declared, guesses)
        if isinstance(hint, RefinementType) and hint is not substitute(declared, self.hints):
            # Only another value says so, and `assert_eq(port, 0)` may as well compare two `u16`s.
            bind(declared, self.checker.infer_refined(value, base_of(hint)), self.bindings)
            return
        type = self.checker.infer_refined(value, None if hint is HOLE else hint)
        # A parameter's own open effects say nothing about the type parameters in it.
        wholes = hint.parts if isinstance(declared, FunctionType) else (hint,)
        is_whole = not any(each.contents & HOLDS_HOLE for each in wholes)
        is_hinted = is_whole and type is not UNKNOWN and fits(type, base_of(hint))
        bind(declared, hint if is_hinted else type, self.bindings)
        _erase_bounded(self.bindings)
        for parameter, bound in self.bindings.items():
            if isinstance(bound, RefinementType):
                self._refined.setdefault(parameter, bound)

    def _guess(self, parameter: TypeParameter, bound: Type) -> Type:
        return self.hints[parameter] if bound is HOLE or bound is NEVER else loosened(bound)

    def _delay(self, value: ast.Expression) -> int:
        """How late to check `value`: 0 means in its place, and generic functions go last."""
        checker = self.checker
        start, *steps = route_to(value)
        if isinstance(start, ast.Name) and start.text not in checker.scope:
            symbol = checker.find_value(start.text)
            if len(steps) == 1 and isinstance(path := steps[0], ast.FieldAccess):
                name = path.field.text
                if isinstance(symbol, ModuleSymbol):
                    symbol = checker.look_up(symbol.module.exports.values, name)
                else:
                    symbol = checker.find_value(f"{start.text}.{name}")
            elif steps:
                symbol = None
            if isinstance(symbol, FunctionSymbol) and symbol.declaration.type_parameters:
                return ANY_NUMBER + 1
        delay = flexibility(checker, value)
        return delay if delay != FIXED and self._can_wait(value) else 0

    def _can_wait(self, value: ast.Expression) -> bool:
        """Whether checking `value` late can't change what is known of any variable."""
        scope = self.checker.scope
        return not any(
            isinstance(node, ast.Call | ast.Return | ast.Break | ast.Continue)
            or (isinstance(node, ast.MapError) and not isinstance(node.mapper, ast.Lambda))
            or (isinstance(node, ast.Name) and node.text in scope and scope[node.text].is_mutable)
            for node in descendants(value)
        )


def function_value(
    checker: Checker, node: ast.Expression, symbol: FunctionSymbol, hint: Type | None
) -> Type:
    """The type of a top-level function that is named but not called."""
    signature = symbol.signature
    if signature is None:
        return UNKNOWN
    if is_format(symbol):
        checker.error("type-mismatch", node, "`format` can only be called, not passed on")
        return UNKNOWN
    type: Type = checker.function_type(symbol, signature.type)
    if isinstance(hint, FunctionType) and variables_in(type) and not fits(type, hint):
        pairs = zip(signature.type.parameters, hint.parameters, strict=False)
        type, _ = bind_variables(checker, type, list(pairs))
    if not signature.type_parameters:
        return type
    inference = Inference(checker, signature.type_parameters)
    if isinstance(hint, FunctionType) or hint is UNKNOWN:
        bind(type, hint, inference.bindings)
        _erase_bounded(inference.bindings)
    arguments = checker.analysis.instantiations[node] = inference.finish(node)
    return substitute(type, arguments)


def _erase_bounded(bindings: dict[TypeParameter, Type]) -> None:
    for parameter, type in bindings.items():
        if parameter.bound:
            bindings[parameter] = base_of(type)


def is_format(symbol: FunctionSymbol) -> bool:
    return symbol.name == "format" and bool(symbol.item.module.standard_name)
