"""Returning, and the forms that make and pass on errors.

A function with an *error clause*, as in `-> u8 error E`, returns a `Result<u8, E>`. There a *plain*
value stands for `ok`: `return 1;` means `return ok 1;`, and is listed in `Analysis.wrapped_in_ok`.
"""

from ferrule.diagnostics.model import Diagnostic, Related
from ferrule.diagnostics.wording import listing
from ferrule.semantic.model.declared_types import ErrorSet, errors_of
from ferrule.semantic.model.members import result_parts
from ferrule.semantic.model.subtyping import fits
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.model.types import (
    ANY_EFFECTS,
    HOLDS_HOLE,
    HOLE,
    NEVER,
    UNIT,
    UNKNOWN,
    FunctionType,
    Type,
    function_of,
)
from ferrule.semantic.typecheck.checker import BRANCHING, Checker, Returned, Rule
from ferrule.semantic.typecheck.effects import perform_effects
from ferrule.semantic.typecheck.flow import REACHED, UNREACHED
from ferrule.semantic.typecheck.narrowing import remaining_variants
from ferrule.semantic.typecheck.operators import condition
from ferrule.syntax import ast
from ferrule.syntax.walk import unparenthesized

_RESULTS = frozenset([ast.Ok, ast.Err, ast.MapError])
_WITHOUT_VALUE = frozenset([*BRANCHING, ast.While, ast.For])


def check_returned(checker: Checker, node: ast.Expression, returned: Returned) -> Type:
    """Checks a function's result. Each branch may be an `ok`, an `err` or a plain value."""
    has_branches = type(node) in BRANCHING and not (
        (type(node) is ast.If and node.otherwise is None)
        or (type(node) is ast.Block and node.value is None)
    )
    if has_branches:
        return checker.infer(node, UNIT if returned.type is UNIT else returned)
    frame = checker.frame
    parts = result_parts(returned.type)
    plain = parts[0] if parts and frame.has_error_clause else returned.type
    if (
        (type(node) is ast.Ok or type(node) is ast.Err)
        and parts is None
        and returned.type is not UNKNOWN
    ):
        found = checker.infer(node, checker.result_of(returned.type, UNKNOWN))
        _report_undeclared(
            checker, node, checker.types[node.value] if isinstance(node, ast.Err) else None
        )
        return found
    is_result = type(node) in _RESULTS
    is_empty_record = type(node) is ast.Block and not node.statements
    has_no_value = type(node) in _WITHOUT_VALUE
    hint = returned.type if is_result else UNIT if has_no_value and not is_empty_record else plain
    found = checker.infer(node, hint)
    if checker.accepts(node, found, returned.type):
        return found
    if plain is not returned.type and checker.accepts(node, found, plain):
        checker.analysis.wrapped_in_ok.add(node)
    elif has_no_value and returned.is_tail:
        frame.falls_through |= checker.flow.reach == REACHED
    elif parts and (given := result_parts(found)) and fits(given[0], parts[0]):
        pass_on(checker, node, given[1])
    elif plain is UNIT and parts and not result_parts(found) and returned.is_tail:
        checker.analysis.discarded.add(node)
        checker.analysis.wrapped_in_ok.add(node)
    elif checker.require(node, found, returned.type if result_parts(found) else plain):
        checker.analysis.wrapped_in_ok.update([node] if plain is not returned.type else [])
    return found


def pass_on(checker: Checker, node: ast.Expression, error: Type) -> None:
    """Requires that the enclosing function may fail with `error`."""
    parts = result_parts(checker.frame.result)
    if checker.frame.result is not UNKNOWN and not fits(error, parts[1] if parts else NEVER):
        checker.analysis.expected[node] = error
        _report_undeclared(checker, node, error)


def may_leave(checker: Checker, node: ast.Expression, keyword: str) -> bool:
    frame = checker.frame
    if frame.is_deferred or type(frame.owner) in (ast.ConstDeclaration, ast.RefinementType):
        place = "deferred code" if frame.is_deferred else frame.describe_owner()
        checker.error("invalid-jump", node, f"`{keyword}` can't leave {place}")
        return False
    return True


def _report_undeclared(checker: Checker, node: ast.Expression, error: Type | None) -> None:
    owner = checker.frame.owner
    declared = (result_parts(checker.frame.result) or (None, None))[1]
    if isinstance(node, ast.Err) and (built := checker.analysis.variants.get(node.value)):
        error = errors_of([built]) if isinstance(error, ErrorSet) else error
    names = [str(error)]
    if isinstance(error, ErrorSet) and isinstance(declared, ErrorSet):
        names = [variant.name for variant in error.variants if variant not in declared.variants]
    related: tuple[Related, ...] = ()
    if isinstance(owner, ast.FunctionDeclaration | ast.Closure) and (
        clause := owner.signature.error
    ):
        related = (Related(clause.start, clause.end, "the declared errors"),)
    if error is None or error is UNKNOWN:
        message, help = "this function has no error clause, so it returns no `Result`", ""
    elif declared is None:
        message = f"this may fail with {listing(names, 'or')}, but the function has no error clause"
        help = f"add `error {error}` after the result type, or `match` on the result"
    else:
        message = f"this may fail with {listing(names, 'or')}, which is not in `{declared}`"
        help = "add it to the function's error clause, or handle it here"
    if error is not None:
        checker.analysis.expected[node] = error
    checker.report(
        Diagnostic("undeclared-error", node.start, node.end, message, help=help, related=related)
    )


