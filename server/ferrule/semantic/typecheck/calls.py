"""Calls of functions, methods and function values."""

from collections.abc import Sequence

from ferrule.diagnostics.model import Diagnostic
from ferrule.diagnostics.wording import counted
from ferrule.semantic.model.aliasing import CLOSURES, call_reach
from ferrule.semantic.model.effect_variables import variables_in
from ferrule.semantic.model.members import builtin_fields, fields_of, methods_of, substitute
from ferrule.semantic.model.subtyping import bind, loosened
from ferrule.semantic.model.symbols import (
    FunctionSymbol,
    ParameterType,
    Signature,
    Symbol,
    TypeParameter,
    TypeSymbol,
    Variant,
)
from ferrule.semantic.model.types import (
    HOLE,
    NEVER,
    STRING,
    UNIT,
    UNKNOWN,
    FunctionType,
    Type,
    function_of,
)
from ferrule.semantic.names.lookup import declared_at
from ferrule.semantic.typecheck.access import member_of, value_of
from ferrule.semantic.typecheck.assignment import write_to
from ferrule.semantic.typecheck.casts import cast
from ferrule.semantic.typecheck.checker import Checker, Rule
from ferrule.semantic.typecheck.effects import bind_variables, perform_effects, with_open_effects
from ferrule.semantic.typecheck.flow import UNREACHED
from ferrule.semantic.typecheck.generics import Inference, is_format
from ferrule.semantic.typecheck.inout import check_inout
from ferrule.semantic.typecheck.narrowing import forget_assigned_by, rewrapped
from ferrule.semantic.typecheck.paths import resolve_name, resolve_path
from ferrule.semantic.typecheck.placeholders import report_named_placeholders
from ferrule.source.printable import shortened
from ferrule.syntax import ast
from ferrule.syntax.lowering.context import unsupported_feature


def _call(checker: Checker, node: ast.Call, hint: Type | None) -> Type:
    callee = node.callee
    root = callee.value if isinstance(callee, ast.FieldAccess) else callee
    if isinstance(root, ast.Name) and root.text in ("Ok", "Err", "fmt", "say"):
        from ferrule.semantic.typecheck.foreign.lookalikes import check_foreign_call

        if found := check_foreign_call(checker, node, root, hint):
            return found
    symbol: Symbol | None = None
    if isinstance(callee, ast.Name) and callee.text not in checker.scope:
        symbol = checker.type_parameters.get(callee.text)
        if isinstance(symbol, TypeParameter) and symbol.bound:
            checker.definitions[callee] = symbol
        else:
            symbol = resolve_name(checker, callee, None if hint is UNKNOWN else hint)
    elif isinstance(callee, ast.FieldAccess):
        is_path, symbol = resolve_path(checker, callee)
        if not is_path:
            return _method_call(checker, node, callee, hint)
    else:
        return _value_call(checker, node, checker.infer(callee, None))
    if isinstance(symbol, FunctionSymbol):
        return _function_call(checker, node, symbol, None, hint)
    if isinstance(symbol, TypeSymbol | TypeParameter):
        return cast(checker, node, symbol) or _give_up(checker, node)
    if isinstance(symbol, Variant):
        from ferrule.semantic.typecheck.foreign.positional import check_positional_call

        return check_positional_call(checker, node, symbol, hint)
    type = value_of(checker, callee, symbol, None) if symbol else UNKNOWN
    return _value_call(checker, node, checker.analysis.set_type(callee, type))


def _method_call(
    checker: Checker, node: ast.Call, callee: ast.FieldAccess, hint: Type | None
) -> Type:
    receiver = checker.infer(callee.value, None)
    name = callee.field.text
    if name in ("value_or", "expect") and name not in (*methods_of(receiver), *fields_of(receiver)):
        receiver = rewrapped(checker, callee.value) or receiver
    methods = methods_of(receiver)
    if method := methods.get(name):
        checker.definitions[callee.field] = method
        return _function_call(checker, node, method, callee.value, hint)
    if (
        receiver in (UNKNOWN, NEVER)
        or name in fields_of(receiver)
        or name in builtin_fields(receiver)
    ):
        type = member_of(checker, callee, receiver, None)
        return _value_call(checker, node, checker.analysis.set_type(callee, type))
    if name == "clone":
        copy = checker.analysis.refined_type_of(callee.value)
        return copy if _has_count(checker, node, 0, None) else _give_up(checker, node)
    from ferrule.semantic.typecheck.planned_methods import planned_method

    if planned := planned_method(receiver, callee.field):
        checker.report(planned)
        return _give_up(checker, node)
    message = f"`{receiver}` has no method `{name}`"
    help = f"call it as a function: `{name}(…)`" if checker.find_value(name) else ""
    known = [] if help else [*methods, *fields_of(receiver), "clone"]
    checker.unknown("unknown-field", callee.field, message, known, help)
    return _give_up(checker, node)


