"""Infers the type arguments of one call or one constructor.

A type parameter is *open* (`HOLE`) until a value binds it. Literals, which suit many types, are
checked last. For `max<T>(a: T, b: T)` and `n: u8`, `max(1, n)` binds `T` to `u8` from `n`, and then
checks `1` as a `u8`. What stays open takes the type that is expected of the result.
"""

from ferrule.diagnostics.wording import listing
from ferrule.semantic.model.members import substitute
from ferrule.semantic.model.subtyping import bind, fits, loosened
from ferrule.semantic.model.symbols import FunctionSymbol, TypeParameter
from ferrule.semantic.model.types import (
    HOLDS_HOLE,
    HOLDS_PARAMETER,
    HOLE,
    NEVER,
    UNKNOWN,
    FloatType,
    FunctionType,
    IntegerType,
    Type,
)
from ferrule.semantic.typecheck.checker import Checker
from ferrule.semantic.typecheck.literals import ANY_NUMBER, FIXED, flexibility
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants

_BOUNDS: dict[str, tuple[type, ...]] = {
    "Number": (IntegerType, FloatType),
    "Integer": (IntegerType,),
    "Float": (FloatType,),
}


class Inference:
    def __init__(self, checker: Checker, parameters: list[TypeParameter]) -> None:
        self.checker = checker
        self.bindings: dict[TypeParameter, Type] = dict.fromkeys(parameters, HOLE)
        self.hints = dict(self.bindings)

    def expect(self, result: Type, hint: Type | None) -> None:
        """Takes hints from the expected result. The types of the values override them."""
        if hint is not None:
            bind(result, hint, self.hints)

    def check_values(self, values: list[tuple[ast.Expression, Type]]) -> None:
        """Checks each value against its declared type. Plain literals wait for the others."""
        checker = self.checker
        waiting: list[tuple[int, int, ast.Expression, Type]] = []
        found = []
        for value, declared in values:
            if not declared.contents & HOLDS_PARAMETER:
                checker.check(value, declared)
            elif len(values) > 1 and (delay := self._delay(value)):
                waiting.append((delay, len(waiting), value, declared))
            else:
                found.append((value, declared, self._infer(value, declared)))
        for _, _, value, declared in sorted(waiting):
            found.append((value, declared, self._infer(value, declared)))
        for value, declared, type in found:
            if not checker.require(value, type, substitute(declared, self.bindings)):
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
            elif type is HOLE:
                open_names += [] if default else [parameter.name]
                type = default or UNKNOWN
            bound = _BOUNDS.get(parameter.bound)
            if bound and not isinstance(type, bound) and type is not UNKNOWN and type is not NEVER:
                kind = "an integer" if bound == (IntegerType,) else f"a {parameter.bound.lower()}"
                self.checker.error("type-mismatch", node, f"this works on {kind}, not on `{type}`")
                type = UNKNOWN
            self.bindings[parameter] = type
        if open_names:
            message = f"nothing here says what {listing(open_names)} should be"
            self.checker.error("cannot-infer-type", node, message, "add a type annotation")
        return self.bindings

    def _infer(self, value: ast.Expression, declared: Type) -> Type:
        guesses = {
            parameter: self._guess(parameter, type) for parameter, type in self.bindings.items()
        }
        hint = substitute(declared, guesses)
        type = self.checker.infer(value, None if hint is HOLE else hint)
        is_hinted = not hint.contents & HOLDS_HOLE and type is not UNKNOWN and fits(type, hint)
        bind(declared, hint if is_hinted else type, self.bindings)
        return type

    def _guess(self, parameter: TypeParameter, bound: Type) -> Type:
        return self.hints[parameter] if bound is HOLE or bound is NEVER else loosened(bound)

    def _delay(self, value: ast.Expression) -> int:
        """How late to check `value`: 0 means in its place, and generic functions go last."""
        checker = self.checker
        if isinstance(value, ast.Name) and value.text not in checker.scope:
            symbol = checker.find_value(value.text)
            if isinstance(symbol, FunctionSymbol) and symbol.declaration.type_parameters:
                return ANY_NUMBER + 1
        delay = flexibility(checker, value)
        return delay if delay != FIXED and self._can_wait(value) else 0

    def _can_wait(self, value: ast.Expression) -> bool:
        """Whether checking `value` late can't change what is known of any variable."""
        scope = self.checker.scope
        return not any(
            isinstance(node, ast.Call | ast.Return | ast.Break | ast.Continue)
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
    if not signature.type_parameters:
        return signature.type
    inference = Inference(checker, signature.type_parameters)
    if isinstance(hint, FunctionType) or hint is UNKNOWN:
        bind(signature.type, hint, inference.bindings)
    arguments = checker.analysis.instantiations[node] = inference.finish(node)
    return substitute(signature.type, arguments)


def is_format(symbol: FunctionSymbol) -> bool:
    return symbol.name == "format" and bool(symbol.item.module.standard_name)
