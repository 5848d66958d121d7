"""Make a condition explicit

No number, string, view or `T?` counts as true or false. This compares it with `0`, `""` or `null`,
or tests its length. For an optional number, string or `Bool`, it also offers to test both.

    function has_work(count: u32?, name: String) -> Bool {
      return !name || $0count;
    }

"Change to `count != null && count != 0`" gives:

    function has_work(count: u32?, name: String) -> Bool {
      return !name || count != null && count != 0;
    }
"""

from collections.abc import Iterator

from ferrule.ide.actions.kit.expressions import binds_loosely
from ferrule.ide.actions.kit.model import Action, Problem
from ferrule.ide.actions.kit.validation import quick_fix
from ferrule.semantic.model.members import builtin_fields, maybe_payload
from ferrule.semantic.model.types import BOOL
from ferrule.semantic.typecheck.operators import empty_value
from ferrule.source.edits import Edit
from ferrule.syntax import ast
from ferrule.syntax.walk import descendants

CODES = ("non-bool-condition",)


def offer(problem: Problem) -> Iterator[Action]:
    node = problem.expression
    if node is None or not problem.is_intact(node.start, node.end):
        return
    type, parent = problem.analysis.type_of(node), problem.parent_of(node)
    is_negated = isinstance(parent, ast.Unary)
    operator, joint = ("==", "||") if is_negated else ("!=", "&&")
    if empty := empty_value(type):
        # Every operator that gives a number or a string binds more tightly than `!=`.
        is_loose = binds_loosely(node) and not isinstance(node, ast.Binary)
        yield _comparison(problem, node, is_loose, f" {operator} {empty}", True)
    elif "len" in builtin_fields(type):
        is_loose = binds_loosely(node) or isinstance(node, ast.Check)
        yield _comparison(problem, node, is_loose, f".len {operator} 0", True)
    payload, parts = maybe_payload(type), list(descendants(node))
    # Only a variable or a path of fields can be named twice, and is narrowed by the first test.
    if payload and all(isinstance(part, ast.Name | ast.FieldAccess) for part in parts):
        source = ".".join(part.text for part in parts if isinstance(part, ast.Name))
        inner = f"{'!' * is_negated}{source}" if payload is BOOL else None
        if empty := empty_value(payload):
            inner = f"{source} {operator} {empty}"
        if inner is not None:
            yield _comparison(problem, node, False, f" {operator} null {joint} {inner}", False)


def _comparison(
    problem: Problem, node: ast.Expression, is_loose: bool, test: str, is_preferred: bool
) -> Action:
    """A `!` before the value goes, as the test says it."""
    parent = problem.parent_of(node)
    whole = parent if isinstance(parent, ast.Unary) else node
    outer = problem.parent_of(whole)
    is_operand = isinstance(outer, ast.Binary) and outer.operator != "||"
    is_in_and = isinstance(outer, ast.Binary) and outer.operator == "&&"
    is_grouped = isinstance(outer, ast.Unary) or (is_operand and (not is_in_and or "||" in test))
    edits = [
        Edit(whole.start, whole.start + (whole is not node), "(" * (is_grouped + is_loose)),
        Edit(node.end, node.end, ")" * is_loose + test + ")" * is_grouped),
    ]
    edits = [edit for edit in edits if edit.text or edit.start < edit.end]
    shown = problem.excerpt(node)
    title = f"Change to `{f'({shown})' if is_loose else shown}{test}`"
    return quick_fix(problem, title, edits, is_preferred)