def _value_call(checker: Checker, node: ast.Call, type: Type) -> Type:
    if type is NEVER:
        for argument in node.arguments:
            checker.infer(argument, None)
        return NEVER
    if not isinstance(type, FunctionType):
        if type is not UNKNOWN:
            checker.error("not-callable", node.callee, f"expected a function, found `{type}`")
        return _give_up(checker, node)
    if not _has_type_arguments(checker, node, 0) or not _has_count(
        checker, node, len(type.parameters), None
    ):
        _give_up(checker, node)
        return type.result
    for argument, parameter in zip(node.arguments, type.parameters, strict=True):
        checker.check(argument, parameter)
    forget_assigned_by(checker, node.callee)
    return _finish(checker, node, type, type.effects)


def _function_call(
    checker: Checker,
    node: ast.Call,
    symbol: FunctionSymbol,
    receiver: ast.Expression | None,
    hint: Type | None,
) -> Type:
    if symbol.signature is None:
        return _give_up(checker, node)
    generics, type, _ = symbol.signature
    checker.types[node.callee] = type
    for argument in node.arguments:
        if argument.__class__ is ast.Assignment and _is_named(checker, argument, symbol):
            checker.report(unsupported_feature(argument.start, argument.end, "named arguments"))
            return _give_up(checker, node)
    if is_format(symbol) and node.arguments:
        return _format(checker, node)
    parameters = type.parameters[1:] if receiver else type.parameters
    if not _has_count(checker, node, len(parameters), symbol) or (
        node.type_arguments and not _has_type_arguments(checker, node, len(generics))
    ):
        _give_up(checker, node)
        return UNKNOWN if generics or type.result is NEVER else type.result
    effects = type.effects
    if generics or variables_in(type):
        type, effects = _instantiate(checker, node, symbol.signature, receiver, hint)
        checker.types[node.callee] = type
    else:
        for argument, parameter in zip(node.arguments, parameters, strict=True):
            checker.check(argument, parameter)
    if checker.flow.not_none and call_reach(checker.analysis, node) & CLOSURES:
        _forget_assigned_by_arguments(checker, node, symbol, parameters)
    if receiver and type.inout[0]:
        write_to(checker, receiver)
    return _finish(checker, node, type, effects)


def _forget_assigned_by_arguments(
    checker: Checker, node: ast.Call, symbol: FunctionSymbol, parameters: Sequence[Type]
) -> None:
    """A built-in runs only the functions that it is given."""
    if symbol.declaration.body is not None:
        checker.flow.forget_assigned_by_closures()
    for argument, parameter in zip(node.arguments, parameters, strict=True):
        if isinstance(parameter, FunctionType):
            forget_assigned_by(checker, argument)


def _is_named(checker: Checker, argument: ast.Expression, function: FunctionSymbol) -> bool:
    """Whether `name = value` names a parameter. As an assignment, it would give a `Unit`."""
    name = _label_of(argument)
    if name not in checker.scope or function.signature is None:
        return bool(name)
    parameters = function.declaration.signature.parameters
    is_parameter = any(each.name.text == name for each in parameters)
    may_take_unit = any(
        each is UNIT or isinstance(each, ParameterType)
        for each in function.signature.type.parameters
    )
    return is_parameter and not (may_take_unit and checker.scope[name].is_mutable)


def _label_of(argument: ast.Expression) -> str:
    target = argument.target if isinstance(argument, ast.Assignment) else None
    return target.text if isinstance(target, ast.Name) else ""


