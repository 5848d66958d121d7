"""`inout` arguments, which are copied in before a call and back after it."""

from ferrule.diagnostics.model import Diagnostic, replacement
from ferrule.semantic.model.places import Place
from ferrule.semantic.model.refinements import base_of
from ferrule.semantic.model.subtyping import fits, is_same
from ferrule.semantic.model.types import FunctionType, Type
from ferrule.semantic.typecheck.assignment import place_type, write_to
from ferrule.semantic.typecheck.checker import Checker, Rule
from ferrule.semantic.typecheck.narrowing import exact_place
from ferrule.syntax import ast


def check_inout(checker: Checker, arguments: list[ast.Expression], type: FunctionType) -> None:
    if True not in type.inout and ast.InoutArgument not in [a.__class__ for a in arguments]:
        return
    skipped = len(type.parameters) - len(arguments)
    passed: list[Place] = []
    for argument, parameter, is_inout in zip(
        arguments, type.parameters[skipped:], type.inout[skipped:], strict=True
    ):
        start = argument.start
        if not isinstance(argument, ast.InoutArgument):
            if is_inout:
                message = "this parameter is `inout`, and the call must say so"
                fixes = replacement("Add `inout`", start, start, "inout ")
                checker.report(
                    Diagnostic("inout-mismatch", start, argument.end, message, fixes=fixes)
                )
        elif not is_inout:
            fixes = replacement("Remove `inout`", start, argument.place.start, "")
            message = "this parameter is not `inout`"
            checker.report(Diagnostic("inout-mismatch", start, argument.end, message, fixes=fixes))
        else:
            write_to(checker, argument.place)
            given = checker.analysis.refined_type_of(argument)
            if fits(given, base_of(parameter)) and not is_same(given, parameter):
                message = f"an `inout` argument must be exactly `{parameter}`, not `{given}`"
                checker.error("type-mismatch", argument, message)
            if place := exact_place(checker, argument.place):
                if any(map(place.overlaps, passed)):
                    checker.error("inout-mismatch", argument, "this is already passed as `inout`")
                passed.append(place)


def _inout_argument(checker: Checker, node: ast.InoutArgument, hint: Type | None) -> Type:
    return place_type(checker, node.place)


RULES: dict[type, Rule] = {ast.InoutArgument: _inout_argument}
