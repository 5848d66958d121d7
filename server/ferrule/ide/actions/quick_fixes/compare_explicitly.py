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

from ferrule.ide.actions.action import Action, Problem
from ferrule.ide.actions.rewriting.expressions import precedence_of
from ferrule.ide.actions.validation import quick_fix
from ferrule.language.precedence import BINARY, POSTFIX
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
        yield _comparison(problem, node, BINARY[operator], f" {operator} {empty}", operator)
    elif "len" in builtin_fields(type):
        yield _comparison(problem, node, POSTFIX, f".len {operator} 0", operator)
    payload, parts = maybe_payload(type), list(descendants(node))
    # Only a variable or a path of fields can be named twice, and is narrowed by the first test.
    if payload and all(isinstance(part, ast.Name | ast.FieldAccess) for part in parts):
        source = ".".join(part.text for part in parts if isinstance(part, ast.Name))
        inner = f"{'!' * is_negated}{source}" if payload is BOOL else None
        if empty := empty_value(payload):
            inner = f"{source} {operator} {empty}"
        if inner is not None:
            yield _comparison(problem, node, POSTFIX, f" {operator} null {joint} {inner}", joint)


def _comparison(
    problem: Problem, node: ast.Expression, binding: int, test: str, operator: str
) -> Action:
    """Appends `test` to `node`, and drops a `!` before it, which the test takes over.

    `binding` is how tightly the test binds to `node`, and `operator` is its loosest operator.
    """
    parent = problem.parent_of(node)
    whole = parent if isinstance(parent, ast.Unary) else node
    outer = problem.parent_of(whole)
    is_loose = precedence_of(node) < binding
    is_comparison = operator in ("==", "!=")
    # `&&` and `||` are associative, but a comparison inside another needs parentheses.
    tightest_bare = BINARY[operator] - is_comparison
    is_grouped = isinstance(outer, ast.Unary | ast.Binary) and precedence_of(outer) > tightest_bare
    edits = [
        Edit(whole.start, whole.start + (whole is not node), "(" * (is_grouped + is_loose)),
        Edit(node.end, node.end, ")" * is_loose + test + ")" * is_grouped),
    ]
    edits = [edit for edit in edits if edit.text or edit.start < edit.end]
    shown = problem.excerpt(node)
    title = f"Change to `{f'({shown})' if is_loose else shown}{test}`"
    return quick_fix(problem, title, edits, is_preferred=is_comparison)