def _instantiate(
    checker: Checker,
    node: ast.Call,
    signature: Signature,
    receiver: ast.Expression | None,
    hint: Type | None,
) -> tuple[FunctionType, frozenset[str]]:
    """Checks a call's arguments. Returns the callee's type for them, and the call's effects."""
    generics = signature.type_parameters
    declared = checker.function_type(checker.analysis.symbol_of(node.callee), signature.type)
    inference = Inference(checker, generics)
    known: dict[TypeParameter, Type] = {}
    if node.type_arguments:
        known = dict(zip(generics, map(checker.resolve, node.type_arguments), strict=True))
        if receiver:
            owner = substitute(declared.parameters[0], known)
            checker.require(receiver, checker.types[receiver], owner)
    elif receiver:
        bind(declared.parameters[0], checker.types[receiver], inference.bindings)
        known = {each: type for each, type in inference.bindings.items() if type is not HOLE}
        if loosened(checker.types[receiver]) is not checker.types[receiver]:
            known = {}  # In `None.value_or(1)`, the argument says what the receiver leaves open.
    inference.expect(substitute(declared.result, known), hint)
    inference.hints.update(known)

    def paired(parameters: Sequence[Type]) -> list[tuple[ast.Expression, Type]]:
        filled = [substitute(each, known) for each in parameters[1 if receiver else 0 :]]
        return list(zip(node.arguments, filled, strict=True))

    inference.infer_values(paired([with_open_effects(each) for each in declared.parameters]))
    type: Type = declared
    effects = declared.effects
    if variables_in(declared):
        # The type arguments go in later, as the effect variables in them are the caller's.
        given = [checker.types[each] for each in ([receiver] if receiver else []) + node.arguments]
        type, effects = bind_variables(
            checker, declared, list(zip(declared.parameters, given, strict=True))
        )
    inference.require_values(paired(type.parts[:-1]))
    arguments = checker.analysis.instantiations[node] = inference.finish(node)
    filled = substitute(type, arguments | known)
    assert isinstance(filled, FunctionType)
    return filled, effects


def _finish(checker: Checker, node: ast.Call, type: FunctionType, effects: frozenset[str]) -> Type:
    check_inout(checker, node.arguments, type)
    if effects:
        perform_effects(checker, node.callee, effects)
    if type.result is NEVER:
        checker.flow.reach = UNREACHED
    return type.result


def _format(checker: Checker, node: ast.Call) -> Type:
    template, *values = node.arguments
    checker.check(template, STRING)
    for value in values:
        checker.infer(value, None)
    count = len(node.arguments)
    by_value = function_of((HOLE,) * count, (False,) * count, STRING, frozenset())
    check_inout(checker, node.arguments, by_value)
    if isinstance(template, ast.StringLiteral) and template.value.count("{}") != len(values):
        slots = template.value.count("{}")
        message = f"the text has {slots} `{{}}`, but is given {counted(len(values), 'value')}"
        checker.error("wrong-argument-count", node, message)
    elif isinstance(template, ast.StringLiteral):
        report_named_placeholders(checker, template, values)
    return STRING


def _has_count(checker: Checker, node: ast.Call, count: int, symbol: Symbol | None) -> bool:
    given = len(node.arguments)
    if given != count:
        name = shortened(checker.analysis.parsed.source_of(node.callee), 40)
        is_print = symbol is not None and symbol.name in ("print", "println") and given > 1
        checker.report(
            Diagnostic(
                "wrong-argument-count",
                node.start,
                node.end,
                f"`{name}` takes {counted(count, 'argument')}, not {given}",
                help=f'to put values in a text, write `{name}(format("…", …))`' if is_print else "",
                related=declared_at(symbol) if symbol else (),
            )
        )
    return given == count


def _has_type_arguments(checker: Checker, node: ast.Call, count: int) -> bool:
    given = len(node.type_arguments)
    if given != count:
        message = f"this function takes {counted(count, 'type argument')}, not {given}"
        checker.error("wrong-argument-count", node.callee, message)
    return given == count


def _give_up(checker: Checker, node: ast.Call) -> Type:
    """Checks the arguments of a call that is already reported, for mistakes of their own."""
    for argument in node.arguments:
        if isinstance(argument, ast.Assignment) and _label_of(argument):
            argument = argument.value  # It may be a named argument.
        if argument not in checker.types:
            checker.infer(argument, UNKNOWN)
    return UNKNOWN


RULES: dict[type, Rule] = {ast.Call: _call}
