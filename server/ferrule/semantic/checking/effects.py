"""A callee's effects must be among the caller's."""

from ferrule.diagnostics.model import Diagnostic, Fix
from ferrule.diagnostics.wording import listing
from ferrule.semantic.checking.checker import Checker
from ferrule.semantic.display import display_effects
from ferrule.source.edits import Edit
from ferrule.source.escaping import shortened
from ferrule.syntax import ast


def perform_effects(checker: Checker, callee: ast.Expression, effects: frozenset[str]) -> None:
    frame = checker.frame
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
        diagnostic = diagnostic._replace(message=message + "a top-level constant can't have")
    checker.report(diagnostic)


def _declaring_edit(signature: ast.Signature, effects: list[str]) -> Edit:
    clause = signature.effects
    if clause is None:
        before = signature.error or signature.result
        at = signature.end if not (signature.capabilities or signature.constraints) else None
        at = at or (before.end if before else signature.parameters_end)
        return Edit(at, at, f" {display_effects(effects)}")
    names = [name.text for name in clause.names] + effects
    return Edit(clause.start, clause.end, f"effects [{', '.join(names)}]")
