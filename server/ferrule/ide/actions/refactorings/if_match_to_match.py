"""Convert `if match` to `match`

The `else` becomes an arm for `None` where that is all that is left, and for `_` otherwise.

    function greet(name: String?) effects [io] {
      $0if match name {
        Some { value } -> {
          println("Hello, " ++ value);
        }
      } else {
        println("Hello");
      }
    }

"Convert to `match`" gives:

    function greet(name: String?) effects [io] {
      match name {
        Some { value } -> println("Hello, " ++ value);
        None -> println("Hello");
      }
    }
"""

from collections.abc import Iterator

from ferrule.ide.actions.action import Action, Context
from ferrule.ide.actions.rewriting.arms import as_arm_body, is_well_typed, opposite_of
from ferrule.ide.actions.rewriting.code_builder import Draft, Part
from ferrule.ide.actions.rewriting.two_way_match import branching_at
from ferrule.ide.actions.validation import refactoring
from ferrule.syntax import ast
from ferrule.syntax.source_map import Copy

TITLE = "Convert to `match`"


def offer(context: Context) -> Iterator[Action]:
    match node := branching_at(context):
        case ast.If(branches=[ast.MatchBranch() as branch, *_]) if context.offset <= branch.end or (
            len(node.branches) == 1
        ):
            if is_well_typed(context.analysis, branch):
                yield refactoring(context, TITLE, _drafts(context, node, branch))


def _drafts(context: Context, node: ast.If, branch: ast.MatchBranch) -> Iterator[Draft]:
    arm = branch.arm
    otherwise: Part = as_arm_body(context, node.otherwise) if node.otherwise else "{}"
    if len(node.branches) > 1:
        otherwise = Copy(node.branches[1].start, node.end)
    draft = Draft(context, node.start, node.end)
    draft.write("match ", branch.subject, " {")
    draft.line(1, Copy(arm.start, arm.body.start), as_arm_body(context, arm.body), ";")
    draft.line(1, opposite_of(context.analysis, branch), " -> ", otherwise, ";")
    draft.line(0, "}")
    yield draft
