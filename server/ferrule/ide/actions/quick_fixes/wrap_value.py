"""Wrap a value

Where a `T?` or a `Result` is expected and its plain value is given, wraps it in `Some` or `ok`.

    function first(numbers: View<i32>) -> i32? {
      if numbers.len == 0 {
        return None;
      }
      return $0numbers[0];
    }

"Wrap in `Some`" gives:

    function first(numbers: View<i32>) -> i32? {
      if numbers.len == 0 {
        return None;
      }
      return Some { value: numbers[0] };
    }
"""

from collections.abc import Iterator

from ferrule.ide.actions.action import Action, Problem
from ferrule.ide.actions.rewriting.expressions import surround
from ferrule.ide.actions.validation import quick_fix
from ferrule.semantic.model.members import maybe_payload, result_parts, variants_called
from ferrule.semantic.names.spelling import Speller
from ferrule.syntax import ast

CODES = ("type-mismatch",)


def offer(problem: Problem) -> Iterator[Action]:
    node = problem.expression
    expected = problem.analysis.expected.get(node) if node else None
    if node is None or not problem.is_intact(node.start, node.end):
        return
    parent, found = problem.parent_of(node), problem.analysis.type_of(node)
    if isinstance(parent, ast.Binary) and parent.operator in ("==", "!=") and maybe_payload(found):
        node, expected = parent.right if node is parent.left else parent.left, found
    if maybe_payload(expected):
        [some] = variants_called(expected, "Some")
        name = Speller(problem.analysis, node.start).variant(some, expected, in_expression=True)
        if not name:
            return
        title, before, after = "Wrap in `Some`", f"{name} {{ value: ", " }"
    elif result_parts(expected):
        title, before, after = "Wrap in `ok`", "ok ", ""
    else:
        return
    # `ok` would take the rest of the expression too, and in a condition `{` would open the body.
    if isinstance(parent, ast.Binary):
        before, after = f"({before}", f"{after})"
    yield quick_fix(problem, title, surround(problem, node, before, after), is_preferred=True)
