"""Requires a callee's effects to be among the caller's, and binds its effect variables."""

from ferrule.diagnostics.model import Diagnostic, Fix
from ferrule.diagnostics.wording import listing
from ferrule.semantic.model.effect_variables import (
    substitute_effects,
    variables_among,
    variables_in,
    with_effects,
)
from ferrule.semantic.model.subtyping import bind_effects
from ferrule.semantic.model.types import FunctionType, Type, display_effects, with_any_effects
from ferrule.semantic.typecheck.checker import Checker
from ferrule.source.edits import Edit
from ferrule.source.printable import shortened
from ferrule.syntax import ast


def perform_effects(checker: Checker, callee: ast.Expression, effects: frozenset[str]) -> None:
    frame = checker.frame
    if effects <= frame.effects:
        return
    # A variable that no parameter brings in stands for no effect.
    effects -= variables_among(effects).difference(checker.effect_variables)
    if effects <= frame.effects:
        return
    if frame.infers_effects:
        frame.effects |= effects
        return
    undeclared = sorted(effects - frame.effects)
    name = shortened(checker.analysis.parsed.source_of(callee), 40)
    noun = "effect" if len(undeclared) == 1 else "effects"
    message = f"`{name}` has the {noun} {listing(undeclared)}, which "
    diagnostic = Diagnostic("undeclared-effect", callee.start, callee.end, message)
    if isinstance(frame.owner, ast.FunctionDeclaration | ast.Closure):
        edit = _declaring_edit(frame.owner.signature, undeclared)
        diagnostic = diagnostic._replace(
            message=message + "this function doesn't declare",
            help=f"add `{display_effects(undeclared)}` to its signature",
            fixes=(Fix(f"Declare the {noun} {listing(undeclared)}", (edit,), is_preferred=True),),
        )
    else:
        diagnostic = diagnostic._replace(message=f"{message}{frame.describe_owner()} can't have")
    checker.report(diagnostic)


def with_open_effects(parameter: Type) -> Type:
    """The hint for an argument: where a variable takes on a function's effects, any will do."""
    if isinstance(parameter, FunctionType) and variables_among(parameter.effects):
        return with_any_effects(parameter)
    return parameter


def bind_variables(
    checker: Checker, declared: Type, values: list[tuple[Type, Type]]
) -> tuple[Type, frozenset[str]]:
    """Binds the effect variables of `declared` from pairs of a part of it and a value's type.

    Returns the type with them filled in and, for a function, the effects of calling it so.
    """
    bindings = dict.fromkeys(variables_in(declared), frozenset[str]()) | checker.widening(declared)
    for part, given in values:
        bind_effects(part, given, bindings)
    own = declared.effects if isinstance(declared, FunctionType) else frozenset()
    performed = substitute_effects(own, bindings)
    # A function that is passed on as it is needs its effects declared, whatever callers give.
    passed = [given.effects for _, given in values if isinstance(given, FunctionType)]
    performed -= checker.idle_variables.difference(*passed)
    # A result in which a variable got no effect stays as it is written, so it fits an annotation.
    kept = variables_in(declared.result if isinstance(declared, FunctionType) else declared)
    bindings = {name: to for name, to in bindings.items() if to or name not in kept}
    return with_effects(declared, bindings), performed


def _declaring_edit(signature: ast.Signature, effects: list[str]) -> Edit:
    clause = signature.effects
    if clause is None:
        at, text = signature.effects_at, display_effects(effects)
        return Edit(at, at, f" {text}" if at == signature.end else f"{text} ")
    added = ", ".join(effects)
    if not clause.names:
        return Edit(clause.end - 1, clause.end - 1, added)
    last = clause.names[-1]
    if last.end == clause.end:  # `effects F` has no brackets yet.
        return Edit(last.start, last.end, f"[{added}, {last.text}]")
    return Edit(last.end, last.end, f", {added}")
