"""Edits around an expression, its precedence, and whether two expressions are alike."""

from ferrule.ide.actions.action import Context
from ferrule.language.precedence import BINARY, LOOSEST, POSTFIX, PREFIX
from ferrule.semantic.model.analysis import Analysis
from ferrule.source.edits import Edit
from ferrule.syntax import ast
from ferrule.syntax.walk import children, descendants, unparenthesized

# These take the whole expression after them, or bind more loosely than any operator.
_OPEN_ENDED = (ast.Ok, ast.Err, ast.Return, ast.Ensure, ast.Assignment, ast.Range)


def surround(context: Context, node: ast.Expression, before: str, after: str = "") -> list[Edit]:
    """Insertions around `node`. The shorthand `{ x }` is spelt out first."""
    field = context.innermost(ast.FieldInitializer)
    if field is not None and field.value is node and field.name.start == node.start:
        before = f"{field.name.text}: {before}"
    edits = [Edit(node.start, node.start, before), Edit(node.end, node.end, after)]
    return [edit for edit in edits if edit.text]


def precedence_of(node: ast.Node) -> int:
    """How tightly `node` binds. As an operand of something tighter, it needs parentheses."""
    if isinstance(node, ast.Binary):
        return BINARY[node.operator]
    if isinstance(node, ast.Unary | ast.Check):
        return PREFIX
    return LOOSEST if isinstance(node, _OPEN_ENDED) else POSTFIX


def is_postfix_operand(parent: ast.Node, node: ast.Expression) -> bool:
    is_postfix = isinstance(parent, ast.FieldAccess | ast.Index | ast.Call)
    return is_postfix and children(parent)[0] is node


def are_alike(analysis: Analysis, first: ast.Node, second: ast.Node, typed: bool = True) -> bool:
    """Whether two trees are equal but for layout. With `typed`, their types must be equal too."""
    if isinstance(first, ast.Expression) and isinstance(second, ast.Expression):
        first, second = unparenthesized(first), unparenthesized(second)
    for this, that in zip(descendants(first), descendants(second), strict=False):
        if type(this) is not type(that) or _outline(this) != _outline(that):
            return False
        if typed and analysis.types.get(this) is not analysis.types.get(that):
            return False
    return True


def _outline(node: ast.Node) -> list[object]:
    """A node's own fields, without offsets or its children's. `repr` tells `-0.0` from 0."""
    outline: list[object] = []
    for value in [getattr(node, slot) for slot in node.__slots__ if slot not in ast.OFFSET_FIELDS]:
        if isinstance(value, list):
            outline.append([isinstance(each, ast.Node) or each for each in value])
        else:
            outline.append(isinstance(value, ast.Node) or (repr(value) if value == 0 else value))
    return outline
