"""Forms that parse as Ferrule, but name what only another language has."""

from ferrule.diagnostics.model import Diagnostic
from ferrule.semantic.model.members import variants_called
from ferrule.semantic.model.symbols import Local
from ferrule.semantic.model.types import STRING, UNIT, UNKNOWN, Type
from ferrule.semantic.names.spelling import Speller
from ferrule.semantic.typecheck.checker import Checker
from ferrule.semantic.typecheck.effects import perform_effects
from ferrule.semantic.typecheck.foreign.context import ancestors, is_head, safe_fix, writer_of
from ferrule.syntax import ast
from ferrule.syntax.foreign.try_catch import TRY_MESSAGE
from ferrule.syntax.foreign.writer import Change
from ferrule.syntax.walk import descendants

_OPERATORS = (ast.Binary, ast.Unary, ast.FieldAccess, ast.Index, ast.Check, ast.Range)


def check_foreign_call(
    checker: Checker, node: ast.Call, root: ast.Name, hint: Type | None
) -> Type | None:
    """Types `Ok(v)`, `Err(e)`, `say(x)` or `fmt.Println(…)`, unless the program defines it."""
    name, callee = root.text, node.callee
    if _is_defined(checker, name, hint):
        return None
    if callee is root and name == "say":
        return _println(checker, node, name)
    if callee is root:
        return _result(checker, node, name.lower()) if name != "fmt" else None
    is_println = isinstance(callee, ast.FieldAccess) and callee.field.text == "Println"
    if name == "fmt" and is_println and not checker.find_value("fmt.Println"):
        return _println(checker, node, "fmt.Println")
    return None


def check_lone_try(
    checker: Checker, node: ast.RecordLiteral, name: ast.Name, hint: Type | None
) -> Type | None:
    """`try { x } catch { e } { … }` parses as two record literals and a block."""
    if len(node.fields) != 1 or _is_defined(checker, name.text, hint):
        return None
    lone = node.fields[0].name
    if name.text == "catch":
        if not checker.saw_lone_try:
            return None
        checker.declare(Local(lone, checker.item, "pattern", UNKNOWN), node.end)
        return UNKNOWN
    if local := checker.scope.get(lone.text):
        local.is_read = True
    checker.saw_lone_try = True
    help = f"`{lone.text}` alone can't trap, so write just that"
    checker.error("foreign-syntax", name, TRY_MESSAGE, help)
    return UNKNOWN


def _is_defined(checker: Checker, name: str, hint: Type | None) -> bool:
    if name in checker.scope or variants_called(hint, name) or checker.find_variants(name):
        return True
    return bool(checker.find_value(name) or checker.find_type(name))


def _result(checker: Checker, node: ast.Call, keyword: str) -> Type:
    message = f"Ferrule writes `{keyword} value`, not `{keyword.title()}(value)`"
    report = Diagnostic("foreign-syntax", node.callee.start, node.callee.end, message)
    if len(node.arguments) == 1 and _is_rewritable(checker, node):
        [value] = node.arguments
        outer = ancestors(checker.analysis, node, node.arguments_start + 1)
        # `ok` takes the whole expression after it.
        is_enclosed = not outer or isinstance(outer[0], _OPERATORS) or is_head(node, outer)
        changes = [
            Change(node.start, value.start, ["(" * is_enclosed, f"{keyword} "]),
            Change(value.end, node.end, [")" * is_enclosed]),
        ]
        report = report._replace(
            fixes=safe_fix(checker.analysis, f"Change to `{keyword}`", changes)
        )
    checker.report(report)
    for argument in node.arguments:
        checker.infer(argument, UNKNOWN)
    return UNKNOWN


def _println(checker: Checker, node: ast.Call, name: str) -> Type:
    types = [checker.infer(argument, None) for argument in node.arguments]
    perform_effects(checker, node.callee, frozenset(["io"]))
    message = f"Ferrule has no `{name}`: `println` writes a line, and `format` fills values in"
    help = 'write `println(format("{} {}", a, b))`'
    report = Diagnostic("foreign-syntax", node.callee.start, node.callee.end, message, help=help)
    speller = Speller(checker.analysis, node.start, checker.scope)
    can_be_called = speller.builtin("println") and speller.builtin("format")
    may_interpolate = name == "say" and any(
        isinstance(part, ast.StringLiteral) and "{" in part.value for part in descendants(node)
    )
    if can_be_called and not may_interpolate and _is_rewritable(checker, node):
        opening = "println(" if types else 'println(""'
        changes = []
        if types and types != [STRING]:
            opening += f'format("{" ".join(["{}"] * len(types))}", '
            changes.append(Change(node.end - 1, node.end, ["))"]))
        changes.append(Change(node.start, node.arguments_start + 1, [opening]))
        report = report._replace(fixes=safe_fix(checker.analysis, "Change to `println`", changes))
    checker.report(report)
    return UNIT


def _is_rewritable(checker: Checker, node: ast.Call) -> bool:
    """A call inside the string of a `say` gets no fix until the `say` is rewritten."""
    code = writer_of(checker.analysis.parsed.text).code
    return code[node.arguments_start] == "(" and not node.type_arguments
