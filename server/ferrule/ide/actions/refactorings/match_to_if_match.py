"""Convert `match` to `if match`

For a `match` with two arms, one of which uses nothing from its pattern. That arm becomes the
`else`, or goes if it does nothing.

    function report(age: u8?) effects [io] {
      $0match age {
        None -> {};
        Some { value } -> println(format("{} years", value));
      }
    }

"Convert to `if match`" gives:

    function report(age: u8?) effects [io] {
      if match age {
        Some { value } -> {
          println(format("{} years", value));
        }
      }
    }
"""

from collections.abc import Iterator

from ferrule.ide.actions.action import Action, Context
from ferrule.ide.actions.rewriting.arms import write_block
from ferrule.ide.actions.rewriting.code_builder import Draft, Part
from ferrule.ide.actions.rewriting.two_way_match import TwoWayMatch, two_way_matches_at
from ferrule.ide.actions.validation import refactoring
from ferrule.syntax import ast


def offer(context: Context) -> Iterator[Action]:
    if readings := [
        match for match in two_way_matches_at(context) if isinstance(match.node, ast.Match)
    ]:
        yield refactoring(
            context, "Convert to `if match`", (_draft(context, match) for match in readings)
        )


def _draft(context: Context, match: TwoWayMatch) -> Draft:
    arm = match.arm
    guard: list[Part] = [" where ", arm.guard] if arm.guard else []
    draft = Draft(context, match.node.start, match.node.end)
    draft.write("if match ", match.subject, " {")
    draft.line(1, *match.around_pattern(arm.pattern), *guard, " -> ")
    write_block(draft, 1, arm.body)
    draft.line(0, "}")
    if isinstance(match.otherwise, ast.If) and match.otherwise.otherwise is not None:
        draft.write(" else ", match.otherwise)
    elif match.otherwise is not None:
        draft.write(" else ")
        write_block(draft, 0, match.otherwise)
    return draft
