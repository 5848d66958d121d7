"""Requires a callee's effects to be among the caller's."""

from ferrule.diagnostics.model import Diagnostic, Fix
from ferrule.diagnostics.wording import listing
from ferrule.semantic.model.types import display_effects
from ferrule.semantic.typecheck.checker import Checker
from ferrule.source.edits import Edit
from ferrule.source.printable import shortened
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
        at, text = signature.effects_at, display_effects(effects)
        return Edit(at, at, f" {text}" if at == signature.end else f"{text} ")
    added = ", ".join(effects)
    if not clause.names:
        return Edit(clause.end - 1, clause.end - 1, added)
    last = clause.names[-1]
    if last.end == clause.end:  # `effects F` has no brackets yet.
        return Edit(last.start, last.end, f"[{added}, {last.text}]")
    return Edit(last.end, last.end, f", {added}")
