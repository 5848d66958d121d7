"""Assignment, and the other ways to change a variable."""

from ferrule.diagnostics.model import Diagnostic
from ferrule.semantic.model.members import fields_of
from ferrule.semantic.model.places import Place, place_of, route_to
from ferrule.semantic.model.symbols import ConstantSymbol, Local, Symbol
from ferrule.semantic.model.types import UNIT, UNKNOWN, Type, ViewType
from ferrule.semantic.names.lookup import declared_at
from ferrule.semantic.typecheck.checker import Checker, Rule
from ferrule.semantic.typecheck.narrowing import rewrapped
from ferrule.syntax import ast
from ferrule.syntax.walk import unparenthesized

_ADVICE = {
    "const": "declare it with `var`",
    "parameter": "mark the parameter `inout` to change the caller's value, or copy it to a `var`",
    "pattern": "copy it to a `var` first",
}


def place_type(checker: Checker, node: ast.Expression) -> Type:
    """Checks an expression that is written to: it has its declared type, not a narrowed one."""
    type = checker.infer(node, None)
    return rewrapped(checker, node) or type


def require_mutable(checker: Checker, place: ast.Expression) -> Local | None:
    """Notes a change to a checked `place`, and returns its variable. Reports what can't change."""
    node = unparenthesized(place)
    while not isinstance(symbol := checker.analysis.symbol_of(node), Local | ConstantSymbol):
        if checker.analysis.type_of(node) is UNKNOWN:
            return None
        if not isinstance(node, ast.FieldAccess | ast.Index):
            break
        owner = checker.analysis.type_of(node.value)
        if isinstance(node, ast.FieldAccess) and node.field.text not in fields_of(owner):
            break
        if isinstance(node, ast.Index) and isinstance(node.index, ast.Range):
            break
        if isinstance(owner, ViewType):
            if not owner.is_mutable:
                help = f"to change its elements, make it a `View<mut {owner.element}>`"
                checker.error("assign-to-const", place, f"a `{owner}` is read-only", help)
            return None
        node = unparenthesized(node.value)
    if not isinstance(symbol, Local | ConstantSymbol):
        message = "only a variable, or a field or an element of one, can be changed"
        checker.error("assign-to-const", place, message)
        return None
    if not (isinstance(symbol, Local) and symbol.is_mutable):
        _report_constant(checker, place, symbol)
        return None
    if written := place_of(checker.analysis, place):
        checker.flow.forget(written)
    return symbol


def borrow(checker: Checker, view: ast.Expression, array: ast.Expression) -> bool:
    """Makes `view` a `View<mut T>` of the place `array`, or of a fresh array."""
    if isinstance(unparenthesized(array), ast.ArrayLiteral | ast.RepeatLiteral | ast.Call):
        checker.analysis.borrowed.add(view)
        return True
    if _narrowed_steps(checker, array):
        # The option could be emptied, or copied, while the view still writes to it.
        message = "a `View<mut T>` can't look into a `T?`"
        checker.error("assign-to-const", array, message, "copy the array to a `var` first")
        return False
    reported = len(checker.analysis.diagnostics)
    require_mutable(checker, array)
    checker.analysis.borrowed.add(view)
    return len(checker.analysis.diagnostics) == reported


def _narrowed_steps(checker: Checker, place: ast.Expression) -> list[ast.Expression]:
    """The parts of a place at which it goes into a `T?`."""
    return [step for step in route_to(place) if step in checker.analysis.unwrapped]


def _report_constant(checker: Checker, place: ast.Expression, symbol: Symbol) -> None:
    kind = symbol.kind if isinstance(symbol, Local) else ""
    checker.report(
        Diagnostic(
            "assign-to-const",
            place.start,
            place.end,
            f"`{symbol.name}` can't be changed",
            label="only a `var` or an `inout` parameter can",
            help=_ADVICE.get(kind, "a top-level constant never changes: copy it to a `var`"),
            related=declared_at(symbol),
        )
    )


def _assignment(checker: Checker, node: ast.Assignment, hint: Type | None) -> Type:
    target = node.target
    if isinstance(target, ast.Name) and target.text == "_":
        checker.error("unknown-name", target, "`_` is no variable", "write `const _ = …;`")
        checker.infer(node.value, None)
        return UNIT
    local = checker.scope.get(target.text) if isinstance(target, ast.Name) else None
    was_read = local is not None and local.is_read
    type = place_type(checker, target)
    if local is not None:
        local.is_read = was_read
    known = checker.flow.not_none
    checker.check(node.value, type)
    require_mutable(checker, target)
    if known and not known <= checker.flow.not_none:
        _require_still_present(checker, target)
    return UNIT


def _require_still_present(checker: Checker, target: ast.Expression) -> None:
    """In `user.age = f(inout user)`, the value may empty the `T?` that the target goes through."""
    for node in _narrowed_steps(checker, target):
        payload = place_of(checker.analysis, node)
        if payload and Place(payload.root, payload.path[:-1]) not in checker.flow.not_none:
            message = "this may be `None` again once the assigned value is worked out"
            checker.error("type-mismatch", node, message, "put the value in a `const` first")


RULES: dict[type, Rule] = {ast.Assignment: _assignment}
