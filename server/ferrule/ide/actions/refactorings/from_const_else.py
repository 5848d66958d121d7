"""Convert `const … else`

To `if match`, with the rest of the block moved into the arm, or to `match`. Where the pattern binds
one name, that `match` gives the constant its value, and the rest of the block stays where it is.

    function half(number: i32?) -> i32 {
      $0const Some { value } = number else {
        return 0;
      };
      return value / 2;
    }

"Convert to `match`" gives:

    function half(number: i32?) -> i32 {
      const value = match number {
        Some { value } -> value;
        None -> return 0;
      };
      return value / 2;
    }

"Convert to `if match`" gives:

    function half(number: i32?) -> i32 {
      if match number {
        Some { value } -> {
          return value / 2;
        }
      } else {
        return 0;
      }
    }
"""

from collections.abc import Iterator

from ferrule.ide.actions.action import Action, Context
from ferrule.ide.actions.rewriting.arms import (
    as_arm_body,
    binders,
    code_between,
    head,
    is_well_typed,
    opposite_of,
)
from ferrule.ide.actions.rewriting.code_builder import Draft, Part
from ferrule.ide.actions.validation import refactoring
from ferrule.syntax import ast


def offer(context: Context) -> Iterator[Action]:
    node = context.innermost(ast.Binding)
    if node is None or node.otherwise is None or context.offset > node.otherwise.start:
        return
    # A `match` has nowhere to put the constant's type annotation.
    if node.type is None and is_well_typed(context.analysis, node):
        yield refactoring(context, "Convert to `match`", _matches(context, node, node.otherwise))
        yield refactoring(
            context, "Convert to `if match`", _if_matches(context, node, node.otherwise)
        )


def _matches(context: Context, node: ast.Binding, otherwise: ast.Block) -> Iterator[Draft]:
    last_arm: list[Part] = [
        opposite_of(context.analysis, node),
        " -> ",
        as_arm_body(context, otherwise),
        ";",
    ]
    bound = binders(context.analysis, node.pattern)
    if len(set(bound.values())) == 1:
        name = next(iter(bound))
        draft = Draft(context, node.start, node.end)
        draft.write("const ", name, " = match ", *head(node.value), " {")
        draft.line(1, node.pattern, " -> ", name.text, ";")
        draft.line(1, *last_arm)
        draft.line(0, "};")
        yield draft
    draft = _with_rest_in_arm(context, node, "match ")
    draft.write(";")
    draft.line(1, *last_arm)
    draft.line(0, "}")
    yield draft


def _if_matches(context: Context, node: ast.Binding, otherwise: ast.Block) -> Iterator[Draft]:
    draft = _with_rest_in_arm(context, node, "if match ")
    draft.line(0, "}", " else ", otherwise)
    yield draft


def _with_rest_in_arm(context: Context, node: ast.Binding, keywords: str) -> Draft:
    past_block = context.parent_of(node).end - 1
    rest = code_between(context, node.end, past_block)
    draft = Draft(context, node.start, rest.end if rest else node.end)
    draft.write(keywords, *head(node.value), " {")
    draft.line(1, node.pattern, " -> {" if rest else " -> {}")
    if rest is not None:
        draft.line(2, rest)
        draft.line(1, "}")
    return draft
