"""Pass an error on

Puts `check` before a `Result` that is dropped, or that stands where its value is expected. The
function must already declare the error.

    error Full {}

    function save() error Full {}

    function quit() error Full {
      $0save();
    }

"Pass the error on with `check`" gives:

    error Full {}

    function save() error Full {}

    function quit() error Full {
      check save();
    }
"""

from collections.abc import Iterator

from ferrule.ide.actions.action import Action, Context, Problem
from ferrule.ide.actions.rewriting.expressions import is_postfix_operand, precedence_of, surround
from ferrule.ide.actions.validation import quick_fix
from ferrule.language.precedence import PREFIX
from ferrule.semantic.model.members import result_parts
from ferrule.source.edits import Edit
from ferrule.syntax import ast

CODES = ("type-mismatch", "unused-result", "non-bool-condition")


def offer(problem: Problem) -> Iterator[Action]:
    if edits := edits_for(problem):
        yield quick_fix(problem, "Pass the error on with `check`", edits, is_preferred=True)


def edits_for(problem: Problem) -> list[Edit]:
    node = problem.expression
    if problem.diagnostic.code not in CODES or node is None or isinstance(node, ast.Ok | ast.Err):
        return []
    return insert_check(problem, node) if result_parts(problem.analysis.type_of(node)) else []


def insert_check(context: Context, node: ast.Expression) -> list[Edit]:
    before, after = ("check (", ")") if precedence_of(node) < PREFIX else ("check ", "")
    if is_postfix_operand(context.parent_of(node), node):
        before, after = f"({before}", f"{after})"
    return surround(context, node, before, after)