def _return(checker: Checker, node: ast.Return, hint: Type | None) -> Type:
    frame = checker.frame
    if not may_leave(checker, node, "return"):
        if node.value is not None:
            checker.infer(node.value, UNKNOWN)
        return UNKNOWN
    if node.value is not None:
        check_returned(checker, node.value, Returned(frame.result, False))
    else:
        parts = result_parts(frame.result) if frame.has_error_clause else None
        if not fits(UNIT, plain := parts[0] if parts else frame.result):
            checker.error("type-mismatch", node, f"expected a `{plain}` after `return`")
    checker.flow.reach = UNREACHED
    return NEVER


def _part_hints(hint: Type | None) -> tuple[Type, Type]:
    return result_parts(hint) or ((UNKNOWN, UNKNOWN) if hint is UNKNOWN else (HOLE, HOLE))


def _known(hinted: Type, fallback: Type) -> Type:
    return fallback if hinted.contents & HOLDS_HOLE else hinted


def _ok(checker: Checker, node: ast.Ok, hint: Type | None) -> Type:
    value, error = _part_hints(hint)
    found = checker.check(node.value, value)
    return checker.result_of(_known(value, found), _known(error, NEVER))


def _err(checker: Checker, node: ast.Err, hint: Type | None) -> Type:
    value, error = _part_hints(hint)
    found = checker.infer_refined(node.value, None if error is HOLE else error)
    if not fits(found, error):
        own = result_parts(checker.frame.result)
        if own and own[1] is error and isinstance(found, ErrorSet):
            _report_undeclared(checker, node, found)
        else:
            checker.require(node.value, found, error)
    elif error is HOLE and isinstance(found, ErrorSet):
        remaining = remaining_variants(checker, node.value)
        if built := checker.analysis.variants.get(node.value):
            found = errors_of([built])
        elif remaining is not None:
            found = errors_of([variant for variant in found.variants if variant in remaining])
    return checker.result_of(_known(value, NEVER), _known(error, found))


def _fallible(checker: Checker, node: ast.Expression, hint: Type | None) -> tuple[Type, Type]:
    found = checker.infer(node, checker.result_of(HOLE if hint is None else hint, HOLE))
    parts = (NEVER, NEVER) if found is NEVER else result_parts(found)
    if parts is None and found is not UNKNOWN:
        message = f"expected a `Result`, found `{found}`"
        checker.error("type-mismatch", node, message, "only what can fail is checked")
    return parts or (UNKNOWN, UNKNOWN)


def _check(checker: Checker, node: ast.Check, hint: Type | None) -> Type:
    value, error = _fallible(checker, node.value, hint)
    state = checker.flow.save()
    for field in node.context:
        checker.infer(field.value, None)
    checker.flow.restore(state)
    if may_leave(checker, node, "check"):
        pass_on(checker, node, error)
    return value


def _ensure(checker: Checker, node: ast.Ensure, hint: Type | None) -> Type:
    if_true, if_false = condition(checker, node.condition)
    checker.flow.restore(if_false)
    if may_leave(checker, node, "ensure"):
        check_returned(checker, node.otherwise, Returned(checker.frame.result, False))
    checker.flow.restore(if_true)
    return UNIT


def _map_error(checker: Checker, node: ast.MapError, hint: Type | None) -> Type:
    """Acts as `check` does, unless a `Result` is expected or the error can't be passed on."""
    own = result_parts(checker.frame.result)
    wanted = result_parts(hint)
    value, error = _fallible(checker, node.value, wanted[0] if wanted else hint)
    target = wanted[1] if wanted and wanted[1] is not HOLE else own[1] if own else None
    state = checker.flow.save()
    mapper = node.mapper
    if isinstance(mapper, ast.Lambda):
        mark = len(checker.hidden)
        local = checker.definitions[mapper.parameter] = Local(
            mapper.parameter, checker.item, "pattern", error
        )
        checker.declare(local, mapper.parameter.end)
        mapped = checker.infer_refined(mapper.body, target)
        checker.close_scope(mark, mapper.end)
    else:
        expected = function_of((error,), (False,), HOLE, frozenset([ANY_EFFECTS]))
        function = checker.infer(mapper, expected)
        mapped = NEVER if function is NEVER else UNKNOWN
        if checker.require(mapper, function, expected) and isinstance(function, FunctionType):
            mapped = function.result
            perform_effects(checker, unparenthesized(mapper), function.effects)
        checker.flow.forget_assigned_by_closures()
    checker.flow.reach = state.reach
    checker.flow.not_none &= state.not_none
    if wanted or own is None or checker.frame.is_deferred:
        return checker.result_of(value, mapped)
    checker.analysis.propagating.add(node)
    pass_on(checker, node, mapped)
    return value


RULES: dict[type, Rule] = {
    ast.Return: _return,
    ast.Ok: _ok,
    ast.Err: _err,
    ast.Check: _check,
    ast.Ensure: _ensure,
    ast.MapError: _map_error,
}
