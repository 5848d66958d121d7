"""The bodies of functions and closures."""

from ferrule.diagnostics.model import Diagnostic
from ferrule.semantic.model.effect_variables import callers_variables
from ferrule.semantic.model.members import result_parts
from ferrule.semantic.model.symbols import Local, Signature
from ferrule.semantic.model.types import NEVER, UNIT, Type, function_of
from ferrule.semantic.typecheck.checker import BRANCHING, Checker, Frame, Returned, Rule
from ferrule.semantic.typecheck.flow import REACHED
from ferrule.semantic.typecheck.results import check_returned
from ferrule.syntax import ast


def check_function(checker: Checker, node: ast.FunctionDeclaration | ast.Closure) -> Signature:
    signature = checker.signature(node)
    type, header, body = signature.type, node.signature, node.body
    outer = checker.frame
    if isinstance(node, ast.FunctionDeclaration):
        checker.effect_variables, checker.own_effects = callers_variables(type), type.effects
        type = checker.function_type(checker.definitions.get(node.name), type)
    frame = checker.frame = Frame(node, type.result, type.effects)
    frame.has_error_clause = signature.has_error_clause
    frame.infers_effects = isinstance(node, ast.Closure) and header.effects is None
    mark = len(checker.hidden)
    parameters = header.parameters + header.capabilities
    if len(parameters) > 1:
        checker.check_distinct([parameter.name for parameter in parameters])
    for parameter, declared in zip(parameters, type.parameters, strict=True):
        name = parameter.name
        local = Local(name, checker.item, "inout" if parameter.is_inout else "parameter", declared)
        checker.definitions[name] = local
        checker.declare(local, header.end)
    if body is not None:
        check_returned(checker, body, Returned(type.result, True))
        _check_ending(checker, node, body)
    checker.close_scope(mark, node.end)
    checker.frame = outer
    if frame.effects is not type.effects:
        inferred = function_of(type.parameters, type.inout, type.result, frame.effects)
        signature = signature._replace(type=inferred)
    checker.analysis.signatures[node] = signature
    return signature


def _check_ending(
    checker: Checker, node: ast.FunctionDeclaration | ast.Closure, body: ast.Block
) -> None:
    frame, value = checker.frame, body.value
    if value in checker.analysis.discarded and not isinstance(value, BRANCHING) and value:
        # Only a branch's value is dropped; this one suggests a forgotten result type.
        found = checker.types[value]
        if not result_parts(found):
            checker.require(value, found, UNIT)
    if not frame.falls_through:
        return
    result = node.signature.result
    promised = checker.analysis.type_of(result) if result else UNIT
    is_named = isinstance(node, ast.FunctionDeclaration)
    place = (
        node.name
        if isinstance(node, ast.FunctionDeclaration)
        else ast.Node(node.start, node.start + len("function"))
    )
    subject = f"`{checker.analysis.parsed.source_of(place)}`" if is_named else "this function"
    last = body.statements[-1] if body.statements and value is None else None
    help = "return a value on every path"
    if isinstance(last, ast.ExpressionStatement) and checker.types.get(last.value) is promised:
        help = "to return the last expression, remove the `;` after it"
    message = f"{subject} can reach its end without returning a `{promised}`"
    if promised is NEVER:
        message, help = f"{subject} must never return, but can reach its end", ""
    checker.report(Diagnostic("missing-return", place.start, place.end, message, help=help))


def _closure(checker: Checker, node: ast.Closure, hint: Type | None) -> Type:
    state = checker.flow.save()
    checker.flow.reach = REACHED
    checker.flow.forget_all_assigned()
    checker.function_depth += 1
    signature = check_function(checker, node)
    checker.function_depth -= 1
    checker.flow.restore(state)
    return signature.type


RULES: dict[type, Rule] = {ast.Closure: _closure}
