"""Assignment, and the other ways to change a variable."""

from ferrule.diagnostics.model import Diagnostic
from ferrule.semantic.model.aliasing import is_mutable_view
from ferrule.semantic.model.members import fields_of
from ferrule.semantic.model.places import place_of, route_to
from ferrule.semantic.model.symbols import ConstantSymbol, Local, Symbol
from ferrule.semantic.model.types import NEVER, UNIT, UNKNOWN, IntegerType, Type, ViewType
from ferrule.semantic.names.lookup import declared_at
from ferrule.semantic.typecheck.checker import Checker, Rule
from ferrule.semantic.typecheck.flow import is_in_variable
from ferrule.semantic.typecheck.narrowing import report_emptied, rewrapped, unwrapped_option
from ferrule.semantic.typecheck.refinements import keep_predicates
from ferrule.syntax import ast
from ferrule.syntax.walk import unparenthesized

_ADVICE = {
    "const": "declare it with `var`",
    "parameter": "mark the parameter `inout` to change the caller's value, or copy it to a `var`",
    "pattern": "copy it to a `var` first",
}


def place_type(checker: Checker, node: ast.Expression) -> Type:
    """Checks an expression that is written to: it has its declared type, not a narrowed one."""
    type = checker.infer_refined(node, None)
    return rewrapped(checker, node) or type


def require_mutable(checker: Checker, place: ast.Expression) -> Local | None:
    """Notes a change to a checked `place`, and returns its variable. Reports what can't change."""
    if _is_never_reached(checker, place):
        return None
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


def write_to(checker: Checker, place: ast.Expression, by: ast.Assignment | None = None) -> None:
    """Notes a write that comes after other code has run: indexes, a value, arguments or a callee.

    In `user.age = f(inout user)`, that code may empty the `T?` which the place goes through.
    """
    local = checker.definitions.get(place) if type(place) is ast.Name else None
    if type(local) is Local and local.is_mutable and type(local.type) is IntegerType:
        return  # A plain number is behind nothing, and is never narrowed.
    # A mutable view on the way was read before that code ran, and the write goes to its array.
    is_behind_view = any(is_mutable_view(checker.types.get(each)) for each in route_to(place)[:-1])
    for step in [] if is_behind_view else _narrowed_steps(checker, place):
        option = unwrapped_option(checker, step)
        if option and is_in_variable(option) and option not in checker.flow.not_none:
            report_emptied(checker, step, "by the time that it is written to")
    require_mutable(checker, place)
    keep_predicates(checker, place, by)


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
    keep_predicates(checker, array, None)
    checker.analysis.borrowed.add(view)
    return len(checker.analysis.diagnostics) == reported


def _is_never_reached(checker: Checker, place: ast.Expression) -> bool:
    """Whether the place lies in a `Never`, as `panic("todo")[0]` does, so that no write happens."""
    start, *steps = route_to(place)
    owners = [start, *steps][:-1] + ([start.callee] if isinstance(start, ast.Call) else [])
    return any(checker.types.get(each) is NEVER for each in owners)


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
    if local is None and _is_never_reached(checker, target):
        checker.infer(node.value, None)
        return UNIT
    checker.check(node.value, type)
    write_to(checker, target, node)
    return UNIT


RULES: dict[type, Rule] = {ast.Assignment: _assignment}
