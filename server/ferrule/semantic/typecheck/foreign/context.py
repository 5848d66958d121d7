"""What the fix of a foreign form needs to know about the code around it."""

from functools import lru_cache

from ferrule.diagnostics.model import Diagnostic, Fix
from ferrule.semantic.model.analysis import Analysis
from ferrule.syntax import ast
from ferrule.syntax.foreign.writer import Change, Writer
from ferrule.syntax.skeleton import skeleton_of
from ferrule.syntax.walk import path_to

_TRANSPARENT = (ast.Binary, ast.Unary, ast.FieldAccess, ast.Range, ast.Check, ast.Ok, ast.Err)


def reported_at(analysis: Analysis, start: int | None, end: int) -> Diagnostic | None:
    """The parser's report of a form. Reporting it again with a fix replaces it."""
    for each in analysis.parsed.diagnostics:
        if each.code == "foreign-syntax" and each.end == end and start in (None, each.start):
            return each
    return None


def safe_fix(analysis: Analysis, title: str, changes: list[Change]) -> tuple[Fix, ...]:
    return (Fix(title, writer_of(analysis.parsed.text).edits(changes), "safe", True),)


@lru_cache(maxsize=1)
def writer_of(text: str) -> Writer:
    return Writer(text, skeleton_of(text).code)


def ancestors(analysis: Analysis, node: ast.Node, inside: int) -> list[ast.Node]:
    """The nodes around `node`, innermost first. `inside` is an offset within it, not at an end."""
    for declaration in analysis.parsed.declarations:
        path = path_to(declaration, inside)
        if node in path:
            return path[: path.index(node)][::-1]
    return []


def is_head(node: ast.Node, outer: list[ast.Node]) -> bool:
    """Whether a `{` in `node` would open the body of an `if`, a loop or a `match`."""
    for parent in outer:
        is_leading = isinstance(parent, ast.Call | ast.Index) and parent.start == node.start
        if not is_leading and not isinstance(parent, _TRANSPARENT):
            heads = (ast.ConditionBranch, ast.MatchBranch, ast.Match, ast.For)
            return isinstance(parent, heads)
        node = parent
    return False
